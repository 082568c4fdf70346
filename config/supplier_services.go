package config

import (
	"cmp"
	"net/netip"
	"net/url"
	"regexp"
	"strings"

	"golang.org/x/text/language"

	"shelftalker/lang"
)

// Match names the product field in which a web shop keeps a book's ISBN.
type Match string

// The fields. GTIN is WooCommerce's and Square's, barcode is Shopify's, and all have a SKU.
const (
	MatchSKU     Match = "sku"
	MatchGTIN    Match = "gtin"
	MatchBarcode Match = "barcode"
)

// WooCommerce describes a shop's REST API.
type WooCommerce struct {
	URL        string `yaml:"url"`
	Key        string `yaml:"key"`
	Secret     string `yaml:"secret"`
	Match      Match  `yaml:"match"`
	KeyInQuery bool   `yaml:"key_in_query"`
	// PricesAsEntered leaves tax out of the prices of a shop that enters them without it.
	PricesAsEntered bool `yaml:"prices_as_entered"`
}

func (w *WooCommerce) prepare(env *expander) error {
	if err := cmp.Or(
		env.baseURL("woocommerce.url", &w.URL),
		env.text("woocommerce.key", &w.Key),
		env.text("woocommerce.secret", &w.Secret),
		oneOf("woocommerce.match", w.Match, MatchSKU, MatchGTIN),
	); err != nil {
		return err
	}
	if w.Key == "" || w.Secret == "" {
		return keyError("woocommerce.key", lang.M("settings_value.woocommerce_keys"))
	}
	return requireHTTPS("woocommerce.url", w.URL)
}

// Shopify describes a shop's Admin API. It takes a Token, or else a ClientID and ClientSecret.
type Shopify struct {
	URL          string `yaml:"url"`
	Token        string `yaml:"token"`
	ClientID     string `yaml:"client_id"`
	ClientSecret string `yaml:"client_secret"`
	Match        Match  `yaml:"match"`
	APIVersion   string `yaml:"api_version"`
}

var shopifyVersion = regexp.MustCompile(`^20\d\d-(01|04|07|10)$`)

func (s *Shopify) prepare(env *expander) error {
	if err := cmp.Or(
		env.baseURL("shopify.url", &s.URL),
		env.text("shopify.token", &s.Token),
		env.text("shopify.client_id", &s.ClientID),
		env.text("shopify.client_secret", &s.ClientSecret),
		oneOf("shopify.match", s.Match, MatchBarcode, MatchSKU),
	); err != nil {
		return err
	}
	switch {
	case s.Token != "" && s.ClientID+s.ClientSecret != "":
		return keyError("shopify.token", lang.M("settings_value.shopify_both"))
	case s.Token == "" && (s.ClientID == "" || s.ClientSecret == ""):
		return keyError("shopify.client_id", lang.M("settings_value.shopify_neither"))
	case !shopifyVersion.MatchString(s.APIVersion):
		return keyError("shopify.api_version", lang.M("settings_value.shopify_version"))
	}
	return requireHTTPS("shopify.url", s.URL)
}

// Square describes a seller's Square account.
type Square struct {
	URL   string `yaml:"url"`
	Token string `yaml:"token"`
	// Location is a name or an id. It may be left out if the account has one active location.
	Location string `yaml:"location"`
	Match    Match  `yaml:"match"`
}

func (s *Square) prepare(env *expander) error {
	if err := cmp.Or(
		env.baseURL("square.url", &s.URL),
		env.text("square.token", &s.Token),
		env.text("square.location", &s.Location),
		oneOf("square.match", s.Match, MatchGTIN, MatchSKU),
	); err != nil {
		return err
	}
	if s.Token == "" {
		return keyError("square.token", lang.M("settings_value.square_token"))
	}
	return requireHTTPS("square.url", s.URL)
}

// Library holds the settings for fetching details from a national library's catalogue.
type Library struct {
	URL string `yaml:"url"` // of its SRU service
}

// OpenLibrary holds the settings for fetching details from Open Library.
type OpenLibrary struct {
	URL     string `yaml:"url"`
	Contact string `yaml:"contact"`
}

func (o *OpenLibrary) prepare(env *expander) error {
	return cmp.Or(env.baseURL("openlibrary.url", &o.URL), env.text("openlibrary.contact", &o.Contact))
}

// GoogleBooks holds the settings for fetching details from Google Books.
type GoogleBooks struct {
	URL string `yaml:"url"`
	Key string `yaml:"key"`
	// Country is a two-letter code, sent when it is set. Otherwise Google goes by the server's IP address.
	Country string `yaml:"country"`
}

func (g *GoogleBooks) prepare(env *expander) error {
	if g.Country = strings.TrimSpace(g.Country); g.Country != "" {
		region, err := language.ParseRegion(g.Country)
		if region = region.Canonicalize(); err != nil || !region.IsCountry() {
			return keyError("googlebooks.country", lang.M("settings_value.country"))
		}
		g.Country = region.String()
	}
	return cmp.Or(env.baseURL("googlebooks.url", &g.URL), env.text("googlebooks.key", &g.Key))
}

// requireHTTPS refuses a plain http address, except on this machine, because the shop's keys are sent with each request.
func requireHTTPS(key, address string) error {
	if u, err := url.Parse(address); err == nil {
		ip, _ := netip.ParseAddr(u.Hostname()) // a host name gives the zero Addr, which is not loopback
		if u.Scheme == "https" || u.Hostname() == "localhost" || ip.IsLoopback() {
			return nil
		}
	}
	return keyError(key, lang.M("settings_value.needs_https", "Key", key))
}
