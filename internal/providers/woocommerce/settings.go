package woocommerce

import (
	"fmt"

	"shelftalker/internal/providers/provider"
	"shelftalker/internal/setting"
	"shelftalker/lang"
)

// Settings is the section of supplier.yaml for a shop's REST API.
type Settings struct {
	URL    string         `yaml:"url" url:"base" is:"https" form:"main"`
	Key    string         `yaml:"key" kind:"secret" form:"main"`
	Secret string         `yaml:"secret" kind:"secret" form:"main"`
	Match  provider.Match `yaml:"match" default:"sku" choices:"sku,gtin" form:"main"`
	// PricesAsEntered leaves tax out of the prices of a shop that enters them without it.
	PricesAsEntered bool `yaml:"prices_as_entered" form:"more"`
	KeyInQuery      bool `yaml:"key_in_query" form:"more"`
}

// Declare implements provider.Settings.
func (s *Settings) Declare(string) provider.Declaration {
	return provider.Declaration{
		Title:      "WooCommerce",
		Role:       provider.Offers,
		New:        func(options provider.Options) provider.Provider { return newProvider(*s, options) },
		KnowsShelf: true,
		OwnNotices: true,
		Validate:   s.validate,
		Describe:   s.describe,
		Secrets:    s.credentials(),
	}
}

func (s *Settings) credentials() []string {
	if s.Key == "" {
		return nil
	}
	return []string{setting.BasicAuth(s.Key, s.Secret)}
}

func (s *Settings) validate() error {
	if s.Key == "" || s.Secret == "" {
		return setting.KeyError("woocommerce.key", lang.M("settings_value.woocommerce_keys"))
	}
	return nil
}

func (s *Settings) describe(host func(string) string) []string {
	tax := "Prices include tax as the shop's settings require."
	if s.PricesAsEntered {
		tax = "Prices are shown as they were entered, with no tax added."
	}
	const source = "Price and stock come from the WooCommerce shop at %s, from published products whose %s is the ISBN."
	return []string{fmt.Sprintf(source, host(s.URL), s.Match.Words()), tax}
}
