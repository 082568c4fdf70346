package config

import (
	"net/mail"
	"net/url"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/bojanz/currency"

	"shelftalker/lang"
)

// Site is site.yaml, which explains each key.
type Site struct {
	Name         string       `yaml:"name"`
	Tagline      string       `yaml:"tagline"`
	Address      string       `yaml:"address"`
	Phone        string       `yaml:"phone"`
	Email        string       `yaml:"email"`
	OpeningHours []string     `yaml:"opening_hours"`
	About        string       `yaml:"about"`
	Language     string       `yaml:"language"`
	Currency     string       `yaml:"currency"`
	TimeZone     string       `yaml:"time_zone"`
	Logo         string       `yaml:"logo"`
	Accent       string       `yaml:"accent"`
	BuyURL       string       `yaml:"buy_url"`
	Reservations Reservations `yaml:"reservations"`

	// Zone is TimeZone, loaded.
	Zone *time.Location `yaml:"-"`
	// Demo marks the demo shop, whose history is made up.
	Demo bool `yaml:"-"`
}

// Reservations holds the settings of reserve and collect.
type Reservations struct {
	Enabled    bool     `yaml:"enabled"`
	EraseAfter Duration `yaml:"erase_after"`
}

// DefaultSite returns the values used for keys that site.yaml leaves out.
func DefaultSite() Site {
	return Site{
		Name: "Our Bookshop", Language: "en", Currency: "EUR", TimeZone: "UTC", Zone: time.UTC, Accent: "#8c2f1b",
		Reservations: Reservations{Enabled: true, EraseAfter: Duration(30 * Day)},
	}
}

// LoadSite reads site.yaml in dir.
func LoadSite(dir string) (Site, error) {
	settings := DefaultSite()
	err := load(filepath.Join(dir, "site.yaml"), &settings)
	if settings.Logo != "" && !filepath.IsAbs(settings.Logo) {
		settings.Logo = filepath.Join(dir, settings.Logo)
	}
	return settings, err
}

var (
	hexColour   = regexp.MustCompile(`^#[0-9a-fA-F]{6}$`)
	languageTag = regexp.MustCompile(`^[A-Za-z]{2}([-_][A-Za-z]{2})?$`)
)

func (s *Site) validate() error {
	s.Currency = strings.ToUpper(s.Currency)
	zone, name, err := loadZone(s.TimeZone)
	if err != nil {
		return keyError("time_zone", lang.M("settings_value.time_zone", "Value", escaped(s.TimeZone)))
	}
	s.Zone, s.TimeZone = zone, name
	switch {
	case strings.TrimSpace(s.Name) == "" || utf8.RuneCountInString(s.Name) > 100:
		return keyError("name", lang.M("settings_value.shop_name"))
	case !languageTag.MatchString(s.Language) || !slices.Contains(lang.Languages(), strings.ToLower(s.Language[:2])):
		return keyError("language", lang.M("settings_value.language", "Value", escaped(s.Language), "Choices", strings.Join(lang.Languages(), ", ")))
	case s.Currency == "" || !currency.IsValid(s.Currency):
		return keyError("currency", lang.M("settings_value.currency", "Value", escaped(s.Currency)))
	case !hexColour.MatchString(s.Accent):
		return keyError("accent", lang.M("settings_value.accent"))
	case s.Email != "" && !IsEmail(s.Email):
		return keyError("email", lang.M("settings_value.email", "Value", escaped(s.Email)))
	case s.Reservations.EraseAfter == 0:
		return keyError("reservations.erase_after", lang.M("settings_value.erase_after"))
	}
	s.Language = strings.ToLower(s.Language[:2]) + strings.ReplaceAll(s.Language[2:], "_", "-")
	return s.validateBuyURL()
}

// IsEmail reports whether text is a single e-mail address with no display name, safe to put in a mail header unchanged.
func IsEmail(text string) bool {
	parsed, err := mail.ParseAddress(text)
	return err == nil && parsed.Address == text && len(text) <= 254 && strings.Contains(text[strings.LastIndex(text, "@"):], ".")
}

func (s *Site) validateBuyURL() error {
	if s.BuyURL == "" {
		return nil
	}
	address, err := url.Parse(s.BuyURL)
	if err != nil || (address.Scheme != "https" && address.Scheme != "http") || !strings.Contains(s.BuyURL, "{isbn}") {
		return keyError("buy_url", lang.M("settings_value.buy_url"))
	}
	return nil
}
