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

	"github.com/labstack/echo/v4"

	"shelftalker/app/models"
	"shelftalker/bootstrap"
	"shelftalker/config"
	"shelftalker/database/seeders"
	demoshop "shelftalker/internal/demo"
	"shelftalker/internal/orders"
	"shelftalker/internal/payments/pretend"
	"shelftalker/internal/payments/stripe"
	"shelftalker/views"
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
	storage := filepath.Join(env.StorageDir, "demo")
	account, err := demoshop.OpenAccount(filepath.Join(storage, "pretend-provider.json"), func(err error) { t.warn("warning: %v", err) })
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	services := http.NewServeMux()
	services.Handle("/", shop.Supplier(time.Now, mathrand.Float64))
	services.Handle("/v1/", account.API())
	server := &http.Server{Handler: services, ReadHeaderTimeout: 5 * time.Second}
	go server.Serve(listener) //nolint:errcheck // it ends only when closed
	defer server.Close()
	address := "http://" + listener.Addr().String()

	// The demo uses only the listening address and cache.yaml from the real settings, never the database, mail or secrets.
	settings := config.Settings{
		Env:  config.Env{Addr: env.Addr, ConfigDir: env.ConfigDir, StorageDir: storage},
		Site: seeders.Site(), Cache: cache, Supplier: seeders.SupplierSettings(address), Checkout: demoshop.Checkout(address),
	}
	settings.Env.Backups = config.Backups{Auto: true, Dir: filepath.Join(settings.Env.StorageDir, "backups"), Days: 2}
	seed := func(app *bootstrap.App) error {
		app.Router.Any(demoshop.PagesPath+"/:id", echo.WrapHandler(account.Pages()))
		if err := shop.Seed(ctx, app.DB, app.Store.Now()); err != nil {
			return err
		}
		return seedOrders(ctx, app, account)
	}
	return t.serve(ctx, settings, startUp{sampleStock: shop.TillFile(), prepare: seed, announce: func(app *bootstrap.App, _ *slog.Logger, url string) error {
		password, err := demoAccount(ctx, app)
		if err == nil {
			t.printLine("\nThe demo shop is at %s\nStaff sign in at    %s/admin\n  e-mail:   %s\n  password: %s\n\nIts data is in %s. Ctrl-C stops it.\n",
				url, url, demoEmail, password, settings.Env.StorageDir)
			t.printLine("Its payments go to a pretend provider: no card is asked for, and no money moves.\n")
			t.printLine("It shows the dice at work. To see a feed of changes instead, set \"poll_changes: 2s\" in %s while it runs.\n",
				filepath.Join(env.ConfigDir, "cache.yaml"))
		}
		return err
	}})
}

func seedOrders(ctx context.Context, app *bootstrap.App, account *pretend.Account) error {
	if err := app.Store.DB().PollChanges(ctx); err != nil { // the seeder wrote through a Store of its own
		return err
	}
	s := app.Settings.InForce()
	shop, err := views.NewShop(s.Site, s.Env.PublicURL())
	if err != nil {
		return err
	}
	desk := orders.Desk{
		Store: app.Store.OrderStore(), Site: s.Site, Rules: s.Checkout.Rules(s.Site.Currency, s.Site.Country),
		Provider: stripe.New(s.Checkout.Stripe), Locale: shop.Locale, Log: slog.New(slog.DiscardHandler),
	}
	if !desk.Rules.Online { // it has been turned off in the admin
		return nil
	}
	return demoshop.Seeder{Store: app.Store, Desk: desk, Account: account, Describe: shop.Internal().PaymentRequest}.Seed(ctx)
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
