package jsonapi

import (
	"fmt"
	"slices"
	"strings"

	"shelftalker/internal/providers/provider"
	"shelftalker/internal/setting"
	"shelftalker/lang"
)

// Settings is the section of supplier.yaml for a supplier with a JSON API of its own.
type Settings struct {
	URL        string            `yaml:"url" url:"{isbn}" form:"main"`
	Headers    map[string]string `yaml:"headers" kind:"secret" form:"main"`
	BatchURL   string            `yaml:"batch_url" url:"{isbns}" form:"more"`
	BatchSize  int               `yaml:"batch_size" default:"20" range:"1..200" form:"more"`
	SearchURL  string            `yaml:"search_url" url:"{query}" form:"more"`
	ListURL    string            `yaml:"list_url" url:"page" form:"more"`
	ChangesURL string            `yaml:"changes_url" url:"{since}" form:"more"`
	Fields     Fields            `yaml:"fields" is:"public" form:"replies,half" limit:"500"`
	StockWords StockWords        `yaml:"stock_words" is:"public" kind:"words" form:"replies,half" limit:"500"`
	MinorUnits bool              `yaml:"minor_units" form:"replies"`
}

// Fields says where each value is in a reply, as paths for github.com/tidwall/gjson. Book, List, Next and Total are relative to the
// whole reply, and the others to one book.
type Fields struct {
	Book        string `yaml:"book"`
	List        string `yaml:"list" default:"books"`
	Next        string `yaml:"next" default:"next"`
	Total       string `yaml:"total" default:"total"`
	ISBN        string `yaml:"isbn" default:"isbn"`
	Title       string `yaml:"title" default:"title"`
	Authors     string `yaml:"authors" default:"authors"`
	Description string `yaml:"description" default:"description"`
	Publisher   string `yaml:"publisher" default:"publisher"`
	Year        string `yaml:"year" default:"year"`
	CoverURL    string `yaml:"cover_url" default:"cover_url"`
	URL         string `yaml:"url" default:"url"`
	Price       string `yaml:"price" default:"price"`
	Currency    string `yaml:"currency" default:"currency"`
	Stock       string `yaml:"stock" default:"stock"`
	Section     string `yaml:"section" default:"section"`
	UpdatedAt   string `yaml:"updated_at" default:"updated_at"`
	Format      string `yaml:"format" default:"format"`
	ReleaseDate string `yaml:"release_date" default:"release_date"`
}

// StockWords is a supplier's own vocabulary for availability.
type StockWords struct {
	InStock []string `yaml:"in_stock"`
	OnOrder []string `yaml:"on_order"`
	SoldOut []string `yaml:"sold_out"`
}

// Declare implements provider.Settings.
func (s *Settings) Declare(string) provider.Declaration {
	return provider.Declaration{
		Title:    "the JSON API",
		Role:     provider.Offers,
		New:      func(options provider.Options) provider.Provider { return newProvider(*s, options) },
		NoList:   whyNot("json.list_url", s.ListURL),
		NoFeed:   whyNot("json.changes_url", s.ChangesURL),
		Validate: s.validate,
		Describe: s.describe,
	}
}

func whyNot(key, address string) error {
	if address == "" {
		return lang.Error("settings_value.no_address", "Key", key)
	}
	return nil
}

func (s *Settings) validate() error {
	switch {
	case s.URL == "" && s.BatchURL == "":
		return setting.KeyError("json.url", lang.M("settings_value.json_url"))
	case s.Fields.ISBN == "":
		return setting.KeyError("json.fields.isbn", lang.M("settings_value.json_isbn"))
	}
	seen := map[string]bool{}
	for _, word := range slices.Concat(s.StockWords.InStock, s.StockWords.OnOrder, s.StockWords.SoldOut) {
		if seen[strings.ToLower(word)] {
			return setting.KeyError("json.stock_words", lang.M("settings_value.repeated_stock_word", "Word", setting.Escaped(word)))
		}
		seen[strings.ToLower(word)] = true
	}
	return nil
}

func (s *Settings) describe(host func(string) string) []string {
	address, batch := s.URL, "one book to a call"
	if s.BatchURL != "" {
		address = s.BatchURL
		batch = fmt.Sprintf("in batches of up to %d", s.BatchSize)
	}
	lines := []string{fmt.Sprintf("Price and stock come from the JSON API at %s, %s.", host(address), batch)}
	if s.MinorUnits {
		lines = append(lines, "Its prices are in minor units, such as cents.")
	}
	if s.SearchURL != "" {
		lines = append(lines, "Staff can search it for books.")
	}
	return lines
}
