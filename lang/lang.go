// Package lang holds every word that visitors and staff read, in one YAML file for each language,
// and writes prices, numbers and dates as that language does.
//
// Start at Locale.T, which views and controllers call. Code that does not know the
// shop's language returns a Message instead, which is put into words when it is shown.
package lang

import (
	"embed"
	"fmt"
	"io/fs"
	"maps"
	"strings"
	"sync"
	"time"

	"github.com/bojanz/currency"
	"github.com/goccy/go-yaml"
	"github.com/nicksnyder/go-i18n/v2/i18n"
	"golang.org/x/text/language"
)

//go:embed *.yaml
var files embed.FS

// Languages lists the languages that have a file, such as "de", in alphabetical order.
func Languages() (codes []string) {
	names, _ := fs.Glob(files, "*.yaml") // the pattern is well formed
	for _, name := range names {
		codes = append(codes, strings.TrimSuffix(name, ".yaml"))
	}
	return codes
}

// Locale speaks one language in one time zone.
type Locale struct {
	Tag  string
	Zone *time.Location

	messages *catalogue
	money    *currency.Formatter
	variant  string // added to the ids of date messages: "_us" or ""
}

// New takes a tag such as "fr" or "en-US".
func New(tag string, zone *time.Location) (*Locale, error) {
	code, region, _ := strings.Cut(tag, "-")
	messages, err := load(code)
	if err != nil {
		return nil, fmt.Errorf("load the messages for %s: %w", tag, err)
	}
	l := &Locale{Tag: tag, Zone: zone, messages: messages, money: currency.NewFormatter(currency.NewLocale(tag))}
	if strings.EqualFold(region, "US") {
		l.variant = "_us"
	}
	return l, nil
}

// catalogue is one language's file.
type catalogue struct {
	*i18n.Localizer
	unfilled map[string]string // each message by its id, with its blanks as they are written
}

// loaded keeps each catalogue by its language's code. They never change, and parsing one takes some milliseconds.
var loaded sync.Map

func load(code string) (*catalogue, error) {
	if messages, ok := loaded.Load(code); ok {
		return messages.(*catalogue), nil
	}
	bundle := i18n.NewBundle(language.Make(code))
	bundle.RegisterUnmarshalFunc("yaml", yaml.Unmarshal)
	messages := &catalogue{i18n.NewLocalizer(bundle, code), map[string]string{}}
	file, err := bundle.LoadMessageFileFS(files, code+".yaml")
	if err != nil {
		return nil, err
	}
	for _, message := range file.Messages {
		messages.unfilled[message.ID] = message.Other
	}
	loaded.Store(code, messages)
	return messages, nil
}

// Has reports whether there is a message with this id.
func (l *Locale) Has(id string) bool { return l.messages.unfilled[id] != "" }

// Group returns the messages whose ids start with prefix, with their blanks unfilled, for a script to fill.
func (l *Locale) Group(prefix string) map[string]string {
	group := maps.Clone(l.messages.unfilled)
	maps.DeleteFunc(group, func(id, _ string) bool { return !strings.HasPrefix(id, prefix) })
	return group
}

// T returns a message, given the names and values of its blanks. A whole number is written with Number, and
// the one named "Count" also chooses the plural form. A Message or an error is put into words with Text.
func (l *Locale) T(id string, namesAndValues ...any) string {
	var count any
	blanks := map[any]any{}
	for i := 0; i+1 < len(namesAndValues); i += 2 {
		name, value := namesAndValues[i], namesAndValues[i+1]
		if name == "Count" {
			count = value
		}
		switch typed := value.(type) {
		case int:
			value = l.Number(float64(typed), 0)
		case int64:
			value = l.Number(float64(typed), 0)
		case error:
			value = l.Text(typed)
		}
		blanks[name] = value
	}
	// The library gives the form "other", with an error, if the language has a plural form that the message leaves out.
	text, err := l.messages.Localize(&i18n.LocalizeConfig{MessageID: id, TemplateData: blanks, PluralCount: count})
	if err != nil && text == "" {
		return id // a test keeps this from shipping, and a page with a gap is better than no page
	}
	return text
}
