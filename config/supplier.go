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
	SourceOpenLibrary = "openlibrary"
	SourceGoogleBooks = "googlebooks"
)

// Supplier is supplier.yaml, which explains each key.
type Supplier struct {
	Offers         string       `yaml:"offers"`
	Details        []string     `yaml:"details"`
	Timeout        Duration     `yaml:"timeout"`
	CallsPerSecond float64      `yaml:"calls_per_second"`
	JSON           JSONSupplier `yaml:"json"`
	WooCommerce    WooCommerce  `yaml:"woocommerce"`
	Shopify        Shopify      `yaml:"shopify"`
	OpenLibrary    OpenLibrary  `yaml:"openlibrary"`
	GoogleBooks    GoogleBooks  `yaml:"googlebooks"`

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
		OpenLibrary:    OpenLibrary{URL: "https://openlibrary.org"},
		GoogleBooks:    GoogleBooks{URL: "https://www.googleapis.com"},
	}
}

// LoadSupplier reads supplier.yaml in dir, and fills each ${NAME} from getenv.
// The section of a source that is not in use may be incomplete.
func LoadSupplier(dir string, getenv func(string) string) (Supplier, error) {
	settings := DefaultSupplier()
	settings.env.getenv = getenv
	err := load(filepath.Join(dir, "supplier.yaml"), &settings)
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
	err := oneOf("offers", s.Offers, SourceJSON, SourceWooCommerce, SourceShopify, SourceNone)
	for i, name := range s.Details {
		key := fmt.Sprintf("details[%d]", i)
		if slices.Index(s.Details, name) < i {
			err = cmp.Or(err, keyError(key, lang.M("settings_value.repeated_source", "Key", key, "Source", name)))
		}
		err = cmp.Or(err, oneOf(key, name, SourceOpenLibrary, SourceGoogleBooks))
	}
	for _, name := range append([]string{s.Offers}, s.Details...) {
		err = cmp.Or(err, s.prepare(name))
	}
	return err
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
	case SourceOpenLibrary:
		return s.OpenLibrary.prepare(&s.env)
	case SourceGoogleBooks:
		return s.GoogleBooks.prepare(&s.env)
	}
	return nil
}
