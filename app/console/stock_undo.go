package console

import (
	"context"
	"errors"

	"shelftalker/app/models"
	"shelftalker/app/stock"
	"shelftalker/app/words"
	"shelftalker/bootstrap"
)

type stockUndo struct{}

func (stockUndo) Run(ctx context.Context, t Terminal) error {
	return t.withApp(ctx, func(app *bootstrap.App) error {
		imp, err := app.Stock.BeginUndo(ctx, 0)
		if err != nil {
			return err
		}
		bar := t.phaseBar()
		err = app.Stock.Finish(ctx, bar.show)
		bar.clear()
		if err == nil {
			what := map[bool]string{false: "import", true: "clearing"}[imp.Report.Cleared]
			t.printLine("Undid the %s of %s. The stock is as it was before.", what, imp.CreatedAt.In(app.Settings.InForce().Site.Zone).Format("2 Jan 2006, 15:04"))
		}
		return err
	})
}

type stockClear struct{}

func (stockClear) Run(ctx context.Context, t Terminal) error {
	return t.withApp(ctx, func(app *bootstrap.App) error {
		bar := t.phaseBar()
		imp, err := app.Stock.Clear(ctx, stock.Request{Via: models.ViaCommand, Progress: bar.show})
		bar.clear()
		switch {
		case errors.Is(err, stock.ErrNoStock):
			t.printLine("The shop uses no till's file, so there is nothing to clear.")
		case err != nil:
			return err
		default:
			t.printLine("Removed %s. The shop no longer uses a till's file; \"stock undo\" brings it back.", words.Count(imp.Report.Books, "book"))
		}
		return nil
	})
}
