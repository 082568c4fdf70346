package shopify

import (
	"fmt"
	"regexp"

	"shelftalker/internal/providers/provider"
	"shelftalker/internal/setting"
	"shelftalker/lang"
)

// Settings is the section of supplier.yaml for a shop's Admin API. It takes a ClientID and a ClientSecret, or else a Token.
type Settings struct {
	URL          string         `yaml:"url" url:"base" is:"https" form:"main"`
	ClientID     string         `yaml:"client_id" kind:"secret" form:"main"`
	ClientSecret string         `yaml:"client_secret" kind:"secret" form:"main"`
	Match        provider.Match `yaml:"match" default:"barcode" choices:"barcode,sku" form:"main"`
	Token        string         `yaml:"token" kind:"secret" form:"more"`
	APIVersion   string         `yaml:"api_version" default:"2026-04"`
}

// Declare implements provider.Settings.
func (s *Settings) Declare(string) provider.Declaration {
	return provider.Declaration{
		Title:      "Shopify",
		Role:       provider.Offers,
		New:        func(options provider.Options) provider.Provider { return newProvider(*s, options) },
		KnowsShelf: true,
		OwnNotices: true,
		Validate:   s.validate,
		Describe:   s.describe,
	}
}

var quarterlyVersion = regexp.MustCompile(`^20\d\d-(01|04|07|10)$`)

func (s *Settings) validate() error {
	switch {
	case s.Token != "" && s.ClientID+s.ClientSecret != "":
		return setting.KeyError("shopify.token", lang.M("settings_value.shopify_both"))
	case s.Token == "" && (s.ClientID == "" || s.ClientSecret == ""):
		return setting.KeyError("shopify.client_id", lang.M("settings_value.shopify_neither"))
	case !quarterlyVersion.MatchString(s.APIVersion):
		return setting.KeyError("shopify.api_version", lang.M("settings_value.shopify_version"))
	}
	return nil
}

func (s *Settings) describe(host func(string) string) []string {
	access := "It is reached with a fixed token."
	if s.Token == "" {
		access = "It is reached with a 24-hour token, which renews itself."
	}
	const source = "Price and stock come from the Shopify shop at %s, from variants on sale whose %s is the ISBN."
	return []string{fmt.Sprintf(source, host(s.URL), s.Match.Words()), access}
}
