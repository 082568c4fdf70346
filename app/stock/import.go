package stock

import (
	"context"
	"errors"
	"slices"
	"time"

	"shelftalker/app/models"
)

// maxAttempts is how often a plan is made again because other imports got in first.
const maxAttempts = 10

// Preview returns what importing a file would do. It stores nothing.
func (im *Importer) Preview(ctx context.Context, file *File, request Request) (*Plan, error) {
	if err := im.memory.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer im.memory.Release(1)
	p, err := im.read(ctx, file, request)
	defer p.release()
	if err != nil || p.Refusal != nil {
		return p, err
	}
	if err := im.compare(ctx, p, request, false); err != nil {
		return nil, err
	}
	return p, im.cautionAboutShop(ctx, p)
}

// release frees what a plan held only in order to be carried out.
func (p *Plan) release() {
	if p == nil {
		return
	}
	if p.blurbs != nil {
		p.blurbs.file.Close()
	}
	p.contents, p.changes = contents{}, nil
}

// Import makes a file the shop's stock, and records that in the history. A file that is refused changes nothing, and
// gives a plan with a Refusal and no error. If ctx ends after the stock has begun to change, Finish does the rest.
func (im *Importer) Import(ctx context.Context, file *File, request Request) (*Plan, error) {
	imp := request.newImport(models.ImportPreparing)
	if added, err := im.Store.AddImport(ctx, imp); !added || err != nil {
		return &Plan{}, err
	}
	return im.run(ctx, imp, file, request)
}

// Refuse records an import that failed before its file could be received. If the database cannot take that either, as on a full
// disk, Unrecorded returns it.
func (im *Importer) Refuse(ctx context.Context, request Request, reason error) error {
	imp := request.newImport(models.ImportRefused)
	imp.Report.Refusal = im.settings.Load().Locale.Sentence(reason)
	_, err := im.Store.AddImport(ctx, imp)
	if err != nil {
		imp.ID, imp.CreatedAt = 0, im.Store.Now()
		im.lost.Store(imp)
	}
	return err
}

// Unrecorded returns the last import that failed on this server without a place in the history, unless one has been done since. It may be nil.
func (im *Importer) Unrecorded() *models.StockImport { return im.lost.Load() }

func (r Request) newImport(status models.ImportStatus) *models.StockImport {
	imp := &models.StockImport{Status: status, Via: r.Via, FileName: r.FileName, StartedBy: r.StartedBy, Fingerprint: r.fingerprint}
	imp.Report.CountedAt = r.Modified // an upload keeps it here until it is imported
	return imp
}

func (im *Importer) run(ctx context.Context, imp *models.StockImport, file *File, request Request) (*Plan, error) {
	p, err := im.begin(ctx, imp, file, request)
	switch {
	case err != nil:
		return nil, im.interrupted(ctx, imp, err)
	case p.Refusal != nil:
		imp.Report = im.reportOf(p)
		_, err := im.Store.MoveImport(ctx, imp, models.ImportRefused)
		return p, err
	}
	im.lost.Store(nil)
	p.Begun = true
	return p, im.Finish(ctx, request.Progress)
}

// begin makes the plan and, unless it is refused, commits the shop to it.
func (im *Importer) begin(ctx context.Context, imp *models.StockImport, file *File, request Request) (*Plan, error) {
	if err := im.memory.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer im.memory.Release(1)
	p, err := im.read(ctx, file, request)
	defer p.release()
	if err != nil || p.Refusal != nil {
		return p, err
	}
	fileCautions := slices.Clip(p.Cautions)
	err = im.untilUncontested(ctx, func() error {
		p.Cautions = fileCautions
		if err := im.compare(ctx, p, request, true); err != nil {
			return err
		}
		if err := im.cautionAboutShop(ctx, p); err != nil || p.Refusal != nil {
			return err
		}
		imp.Report, imp.StateBefore = im.reportOf(p), p.before
		imp.Report.CountedAt = p.CountedAt
		imp.Report.MayDateFrom = p.mayDateFrom(im.settings.Load().Locale.Zone)
		imp.StateAfter = models.StockState{InUse: true, CountedAt: p.CountedAt, MayDateFrom: imp.Report.MayDateFrom, Unattended: imp.Via.Unattended()}
		imp.Report.Sales, err = im.judgeSales(ctx, p)
		if err != nil {
			return err
		}
		if err := im.rememberChoice(ctx, imp, p, request); err != nil {
			return err
		}
		// The whole stock has one date, and a partial file must not move it forward. If Monday's full file is followed by
		// Thursday's list of 20 deliveries, the other books were still last counted on Monday. Nor must a list of prices.
		if (request.Partial || p.keepsCounts) && p.before.InUse && !p.before.CountedAt.After(p.CountedAt) {
			imp.StateAfter = p.before
		}
		return im.Store.BeginImport(ctx, imp, p.changes, p.Skipped)
	})
	return p, err
}

// untilUncontested lets any running import finish and then calls begin, again and again while others get in first.
func (im *Importer) untilUncontested(ctx context.Context, begin func() error) (err error) {
	for range maxAttempts {
		err = im.finish(ctx, nil)
		if err == nil {
			err = begin()
		}
		if !errors.Is(err, models.ErrStockChanged) {
			break
		}
	}
	return err
}

// rememberChoice has the import store the columns that were chosen. A location is remembered only from the admin, where it can be
// seen and changed: a command that names none means all.
func (im *Importer) rememberChoice(ctx context.Context, imp *models.StockImport, p *Plan, request Request) error {
	if !request.ChoiceIsWhole && len(request.Choice.Columns) == 0 && request.Choice.WithoutISBN == nil {
		return nil
	}
	earlier, err := im.Store.ColumnChoice(ctx, p.headerKey)
	choice := p.Layout.Choice
	if !request.ChoiceIsWhole {
		choice.Location = earlier.Location
	}
	imp.ChooseColumns(p.headerKey, earlier, choice)
	return err
}

// reportOf puts a plan's cautions and refusal into words, for the history.
func (im *Importer) reportOf(p *Plan) models.ImportReport {
	report := p.Report
	report.Refusal = im.settings.Load().Locale.Sentence(p.Refusal)
	for _, caution := range p.Cautions {
		report.Cautions = append(report.Cautions, im.settings.Load().Locale.Sentence(caution))
	}
	return report
}

// interrupted records that an import failed before it changed anything, and returns cause.
func (im *Importer) interrupted(ctx context.Context, imp *models.StockImport, cause error) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 5*time.Second)
	defer cancel()
	imp.Fingerprint = ""                                           // the file did not end the process, so it may be read again
	_, _ = im.Store.MoveImport(ctx, imp, models.ImportInterrupted) // if this fails too, Resume does it
	return cause
}
