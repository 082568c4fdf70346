package console

import (
	"context"
	"time"

	"shelftalker/bootstrap"
)

type supplierCheck struct {
	ISBN string `arg:"" help:"A book that the supplier has."`
}

func (c supplierCheck) Run(ctx context.Context, t Terminal) error {
	isbn, err := parseISBN(c.ISBN)
	if err != nil {
		return err
	}
	settings, err := t.settings()
	if err != nil {
		return err
	}
	sources, err := bootstrap.Sources(settings, time.Now)
	if err != nil {
		return err
	}
	return sources.Check(ctx, isbn, t.Out)
}
