package stock

import (
	"context"
	"io"

	"shelftalker/app/models"
)

// This file is the admin's way in. A file is stored, previewed any number of times, and then imported in the
// background, so that closing the page does not stop it.

// Upload stores a file for its preview, and returns the import's id.
func (im *Importer) Upload(ctx context.Context, file *File, request Request) (int64, error) {
	imp := request.newImport(models.ImportUploaded)
	if _, err := im.Store.AddImport(ctx, imp); err != nil {
		return 0, err
	}
	return imp.ID, im.Store.SaveUpload(ctx, imp.ID, file.reader())
}

// Uploaded returns the file of an import, or models.ErrNotFound if it is no longer kept. The caller must close it.
func (im *Importer) Uploaded(ctx context.Context, id int64) (*File, error) {
	return im.receive(func(to io.Writer) error { return im.Store.CopyUpload(ctx, id, to) })
}

// Start imports an uploaded file in the background. It does nothing if that has been asked for already.
func (im *Importer) Start(ctx context.Context, imp *models.StockImport, request Request) error {
	if imp.Status != models.ImportUploaded {
		return nil
	}
	imp.StartedBy = request.StartedBy
	request.Modified = imp.Report.CountedAt
	if moved, err := im.Store.MoveImport(ctx, imp, models.ImportPreparing); !moved || err != nil {
		return err
	}
	im.inBackground(func(ctx context.Context) error {
		file, err := im.Uploaded(ctx, imp.ID)
		if err != nil {
			return im.interrupted(ctx, imp, err)
		}
		defer file.Close()
		_, err = im.run(ctx, imp, file, request)
		return err
	})
	return nil
}

// StartUndo is BeginUndo, with Finish in the background.
func (im *Importer) StartUndo(ctx context.Context, id int64) error {
	_, err := im.BeginUndo(ctx, id)
	if err == nil {
		im.inBackground(func(ctx context.Context) error { return im.Finish(ctx, nil) })
	}
	return err
}

// StartClear is Clear in the background. It returns the id under which the history has it.
func (im *Importer) StartClear(ctx context.Context, request Request) (int64, error) {
	imp, err := im.addClearing(ctx, request)
	if err != nil {
		return 0, err
	}
	id := imp.ID
	im.inBackground(func(ctx context.Context) error { return im.clear(ctx, imp, request) })
	return id, nil
}

func (im *Importer) inBackground(do func(context.Context) error) {
	im.background.Go(func() {
		if err := do(im.lifetime); err != nil && im.lifetime.Err() == nil {
			im.Log.Error("an import of stock failed", "error", err)
		}
	})
}
