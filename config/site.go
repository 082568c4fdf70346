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
	"shelftalker/internal/setting"
	"shelftalker/lang"
)

// Site is site.yaml, which explains each key. Package setting explains the tags.
type Site struct {
	Name          string       `yaml:"name" default:"Our Bookshop" is:"prose" form:"identity" limit:"100"`
	Tagline       string       `yaml:"tagline" is:"prose" form:"identity"`
	About         string       `yaml:"about" is:"prose" kind:"text" form:"identity" limit:"20000"`
	Address       string       `yaml:"address" is:"prose" kind:"text" form:"visit" limit:"500"`
	Country       string       `yaml:"country" form:"visit"`
	Phone         string       `yaml:"phone" is:"prose" form:"visit,half"`
	Email         string       `yaml:"email" form:"visit,half" limit:"254"`
	OpeningHours  []string     `yaml:"opening_hours" is:"prose" form:"visit" limit:"2000"`
	NewsletterURL string       `yaml:"newsletter_url" form:"follow" limit:"4000"`
	SocialLinks   []string     `yaml:"social_links" form:"follow" limit:"4000"`
	Logo          string       `yaml:"logo" is:"prose" kind:"logo" form:"look"`
	Accent        string       `yaml:"accent" default:"#8c2f1b" kind:"colour" form:"look"`
	Language      string       `yaml:"language" default:"en" form:"region,half"`
	Currency      string       `yaml:"currency" default:"EUR" form:"region,half"`
	TimeZone      string       `yaml:"time_zone" default:"UTC" form:"region"`
	Reservations  Reservations `yaml:"reservations" form:"reservations,half"`
	BuyURL        string       `yaml:"buy_url" form:"reservations" limit:"4000"`

	// Zone is TimeZone, loaded.
	Zone *time.Location `yaml:"-"`
	// LogoData is a logo that was uploaded. Logo then only gives its type, by its extension.
	LogoData []byte `yaml:"-"`
	// Demo marks the demo shop, whose history is made up.
	Demo bool `yaml:"-"`
}

// Reservations holds the settings of reserve and collect.
type Reservations struct {
	Enabled        bool     `yaml:"enabled" default:"true" form:"reservations"`
	HoldFor        Duration `yaml:"hold_for" default:"14d" range:"1s..365d" kind:"days"`
	WaitFor        Duration `yaml:"wait_for" default:"180d" range:"1s..730d" kind:"days"`
	EraseAfter     Duration `yaml:"erase_after" default:"30d" range:"1ms..3650d" kind:"days"`
	RequestsPerDay int      `yaml:"requests_per_day" default:"300" range:"1..1000000"`
}

// DefaultSite returns the values used for keys that site.yaml leaves out.
func DefaultSite() Site {
	site := Site{Zone: time.UTC}
	setting.SetDefaults(&site)
	return site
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
		return setting.KeyError("time_zone", lang.M("settings_value.time_zone", "Value", setting.Escaped(s.TimeZone)))
	}
	s.Zone, s.TimeZone = zone, name
	switch {
	case strings.TrimSpace(s.Name) == "" || utf8.RuneCountInString(s.Name) > 100:
		return setting.KeyError("name", lang.M("settings_value.shop_name"))
	case !languageTag.MatchString(s.Language) || !slices.Contains(lang.Languages(), strings.ToLower(s.Language[:2])):
		return setting.KeyError("language", lang.M("settings_value.language", "Value", setting.Escaped(s.Language), "Choices", strings.Join(lang.Languages(), ", ")))
	case s.Currency == "" || !currency.IsValid(s.Currency):
		return setting.KeyError("currency", lang.M("settings_value.currency", "Value", setting.Escaped(s.Currency)))
	case s.Country != "" && !contact.IsCountry(s.Country):
		return setting.KeyError("country", lang.M("settings_value.shop_country", "Value", setting.Escaped(s.Country)))
	case !hexColour.MatchString(s.Accent):
		return setting.KeyError("accent", lang.M("settings_value.accent"))
	case s.Email != "" && !IsEmail(s.Email):
		return setting.KeyError("email", lang.M("settings_value.email", "Value", setting.Escaped(s.Email)))
	}
	s.Language = strings.ToLower(s.Language[:2]) + strings.ReplaceAll(s.Language[2:], "_", "-")
	return cmp.Or(setting.Check(s, setting.Of(s)), s.validateBuyURL(), s.validateLinks())
}

const maxSocialLinks = 20

// validateLinks also completes those that lack https://.
func (s *Site) validateLinks() error {
	s.NewsletterURL = words.WebAddress(s.NewsletterURL)
	if s.NewsletterURL != "" && !words.IsWebAddress(s.NewsletterURL) {
		return setting.KeyError("newsletter_url", lang.M("settings_value.link", "Value", setting.Escaped(s.NewsletterURL)))
	}
	if len(s.SocialLinks) > maxSocialLinks {
		return setting.KeyError("social_links", lang.M("settings_value.many_links", "Limit", maxSocialLinks))
	}
	s.SocialLinks = slices.Clone(s.SocialLinks) // they may be shared with settings that are in use
	for i, typed := range s.SocialLinks {
		s.SocialLinks[i] = words.WebAddress(typed)
		if !words.IsWebAddress(s.SocialLinks[i]) {
			return setting.KeyError("social_links", lang.M("settings_value.link", "Value", setting.Escaped(typed)))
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
		return setting.KeyError("buy_url", lang.M("settings_value.buy_url"))
	}
	return nil
}
