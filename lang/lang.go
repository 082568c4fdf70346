// Package lang holds all that visitors read, and writes prices and dates in the shop's language.
package lang

import (
	"embed"
	"fmt"
	"strings"
	"time"

	"github.com/bojanz/currency"
	"github.com/goccy/go-yaml"
	"github.com/nicksnyder/go-i18n/v2/i18n"
	"golang.org/x/text/language"

	"shelftalker/app/book"
)

//go:embed *.yaml
var files embed.FS

// Locale speaks one language in one time zone.
type Locale struct {
	Tag  string
	Zone *time.Location

	messages *i18n.Localizer
	money    *currency.Formatter
	variant  string // of the date messages
}

// New takes a tag such as "fr" or "en-US".
func New(tag string, zone *time.Location) (*Locale, error) {
	base, region, _ := strings.Cut(tag, "-")
	bundle := i18n.NewBundle(language.Make(base))
	bundle.RegisterUnmarshalFunc("yaml", yaml.Unmarshal)
	if _, err := bundle.LoadMessageFileFS(files, base+".yaml"); err != nil {
		return nil, fmt.Errorf("load the messages for %s: %w", tag, err)
	}
	l := &Locale{Tag: tag, Zone: zone, messages: i18n.NewLocalizer(bundle, base), money: currency.NewFormatter(currency.NewLocale(tag))}
	if strings.EqualFold(region, "US") {
		l.variant = "_us"
	}
	return l, nil
}

// T returns a message, given the names and values of its blanks. "Count" also chooses the plural form.
func (l *Locale) T(id string, namesAndValues ...any) string {
	blanks := map[any]any{}
	for i := 0; i+1 < len(namesAndValues); i += 2 {
		blanks[namesAndValues[i]] = namesAndValues[i+1]
	}
	text, err := l.messages.Localize(&i18n.LocalizeConfig{MessageID: id, TemplateData: blanks, PluralCount: blanks["Count"]})
	if err != nil {
		return id // a test keeps this from shipping; a page with a gap beats no page
	}
	return text
}

// Price writes an amount with its currency; "" for no price.
func (l *Locale) Price(m book.Money) string {
	amount, err := currency.NewAmountFromInt64(m.Minor, m.Currency)
	if err != nil {
		return ""
	}
	return l.money.Format(amount)
}

// Decimal writes an amount for machines and form fields: "12.50".
func Decimal(m book.Money) string {
	amount, err := currency.NewAmountFromInt64(m.Minor, m.Currency)
	if err != nil {
		return ""
	}
	return amount.Number()
}

// Date writes a day in full.
func (l *Locale) Date(t time.Time) string { return l.date("date.day", "date.months", t) }

// DateTime writes a moment briefly.
func (l *Locale) DateTime(t time.Time) string { return l.date("date.moment", "date.short_months", t) }

func (l *Locale) date(form, months string, t time.Time) string {
	t = t.In(l.Zone)
	day := fmt.Sprint(t.Day())
	if t.Day() == 1 {
		day = l.T("date.first")
	}
	return l.T(form+l.variant, "Day", day, "Month", strings.Fields(l.T(months))[t.Month()-1], "Year", t.Year(),
		"Time", t.Format("15:04"), "Time12", t.Format("3:04 pm"))
}

// Stock says how a book can be had.
func (l *Locale) Stock(offer book.Offer) string {
	switch {
	case offer.Stock == book.InStock && offer.Count > 0:
		return l.T("stock.counted", "Count", offer.Count)
	case offer.Stock == book.Unknown:
		return l.T("stock.unknown")
	}
	return l.T("stock." + string(offer.Stock))
}
