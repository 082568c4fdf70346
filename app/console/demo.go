package console

import (
	"context"
	"crypto/rand"
	"errors"
	"log/slog"
	mathrand "math/rand/v2"
	"net"
	"net/http"
	"path/filepath"
	"strings"
	"time"

	"shelftalker/app/models"
	"shelftalker/bootstrap"
	"shelftalker/config"
	"shelftalker/database/seeders"
)

type demo struct{}

const demoEmail = "demo@shop.example"

func (demo) Run(ctx context.Context, t Terminal) error {
	env, err := t.env()
	if err != nil {
		return err
	}
	cache, err := config.LoadCache(env.ConfigDir)
	if err != nil {
		return err
	}
	shop, err := seeders.NewDemo()
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	supplier := &http.Server{Handler: shop.Supplier(time.Now, mathrand.Float64), ReadHeaderTimeout: 5 * time.Second}
	go supplier.Serve(listener) //nolint:errcheck // it ends only when closed
	defer supplier.Close()

	// The demo uses only the listening address and cache.yaml from the real settings, never the database, mail or secrets.
	settings := config.Settings{
		Env:  config.Env{Addr: env.Addr, ConfigDir: env.ConfigDir, StorageDir: filepath.Join(env.StorageDir, "demo")},
		Site: seeders.Site(), Cache: cache, Supplier: seeders.SupplierSettings("http://" + listener.Addr().String()),
	}
	settings.Env.Backups = config.Backups{Auto: true, Dir: filepath.Join(settings.Env.StorageDir, "backups"), Days: 2}
	seed := func(app *bootstrap.App) error { return shop.Seed(ctx, app.DB, app.Store.Now()) }
	return t.serve(ctx, settings, startUp{sampleStock: shop.TillFile(), prepare: seed, announce: func(app *bootstrap.App, _ *slog.Logger, url string) error {
		password, err := demoAccount(ctx, app)
		if err == nil {
			t.printLine("\nThe demo shop is at %s\nStaff sign in at    %s/admin\n  e-mail:   %s\n  password: %s\n\nIts data is in %s. Ctrl-C stops it.\n",
				url, url, demoEmail, password, settings.Env.StorageDir)
			t.printLine("It shows the dice at work. To see a feed of changes instead, set \"poll_changes: 2s\" in %s while it runs.\n",
				filepath.Join(env.ConfigDir, "cache.yaml"))
		}
		return err
	}})
}

// demoAccount creates or updates the demo's admin and returns its password. The password is new at each start, so that it
// can be printed without being stored in plain text.
func demoAccount(ctx context.Context, app *bootstrap.App) (string, error) {
	password := strings.ToLower(rand.Text()[:14])
	user, err := app.Store.UserByEmail(ctx, demoEmail)
	if errors.Is(err, models.ErrNotFound) {
		_, err = app.Accounts.Create(ctx, models.User{Email: demoEmail, Name: "The front counter (demo)", Role: models.Admin}, password)
	} else if err == nil {
		err = app.Accounts.SetPassword(ctx, user, password)
	}
	return password, err
}
