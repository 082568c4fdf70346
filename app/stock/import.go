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
	if err != nil || p.Refusal != nil {
		return p, err
	}
	defer p.release()
	if err := im.compare(ctx, p, request, false); err != nil {
		return nil, err
	}
	return p, im.cautionAboutShop(ctx, p)
}

// release frees what a plan held only in order to be carried out.
func (p *Plan) release() { p.contents, p.changes = contents{}, nil }

// Import makes a file the shop's stock, and records that in the history. A file that is refused changes nothing, and
// gives a plan with a Refusal and no error. If ctx ends after the stock has begun to change, Finish does the rest.
func (im *Importer) Import(ctx context.Context, file *File, request Request) (*Plan, error) {
	imp := request.newImport(models.ImportPreparing)
	if added, err := im.Store.AddImport(ctx, imp); !added || err != nil {
		return &Plan{}, err
	}
	return im.run(ctx, imp, file, request)
}

// Refuse records an import that failed before its file could be received.
func (im *Importer) Refuse(ctx context.Context, request Request, reason error) error {
	imp := request.newImport(models.ImportRefused)
	imp.Report.Refusal = im.settings.Load().Locale.Sentence(reason)
	_, err := im.Store.AddImport(ctx, imp)
	return err
}

func (r Request) newImport(status models.ImportStatus) *models.StockImport {
	return &models.StockImport{Status: status, Via: r.Via, FileName: r.FileName, StartedBy: r.StartedBy, Fingerprint: r.fingerprint}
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
	return p, im.Finish(ctx, request.Progress)
}

// begin makes the plan and, unless it is refused, commits the shop to it.
func (im *Importer) begin(ctx context.Context, imp *models.StockImport, file *File, request Request) (*Plan, error) {
	if err := im.memory.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer im.memory.Release(1)
	p, err := im.read(ctx, file, request)
	if err != nil || p.Refusal != nil {
		return p, err
	}
	defer p.release()
	fileCautions := slices.Clip(p.Cautions)
	err = im.untilUncontested(ctx, func() error {
		p.Cautions = fileCautions
		if err := im.compare(ctx, p, request, true); err != nil {
			return err
		}
		if err := im.cautionAboutShop(ctx, p); err != nil || p.Refusal != nil {
			return err
		}
		if err := im.rememberChoice(ctx, p, request); err != nil {
			return err
		}
		imp.Report, imp.StateBefore = im.reportOf(p), p.before
		imp.Report.CountedAt = p.CountedAt
		imp.StateAfter = models.StockState{InUse: true, CountedAt: p.CountedAt, Unattended: imp.Via.Unattended()}
		if request.Partial && p.before.InUse && p.before.CountedAt.Before(p.CountedAt) {
			imp.StateAfter = p.before // it says nothing of the other books, and the one date is theirs too
		}
		return im.Store.BeginImport(ctx, imp, p.changes, p.Skipped)
	})
	return p, err
}

// untilUncontested lets any running import finish and then calls begin, again and again while others get in first.
func (im *Importer) untilUncontested(ctx context.Context, begin func() error) (err error) {
	for range maxAttempts {
		if err = im.finish(ctx, nil); err == nil {
			err = begin()
		}
		if !errors.Is(err, models.ErrStockChanged) {
			break
		}
	}
	return err
}

// rememberChoice stores the columns that were chosen. A location is remembered only from the admin, where it can be
// seen and changed: a command that names none means all.
func (im *Importer) rememberChoice(ctx context.Context, p *Plan, request Request) error {
	if !request.ChoiceIsWhole && len(request.Choice.Columns) == 0 {
		return nil
	}
	choice := p.Layout.Choice
	if !request.ChoiceIsWhole {
		earlier, err := im.Store.ColumnChoice(ctx, p.headerKey)
		if choice.Location = earlier.Location; err != nil {
			return err
		}
	}
	return im.Store.SaveColumnChoice(ctx, p.headerKey, choice)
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
	_, _ = im.Store.MoveImport(ctx, imp, models.ImportInterrupted) // if this fails too, Resume does it
	return cause
}
