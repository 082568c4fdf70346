package config

import (
	"fmt"
	"path/filepath"
	"slices"
)

// Settings is everything that a shop is configured with.
type Settings struct {
	Env      Env
	Site     Site
	Cache    Cache
	Supplier Supplier
}

// Load reads the three files in env's folder of settings.
func Load(env Env) (s Settings, err error) {
	s.Env = env
	if s.Site, err = LoadSite(env.ConfigDir); err != nil {
		return s, err
	}
	if s.Cache, err = LoadCache(env.ConfigDir); err != nil {
		return s, err
	}
	s.Supplier, err = LoadSupplier(env.ConfigDir, env.Get)
	return s, err
}

// Warnings lists what is valid in .env and the three files but may not say what was meant, each with its file.
func Warnings(env Env) []string {
	all := slices.Clone(env.warnings)
	for _, file := range []struct {
		name     string
		settings validator
	}{{"site.yaml", &Site{}}, {"supplier.yaml", &Supplier{}}, {"cache.yaml", &Cache{}}} {
		path := filepath.Join(env.ConfigDir, file.name)
		if !exists(path) {
			continue
		}
		for _, near := range nearNames(path) {
			all = append(all, misnamed(near, path).Error())
		}
		text, _ := readText(path) // Load reports what is wrong with a file
		_, warnings, _ := tidy(string(text), schemaOf(file.settings))
		for _, warning := range warnings {
			all = append(all, fmt.Sprintf("%s:%d: %s", path, warning.line, warning.text))
		}
	}
	return all
}
