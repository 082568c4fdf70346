package sru

import "shelftalker/internal/providers/provider"

// Settings is the section of supplier.yaml for a national library's catalogue.
type Settings struct {
	URL string `yaml:"url" url:"base"` // of its SRU service
}

// Declare implements provider.Settings, for each of the libraries.
func (s *Settings) Declare(name string) provider.Declaration {
	library := map[string]struct {
		title, url string
		new        func(Settings, provider.Options) provider.Provider
	}{
		"bnf": {"the BnF", "https://catalogue.bnf.fr/api/SRU", newBnF},
		"dnb": {"the DNB", "https://services.dnb.de/sru/dnb", newDNB},
	}[name]
	return provider.Declaration{
		Title:       library.title,
		Role:        provider.Details,
		New:         func(options provider.Options) provider.Provider { return library.new(*s, options) },
		SetDefaults: func() { s.URL = library.url },
	}
}
