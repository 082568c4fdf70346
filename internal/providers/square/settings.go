package square

import (
	"fmt"

	"shelftalker/internal/providers/provider"
	"shelftalker/internal/setting"
	"shelftalker/lang"
)

// Settings is the section of supplier.yaml for a seller's Square account.
type Settings struct {
	URL   string `yaml:"url" default:"https://connect.squareup.com" url:"base" is:"https"`
	Token string `yaml:"token" kind:"secret" form:"main"`
	// Location is a name or an id. It may be left out if the account has one active location.
	Location string         `yaml:"location" form:"main"`
	Match    provider.Match `yaml:"match" default:"gtin" choices:"gtin,sku" form:"main"`
}

// Declare implements provider.Settings.
func (s *Settings) Declare(string) provider.Declaration {
	return provider.Declaration{
		Title:      "Square",
		Role:       provider.Offers,
		New:        func(options provider.Options) provider.Provider { return newProvider(*s, options) },
		KnowsShelf: true,
		OwnNotices: true,
		Validate:   s.validate,
		Describe:   s.describe,
	}
}

func (s *Settings) validate() error {
	if s.Token == "" {
		return setting.KeyError("square.token", lang.M("settings_value.square_token"))
	}
	return nil
}

func (s *Settings) describe(host func(string) string) []string {
	location := "the account's only location"
	if s.Location != "" {
		location = "the location that square.location names"
	}
	const source = "Price and stock come from Square at %s, from variations whose %s is the ISBN, at %s."
	return []string{fmt.Sprintf(source, host(s.URL), s.Match.Words(), location)}
}
