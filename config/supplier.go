package config

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"

	"shelftalker/internal/providers/provider"
	"shelftalker/internal/setting"
	"shelftalker/lang"
)

// Supplier is supplier.yaml, which explains each key.
type Supplier struct {
	Offers         string   `yaml:"offers" default:"none" kind:"one_of" form:"offers"`
	WholeStock     bool     `yaml:"whole_stock" form:"stock"`
	Details        []string `yaml:"details" kind:"some_of" form:"details"`
	Timeout        Duration `yaml:"timeout" default:"10s" range:"1ms..2m" kind:"seconds" form:"limits"`
	CallsPerSecond float64  `yaml:"calls_per_second" default:"5" range:"0.01..100000" form:"limits"`

	// These lines are the list of providers, in the order in which the admin offers them. Each is a provider.Settings.
	WooCommerce WooCommerce  `yaml:"woocommerce"`
	Shopify     Shopify      `yaml:"shopify"`
	Square      Square       `yaml:"square"`
	JSON        JSONSupplier `yaml:"json"`
	BnF         Library      `yaml:"bnf"`
	DNB         Library      `yaml:"dnb"`
	OpenLibrary OpenLibrary  `yaml:"openlibrary"`
	GoogleBooks GoogleBooks  `yaml:"googlebooks"`

	// PublicOnly lists the sources that have an address from the admin. They may connect only to public
	// hosts, and to FileHosts: the host:port pairs that supplier.yaml names.
	PublicOnly []string `yaml:"-"`
	FileHosts  []string `yaml:"-"`

	env setting.Expander
}

// DefaultSupplier returns the values used for keys that supplier.yaml leaves out.
func DefaultSupplier() Supplier {
	var s Supplier
	setting.SetDefaults(&s)
	for _, source := range provider.All(&s) {
		if source.SetDefaults != nil {
			source.SetDefaults()
		}
	}
	return s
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
	settings.env.Getenv = getenv
	err := decode(path, text, &settings)
	settings.env.Getenv = nil
	return settings, err
}

func (s *Supplier) validate() error {
	offers := append(provider.Names(s, provider.Offers), SourceNone)
	err := cmp.Or(setting.Check(s, setting.Under(s, "")), setting.CheckChoice("offers", s.Offers, offers...))
	for i, name := range s.Details {
		key := fmt.Sprintf("details[%d]", i)
		if slices.Index(s.Details, name) < i {
			err = cmp.Or(err, setting.KeyError(key, lang.M("settings_value.repeated_source", "Key", key, "Source", name)))
		}
		err = cmp.Or(err, setting.CheckChoice(key, name, provider.Names(s, provider.Details)...))
	}
	for _, name := range append([]string{s.Offers}, s.Details...) {
		err = cmp.Or(err, s.prepare(name))
	}
	if reason := s.WhyNoList(); err == nil && s.WholeStock && reason != nil {
		return setting.KeyError("whole_stock", lang.M("settings_value.no_list", "Reason", reason))
	}
	return err
}

// prepare fills in one source's section from the environment, and checks it.
func (s *Supplier) prepare(name string) error {
	source, known := provider.Find(s, name)
	if !known {
		return nil
	}
	if err := s.env.Prepare(s, setting.Under(s, name)); err != nil {
		return err
	}
	if source.Validate != nil {
		return source.Validate()
	}
	return nil
}

// WhyNoList returns the reason why the source of offers cannot list all its books, or nil if it can.
func (s Supplier) WhyNoList() error {
	return s.whyNot(func(source provider.Declaration) error { return source.NoList })
}

// whyNoFeed returns the reason why the source of offers cannot say what has changed, or nil if it can.
func (s Supplier) whyNoFeed() error {
	return s.whyNot(func(source provider.Declaration) error { return source.NoFeed })
}

func (s Supplier) whyNot(reason func(provider.Declaration) error) error {
	source, chosen := provider.Find(&s, s.Offers)
	if !chosen {
		return lang.Error("settings_value.no_source")
	}
	return reason(source)
}

// checkPoll refuses poll_changes for a source without a feed.
func (s Supplier) checkPoll(c Cache) error {
	if reason := s.whyNoFeed(); c.PollChanges != 0 && reason != nil {
		return setting.KeyError("poll_changes", lang.M("settings_value.no_feed", "Reason", reason))
	}
	return nil
}

// Secrets lists every value in the settings that must stay out of logs, errors and pages.
func (s Supplier) Secrets() []string {
	secrets := append(setting.Secrets(&s), s.env.Used...)
	for _, source := range provider.All(&s) {
		secrets = append(secrets, source.Secrets...)
	}
	return slices.DeleteFunc(secrets, func(secret string) bool { return secret == "" })
}

// Expand replaces each ${NAME} in a value of supplier.yaml.
func (e Env) Expand(text string) string { return setting.Expand(text, e.get) }
