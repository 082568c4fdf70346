package console

import (
	"context"
	"errors"

	"shelftalker/app/models"
	"shelftalker/bootstrap"
)

type setup struct{}

func (setup) Run(ctx context.Context, t Terminal) error {
	return t.withApp(ctx, func(app *bootstrap.App) error {
		url := app.Settings.InForce().Env.PublicURL()
		err := t.printSetupAddress(ctx, app, url)
		if errors.Is(err, models.ErrSetUp) {
			t.printLine("The shop is set up. Staff sign in at %s/admin", url)
			return nil
		}
		return err
	})
}

// printSetupAddress returns models.ErrSetUp if there is no such address any more.
func (t Terminal) printSetupAddress(ctx context.Context, app *bootstrap.App, url string) error {
	token, err := app.Store.SetupToken(ctx)
	if err == nil {
		t.printLine("\nTo set the shop up, open this address. Whoever does so first becomes its admin.\n\n  %s/setup?token=%s\n", url, token)
	}
	return err
}
