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

// Load reads the three YAML files in env.ConfigDir.
func Load(env Env) (s Settings, err error) {
	s.Env = env
	if s.Site, err = LoadSite(env.ConfigDir); err != nil {
		return s, err
	}
	if s.Supplier, err = LoadSupplier(env.ConfigDir, env.Get); err != nil {
		return s, err
	}
	s.Cache = DefaultCache()
	err = load(filepath.Join(env.ConfigDir, "cache.yaml"), &s.Cache, func() error { return s.Supplier.checkPoll(s.Cache) })
	return s, err
}

// Warnings lists, in English, the things in .env and the YAML files that are valid but probably not intended.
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
