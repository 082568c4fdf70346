package config

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"shelftalker/lang"
)

// The sources, by their keys in supplier.yaml.
const (
	SourceNone        = "none"
	SourceJSON        = "json"
	SourceWooCommerce = "woocommerce"
	SourceShopify     = "shopify"
	SourceSquare      = "square"
	SourceOpenLibrary = "openlibrary"
	SourceGoogleBooks = "googlebooks"
	SourceBnF         = "bnf"
	SourceDNB         = "dnb"
)

// Supplier is supplier.yaml, which explains each key.
type Supplier struct {
	Offers         string       `yaml:"offers"`
	Details        []string     `yaml:"details"`
	WholeStock     bool         `yaml:"whole_stock"`
	Timeout        Duration     `yaml:"timeout"`
	CallsPerSecond float64      `yaml:"calls_per_second"`
	JSON           JSONSupplier `yaml:"json"`
	WooCommerce    WooCommerce  `yaml:"woocommerce"`
	Shopify        Shopify      `yaml:"shopify"`
	Square         Square       `yaml:"square"`
	OpenLibrary    OpenLibrary  `yaml:"openlibrary"`
	GoogleBooks    GoogleBooks  `yaml:"googlebooks"`
	BnF            Library      `yaml:"bnf"`
	DNB            Library      `yaml:"dnb"`

	// PublicOnly lists the sources that have an address from the admin. They may connect only to public
	// hosts, and to FileHosts: the host:port pairs that supplier.yaml names.
	PublicOnly []string `yaml:"-"`
	FileHosts  []string `yaml:"-"`

	env expander
}

// DefaultSupplier returns the values used for keys that supplier.yaml leaves out.
func DefaultSupplier() Supplier {
	return Supplier{
		Offers:         SourceNone,
		Timeout:        Duration(10 * time.Second),
		CallsPerSecond: 5,
		JSON:           JSONSupplier{BatchSize: 20, Fields: defaultJSONFields()},
		WooCommerce:    WooCommerce{Match: MatchSKU},
		Shopify:        Shopify{Match: MatchBarcode, APIVersion: "2026-04"},
		Square:         Square{URL: "https://connect.squareup.com", Match: MatchGTIN},
		BnF:            Library{URL: "https://catalogue.bnf.fr/api/SRU"},
		DNB:            Library{URL: "https://services.dnb.de/sru/dnb"},
		OpenLibrary:    OpenLibrary{URL: "https://openlibrary.org"},
		GoogleBooks:    GoogleBooks{URL: "https://www.googleapis.com"},
	}
}

// LoadSupplier reads supplier.yaml in dir, and fills each ${NAME} from getenv.
// The section of a source that is not in use may be incomplete.
func LoadSupplier(dir string, getenv func(string) string) (Supplier, error) {
	path := filepath.Join(dir, "supplier.yaml")
	text, err := readYAML(path)
	if err != nil {
		return DefaultSupplier(), err
	}
	return decodeSupplier(path, text, getenv)
}

func decodeSupplier(path string, text []byte, getenv func(string) string) (Supplier, error) {
	settings := DefaultSupplier()
	settings.env.getenv = getenv
	err := decode(path, text, &settings)
	settings.env.getenv = nil
	return settings, err
}

const maxTimeout = Duration(2 * time.Minute)

func (s *Supplier) validate() error {
	switch {
	case s.Timeout <= 0 || s.Timeout > maxTimeout:
		return keyError("timeout", lang.M("settings_value.timeout", "Limit", maxTimeout))
	case !(s.CallsPerSecond >= 0.01 && s.CallsPerSecond <= 100_000):
		return rangeError("calls_per_second", "0.01", "100000")
	}
	err := oneOf("offers", s.Offers, SourceJSON, SourceWooCommerce, SourceShopify, SourceSquare, SourceNone)
	for i, name := range s.Details {
		key := fmt.Sprintf("details[%d]", i)
		if slices.Index(s.Details, name) < i {
			err = cmp.Or(err, keyError(key, lang.M("settings_value.repeated_source", "Key", key, "Source", name)))
		}
		err = cmp.Or(err, oneOf(key, name, SourceOpenLibrary, SourceGoogleBooks, SourceBnF, SourceDNB))
	}
	for _, name := range append([]string{s.Offers}, s.Details...) {
		err = cmp.Or(err, s.prepare(name))
	}
	if reason := s.WhyNoList(); err == nil && s.WholeStock && reason != nil {
		return keyError("whole_stock", lang.M("settings_value.no_list", "Reason", reason))
	}
	return err
}

// WhyNoList returns the reason why the source of offers cannot list all its books, or nil if it can.
func (s Supplier) WhyNoList() error { return s.whyNot("json.list_url", s.JSON.ListURL) }

// whyNoFeed returns the reason why the source of offers cannot say what has changed, or nil if it can.
func (s Supplier) whyNoFeed() error { return s.whyNot("json.changes_url", s.JSON.ChangesURL) }

func (s Supplier) whyNot(jsonKey, address string) error {
	switch {
	case s.Offers == SourceNone:
		return lang.Error("settings_value.no_source")
	case s.Offers == SourceJSON && address == "":
		return lang.Error("settings_value.no_address", "Key", jsonKey)
	}
	return nil
}

// checkPoll refuses poll_changes for a source without a feed.
func (s Supplier) checkPoll(c Cache) error {
	if reason := s.whyNoFeed(); c.PollChanges != 0 && reason != nil {
		return keyError("poll_changes", lang.M("settings_value.no_feed", "Reason", reason))
	}
	return nil
}

// prepare fills in one source's section from the environment, and checks it.
func (s *Supplier) prepare(source string) error {
	switch source {
	case SourceJSON:
		return s.JSON.prepare(&s.env)
	case SourceWooCommerce:
		return s.WooCommerce.prepare(&s.env)
	case SourceShopify:
		return s.Shopify.prepare(&s.env)
	case SourceSquare:
		return s.Square.prepare(&s.env)
	case SourceBnF:
		return s.env.baseURL("bnf.url", &s.BnF.URL)
	case SourceDNB:
		return s.env.baseURL("dnb.url", &s.DNB.URL)
	case SourceOpenLibrary:
		return s.OpenLibrary.prepare(&s.env)
	case SourceGoogleBooks:
		return s.GoogleBooks.prepare(&s.env)
	}
	return nil
}
