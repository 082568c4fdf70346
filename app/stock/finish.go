package stock

import (
	"context"
	"errors"
	"time"

	"shelftalker/lang"
)

// maxPreparing is how long an import may prepare before it is taken to have crashed.
const maxPreparing = 10 * time.Minute

// Finish applies the rest of any import or undo that has begun to change the stock, and brings the index up to date.
func (im *Importer) Finish(ctx context.Context, progress func(Phase, int, int)) error {
	request := Request{Progress: progress}
	err := im.finish(ctx, func(done, total int) {
		im.Index.StartUpdate() // so that it works on another core meanwhile
		request.report(Writing, done, total)
	})
	if err != nil {
		return lang.Error("stock_error.unfinished", "Cause", err)
	}
	request.report(Indexing, 0, 0)
	if err := im.Store.DB().PollChanges(ctx); err != nil { // another server may have applied the last parts
		return err
	}
	if err := im.Index.Update(ctx); err != nil && ctx.Err() == nil {
		im.Log.Warn("the stock has changed, but the search index has yet to follow", "error", err)
	}
	return im.Store.PruneImports(context.WithoutCancel(ctx))
}

func (im *Importer) finish(ctx context.Context, progress func(done, total int)) error {
	im.finishing.Add(1)
	defer im.finishing.Add(-1)
	for {
		imp, err := im.Store.RunningImport(ctx)
		if imp == nil {
			return err
		}
		if progress != nil {
			progress(imp.PartsDone, imp.Parts)
		}
		if err := im.Store.AdvanceImport(ctx, imp); err != nil {
			return err
		}
	}
}

// InterruptPreparing gives up the imports that a crash left before they changed anything. It cannot tell those from live
// ones, so a server calls it before it starts any of its own. One that is live in another process carries on.
func (im *Importer) InterruptPreparing(ctx context.Context) error {
	return im.Store.InterruptImports(ctx, im.Store.Now())
}

// Resume is a server's job. It finishes an import whose process has died: at once when the server starts, and later if
// one has made no progress since the call before. It also ends a file that a connected till has replaced.
// It must not be called concurrently.
func (im *Importer) Resume(ctx context.Context) error {
	if err := im.Store.InterruptImports(ctx, im.Store.Now().Add(-maxPreparing)); err != nil {
		return err
	}
	imp, err := im.Store.RunningImport(ctx)
	if err != nil {
		return err
	}
	first, last := !im.resumed, im.lastSeen
	im.resumed, im.lastSeen = true, imp
	if imp == nil {
		return im.endReplacedFile(ctx)
	}
	if im.finishing.Load() > 0 || !first && (last == nil || last.ID != imp.ID || last.PartsDone != imp.PartsDone) {
		return nil
	}
	im.Log.Info("finishing an import of stock that was cut off", "import", imp.ID)
	return im.Finish(ctx, nil)
}

// Prune is a server's job. It deletes what old and crashed imports have left.
func (im *Importer) Prune(ctx context.Context) error {
	return errors.Join(im.Store.PruneImports(ctx), im.removeLeftovers())
}
