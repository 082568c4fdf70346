package console

import (
	"context"
	"time"

	"shelftalker/bootstrap"
	"shelftalker/config"
)

type supplierCheck struct {
	ISBN string `arg:"" help:"A book that the supplier has."`
}

func (c supplierCheck) Run(ctx context.Context, t Terminal) error {
	isbn, err := parseISBN(c.ISBN)
	if err != nil {
		return err
	}
	settings, err := t.settingsInForce(ctx)
	if err != nil {
		return err
	}
	for _, problem := range settings.Problems() {
		t.warn("warning: %s", problem)
	}
	sources, err := bootstrap.Sources(settings.Settings, time.Now)
	if err != nil {
		return err
	}
	err = sources.Check(ctx, isbn, t.Out)
	// A JSON source has these only if they were set up. A web shop always has them, so they are tried only if they are used.
	feed := settings.Supplier.Offers == config.SourceJSON || settings.Cache.PollChanges != 0
	if err == nil && (feed || settings.Supplier.WholeStock) {
		err = sources.CheckPage(ctx, time.Time{}, t.Out)
	}
	if err == nil && feed {
		err = sources.CheckPage(ctx, time.Now().Add(-config.Day), t.Out)
	}
	return err
}
