package openlibrary

import "shelftalker/internal/providers/provider"

// Settings is the section of supplier.yaml for Open Library.
type Settings struct {
	URL     string `yaml:"url" default:"https://openlibrary.org" url:"base"`
	Contact string `yaml:"contact" form:"main" limit:"254"`
}

// Declare implements provider.Settings.
func (s *Settings) Declare(string) provider.Declaration {
	return provider.Declaration{
		Title:    "Open Library",
		Role:     provider.Details,
		New:      func(options provider.Options) provider.Provider { return newProvider(*s, options) },
		Describe: s.describe,
	}
}

func (s *Settings) describe(func(string) string) []string {
	if s.Contact != "" {
		return nil
	}
	return []string{"Open Library allows 1 call a second; with openlibrary.contact set, it allows 3."}
}
