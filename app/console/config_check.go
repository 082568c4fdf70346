package console

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"shelftalker/app/mailer"
	"shelftalker/bootstrap"
	"shelftalker/config"
	"shelftalker/database"
	"shelftalker/views"
)

type configCheck struct{}

// Run builds everything that needs no connection, so that settings which pass this check also let the server start.
func (configCheck) Run(t Terminal) error {
	s, err := t.settings()
	if err != nil {
		return err
	}
	if _, err := bootstrap.Sources(s, time.Now); err != nil {
		return err
	}
	if _, err := views.NewShop(s.Site, s.Env.PublicURL()); err != nil {
		return err
	}
	if s.Env.MailURL != "" {
		if err := mailer.Check(s.Env.MailURL, s.Site); err != nil {
			return err
		}
	}
	stored, err := database.Describe(s.Env.DatabaseURL, s.Env.StorageDir)
	if err != nil {
		return err
	}
	section := func(name string, lines []string) { t.printLine("%s\n  %s\n", name, strings.Join(lines, "\n  ")) }
	section("site.yaml", s.Site.Describe())
	section("supplier.yaml", strings.Split(s.Supplier.Describe(), "\n"))
	section("cache.yaml", s.Cache.Describe())
	section("Environment", append(describeEnv(s.Env), stored))
	if len(config.Warnings(s.Env)) > 0 {
		t.printLine("The settings can be used, but may not say what you meant: see each warning above.")
	} else {
		t.printLine("The settings are valid.")
	}
	return nil
}

func describeEnv(env config.Env) []string {
	state := func(setting string) string {
		if setting == "" {
			return "off"
		}
		return "on"
	}
	lines := []string{
		"The shop listens on " + env.Addr + ", and its public address is " + env.PublicURL() + ".",
		"Change notices are " + state(env.WebhookSecret) + ", metrics are " + state(env.MetricsToken) + " and mail is " + state(env.MailURL) + ".",
	}
	if env.StockToken != "" {
		lines = append(lines, "A script may send the till's file with PUT /stock.")
	}
	if env.StockFile != "" {
		lines = append(lines, "The stock is imported from "+env.StockFile+" whenever that changes.")
		if _, err := os.Stat(env.StockFile); err != nil {
			lines = append(lines, fmt.Sprintf("It cannot be read now: %v.", errors.Unwrap(err)))
		}
	}
	return lines
}
