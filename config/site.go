package config

import (
	"cmp"
	"net/url"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/bojanz/currency"

	"shelftalker/app/words"
	"shelftalker/internal/contact"
	"shelftalker/lang"
)

// Site is site.yaml, which explains each key.
type Site struct {
	Name          string       `yaml:"name"`
	Tagline       string       `yaml:"tagline"`
	Address       string       `yaml:"address"`
	Country       string       `yaml:"country"`
	Phone         string       `yaml:"phone"`
	Email         string       `yaml:"email"`
	OpeningHours  []string     `yaml:"opening_hours"`
	About         string       `yaml:"about"`
	Language      string       `yaml:"language"`
	Currency      string       `yaml:"currency"`
	TimeZone      string       `yaml:"time_zone"`
	Logo          string       `yaml:"logo"`
	Accent        string       `yaml:"accent"`
	BuyURL        string       `yaml:"buy_url"`
	NewsletterURL string       `yaml:"newsletter_url"`
	SocialLinks   []string     `yaml:"social_links"`
	Reservations  Reservations `yaml:"reservations"`

	// Zone is TimeZone, loaded.
	Zone *time.Location `yaml:"-"`
	// LogoData is a logo that was uploaded. Logo then only gives its type, by its extension.
	LogoData []byte `yaml:"-"`
	// Demo marks the demo shop, whose history is made up.
	Demo bool `yaml:"-"`
}

// Reservations holds the settings of reserve and collect.
type Reservations struct {
	Enabled        bool     `yaml:"enabled"`
	EraseAfter     Duration `yaml:"erase_after"`
	HoldFor        Duration `yaml:"hold_for"`
	WaitFor        Duration `yaml:"wait_for"`
	RequestsPerDay int      `yaml:"requests_per_day"`
}

// DefaultSite returns the values used for keys that site.yaml leaves out.
func DefaultSite() Site {
	return Site{
		Name: "Our Bookshop", Language: "en", Currency: "EUR", TimeZone: "UTC", Zone: time.UTC, Accent: "#8c2f1b",
		Reservations: Reservations{Enabled: true, EraseAfter: Duration(30 * Day), HoldFor: Duration(14 * Day), WaitFor: Duration(180 * Day), RequestsPerDay: 300},
	}
}

// LoadSite reads site.yaml in dir.
func LoadSite(dir string) (Site, error) {
	path := filepath.Join(dir, "site.yaml")
	text, err := readYAML(path)
	if err != nil {
		return DefaultSite(), err
	}
	return decodeSite(path, text)
}

func decodeSite(path string, text []byte) (Site, error) {
	settings := DefaultSite()
	err := decode(path, text, &settings)
	if settings.Logo != "" && !filepath.IsAbs(settings.Logo) {
		settings.Logo = filepath.Join(filepath.Dir(path), settings.Logo)
	}
	return settings, err
}

var (
	hexColour   = regexp.MustCompile(`^#[0-9a-fA-F]{6}$`)
	languageTag = regexp.MustCompile(`^[A-Za-z]{2}([-_][A-Za-z]{2})?$`)
)

func (s *Site) validate() error {
	s.Currency = strings.ToUpper(s.Currency)
	s.Country = strings.ToUpper(s.Country)
	s.Email = cmp.Or(contact.Email(s.Email), s.Email)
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
	case s.Country != "" && !contact.IsCountry(s.Country):
		return keyError("country", lang.M("settings_value.shop_country", "Value", escaped(s.Country)))
	case !hexColour.MatchString(s.Accent):
		return keyError("accent", lang.M("settings_value.accent"))
	case s.Email != "" && !IsEmail(s.Email):
		return keyError("email", lang.M("settings_value.email", "Value", escaped(s.Email)))
	case s.Reservations.EraseAfter == 0:
		return keyError("reservations.erase_after", lang.M("settings_value.erase_after"))
	case s.Reservations.HoldFor < Duration(time.Second) || s.Reservations.HoldFor > Duration(365*Day):
		return rangeError("reservations.hold_for", "1s", "365d")
	case s.Reservations.WaitFor < Duration(time.Second) || s.Reservations.WaitFor > Duration(730*Day):
		return rangeError("reservations.wait_for", "1s", "730d")
	case s.Reservations.RequestsPerDay < 1 || s.Reservations.RequestsPerDay > 1_000_000:
		return rangeError("reservations.requests_per_day", "1", "1000000")
	}
	s.Language = strings.ToLower(s.Language[:2]) + strings.ReplaceAll(s.Language[2:], "_", "-")
	return cmp.Or(s.validateBuyURL(), s.validateLinks())
}

const maxSocialLinks = 20

// validateLinks also completes those that lack https://.
func (s *Site) validateLinks() error {
	if s.NewsletterURL = words.WebAddress(s.NewsletterURL); s.NewsletterURL != "" && !words.IsWebAddress(s.NewsletterURL) {
		return keyError("newsletter_url", lang.M("settings_value.link", "Value", escaped(s.NewsletterURL)))
	}
	if len(s.SocialLinks) > maxSocialLinks {
		return keyError("social_links", lang.M("settings_value.many_links", "Limit", maxSocialLinks))
	}
	s.SocialLinks = slices.Clone(s.SocialLinks) // they may be shared with settings that are in use
	for i, typed := range s.SocialLinks {
		if s.SocialLinks[i] = words.WebAddress(typed); !words.IsWebAddress(s.SocialLinks[i]) {
			return keyError("social_links", lang.M("settings_value.link", "Value", escaped(typed)))
		}
	}
	return nil
}

// IsEmail reports whether text is a single e-mail address with no display name, safe to put in a mail header unchanged.
func IsEmail(text string) bool { return contact.IsEmail(text) }

// PhoneCountry is the country in which a phone number without a country's code is read; "" if nothing tells.
func (s Site) PhoneCountry() string {
	_, region, _ := strings.Cut(strings.ToUpper(s.Language), "-")
	if !contact.IsCountry(region) {
		region = ""
	}
	return cmp.Or(s.Country, contact.CountryOf(s.Phone), region)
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
