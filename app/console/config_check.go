package console

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"shelftalker/app/book"
	"shelftalker/app/settings"
	"shelftalker/app/words"
	"shelftalker/bootstrap"
	"shelftalker/config"
	"shelftalker/database"
	"shelftalker/internal/checkout"
	"shelftalker/lang"
)

type configCheck struct{}

func (configCheck) Run(ctx context.Context, t Terminal) error {
	s, err := t.settingsInForce(ctx)
	if err != nil {
		return err
	}
	if err := bootstrap.Check(s.Settings); err != nil {
		return err
	}
	stored, err := database.Describe(s.Env.DatabaseURL, s.Env.StorageDir)
	if err != nil {
		return err
	}
	section := func(name string, lines []string) { t.printLine("%s\n  %s\n", name, strings.Join(lines, "\n  ")) }
	section("site.yaml", append(s.Site.Describe(), describeSaved(s, "site.")...))
	section("supplier.yaml", append(strings.Split(s.Supplier.Describe(), "\n"), describeSaved(s, "supplier.")...))
	section("checkout.yaml", append(describeCheckout(s.Checkout.Rules(s.Site.Currency, s.Site.Country)), describeSaved(s, "checkout.")...))
	section("cache.yaml", s.Cache.Describe())
	section("Environment", slices.Concat(describeEnv(s.Env), describeSaved(s, "mail."), []string{s.Env.HTTPS.Describe(), stored, s.Env.Backups.Describe()}))
	if problems := s.Problems(); len(problems) > 0 {
		for _, problem := range problems {
			t.warn("%s", problem)
		}
		return errors.New("the shop starts, but without the settings above; mend them under /admin/settings")
	}
	if len(config.Warnings(s.Env)) > 0 {
		t.printLine("The settings can be used, but may not say what you meant: see each warning above.")
	} else {
		t.printLine("The settings are valid.")
	}
	return nil
}

// describeSaved lists the settings under a prefix that are saved in the admin. Any other is the file's, or the default.
func describeSaved(s *settings.InForce, prefix string) (lines []string) {
	for _, entry := range s.SavedEntries(prefix) {
		if entry.Fault != nil { // it is not in force, and Run says why
			continue
		}
		value := strconv.Quote(words.Head(entry.Value, 80))
		instead := "the default"
		if entry.Value == "" && entry.IsSet {
			value = "set"
		}
		if entry.InFile {
			instead = fmt.Sprintf("%s's %q", entry.File(), words.Head(entry.FileValue, 80))
		}
		lines = append(lines, fmt.Sprintf("Saved in the admin, and in force: %s is %s, in place of %s.", strings.TrimPrefix(strings.TrimPrefix(entry.Key, "site."), "supplier."), value, instead))
	}
	return lines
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

func describeCheckout(rules checkout.Rules) (lines []string) {
	english := lang.English()
	price := func(minor int64) string { return english.Price(book.Money{Minor: minor, Currency: rules.Currency}) }
	switch {
	case !rules.Online:
		lines = append(lines, "Nobody pays online.")
	case rules.Test:
		lines = append(lines, "Customers can pay through Stripe, but the key is a test key: no real money moves.")
	default:
		lines = append(lines, "Customers can pay through Stripe.")
	}
	if rules.Sells() && rules.WhenFound {
		lines = append(lines, "A book is paid for once it is marked as ready.")
	}
	if !rules.Posts() {
		lines = append(lines, "Nothing is posted.")
	}
	for _, zone := range rules.Zones {
		line := fmt.Sprintf("Postage to %s is %s, and %s for each further book", book.Clip(strings.Join(zone.Countries, " "), 90), price(zone.First), price(zone.Further))
		if zone.FreeFrom > 0 {
			line += "; it is free from " + price(zone.FreeFrom)
		}
		lines = append(lines, line+".")
	}
	if rate := rules.Tax(""); rate > 0 {
		lines = append(lines, "Tax of "+english.Percent(rate.Share(), -1)+" is added to prices.")
	}
	return lines
}
