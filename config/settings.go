package config

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"

	"shelftalker/internal/checkout"
)

// Settings is everything that a shop is configured with.
type Settings struct {
	Env      Env
	Site     Site
	Cache    Cache
	Supplier Supplier
	Checkout checkout.Settings // for this module's own use

	unexpanded *Supplier    // with each ${NAME} as it is written; nil if there is none
	files      *loadedFiles // nil unless LoadFiles made the settings
}

// loadedFiles is what a Watcher needs to know of how Settings were loaded.
type loadedFiles struct {
	site, supplier, checkout []byte
	reloadEnv                func() (Env, error)
}

// Load reads the YAML files in env.ConfigDir.
func Load(env Env) (Settings, error) {
	s, err := LoadFiles(env, nil)
	if err == nil {
		err = s.CheckFeed()
	}
	s.files = nil
	return s, err
}

// LoadFiles is Load for settings that may change: Watch can follow their files, and CheckFeed is left until the source
// is known, which may be one saved in the admin. reloadEnv, if it is not nil, reads .env again for an edit of supplier.yaml.
func LoadFiles(env Env, reloadEnv func() (Env, error)) (s Settings, err error) {
	s.Env, s.files = env, &loadedFiles{reloadEnv: reloadEnv}
	if err := s.readSite(); err != nil {
		return s, err
	}
	if err := s.readSupplier(); err != nil {
		return s, err
	}
	if err := s.readCheckout(); err != nil {
		return s, err
	}
	s.Cache, err = LoadCache(env.ConfigDir)
	return s, err
}

func (s *Settings) path(name string) string { return filepath.Join(s.Env.ConfigDir, name) }

func (s *Settings) readSite() (err error) {
	s.files.site, err = readYAML(s.path("site.yaml"))
	if err == nil {
		s.Site, err = decodeSite(s.path("site.yaml"), s.files.site)
	}
	return err
}

func (s *Settings) readSupplier() (err error) {
	s.files.supplier, err = readYAML(s.path("supplier.yaml"))
	if err != nil {
		return err
	}
	s.Supplier, err = decodeSupplier(s.path("supplier.yaml"), s.files.supplier, s.Env.Get)
	if err != nil {
		return err
	}
	s.unexpanded = nil
	if len(s.Supplier.env.Used) == 0 {
		return nil
	}
	s.unexpanded = new(DefaultSupplier())
	return decodeChecked(s.path("supplier.yaml"), s.files.supplier, s.unexpanded)
}

// CheckFeed refuses poll_changes for a source without a feed.
func (s Settings) CheckFeed() error {
	err := s.Supplier.checkPoll(s.Cache)
	if err == nil || s.files == nil {
		return err
	}
	again := DefaultCache() // the file is read again to find the line
	return cmp.Or(load(s.path("cache.yaml"), &again, func() error { return err }), err)
}

// Warnings lists, in English, the things in .env and the YAML files that are valid but probably not intended.
func Warnings(env Env) []string {
	all := slices.Clone(env.warnings)
	for _, file := range []struct {
		name     string
		settings validator
	}{{"site.yaml", &Site{}}, {"supplier.yaml", &Supplier{}}, {"checkout.yaml", &checkoutFile{}}, {"cache.yaml", &Cache{}}} {
		path := filepath.Join(env.ConfigDir, file.name)
		if !exists(path) {
			continue
		}
		for _, similar := range similarFiles(path) {
			all = append(all, misnamedError(similar, path).Error())
		}
		text, _ := readText(path) // Load reports what is wrong with a file
		_, warnings, _ := normalise(string(text), schemaOf(file.settings))
		for _, warning := range warnings {
			all = append(all, fmt.Sprintf("%s:%d: %s", path, warning.line, warning.text))
		}
	}
	return all
}
