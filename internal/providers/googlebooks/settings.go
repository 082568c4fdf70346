package googlebooks

import (
	"fmt"

	"golang.org/x/text/language"

	"shelftalker/internal/providers/provider"
	"shelftalker/internal/setting"
	"shelftalker/lang"
)

// Settings is the section of supplier.yaml for Google Books.
type Settings struct {
	URL string `yaml:"url" default:"https://www.googleapis.com" url:"base"`
	Key string `yaml:"key" kind:"secret" form:"main"`
	// Country is a two-letter code, sent when it is set. Otherwise Google goes by the server's IP address.
	Country string `yaml:"country" form:"main"`
}

// Declare implements provider.Settings.
func (s *Settings) Declare(string) provider.Declaration {
	return provider.Declaration{
		Title:    "Google Books",
		Role:     provider.Details,
		New:      func(options provider.Options) provider.Provider { return newProvider(*s, options) },
		Validate: s.validate,
		Describe: s.describe,
	}
}

func (s *Settings) validate() error {
	if s.Country == "" {
		return nil
	}
	region, err := language.ParseRegion(s.Country)
	region = region.Canonicalize()
	if err != nil || !region.IsCountry() {
		return setting.KeyError("googlebooks.country", lang.M("settings_value.country"))
	}
	s.Country = region.String()
	return nil
}

func (s *Settings) describe(func(string) string) (lines []string) {
	if s.Key == "" {
		lines = append(lines, "Google Books usually refuses calls that have no key: set googlebooks.key.")
	}
	if s.Country != "" {
		lines = append(lines, fmt.Sprintf("Google Books is told that the shop is in %s.", s.Country))
	}
	return lines
}
