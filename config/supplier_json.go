package config

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"shelftalker/lang"
)

// JSONSupplier holds the settings for a supplier with a JSON API of its own.
type JSONSupplier struct {
	URL        string            `yaml:"url"`
	BatchURL   string            `yaml:"batch_url"`
	BatchSize  int               `yaml:"batch_size"`
	SearchURL  string            `yaml:"search_url"`
	ListURL    string            `yaml:"list_url"`
	ChangesURL string            `yaml:"changes_url"`
	Headers    map[string]string `yaml:"headers"`
	Fields     JSONFields        `yaml:"fields"`
	MinorUnits bool              `yaml:"minor_units"`
	StockWords StockWords        `yaml:"stock_words"`
}

// JSONFields says where each value is in a reply, as paths for github.com/tidwall/gjson. Book, List, Next and Total are relative to the
// whole reply, and the others to one book.
type JSONFields struct {
	Book        string `yaml:"book"`
	List        string `yaml:"list"`
	Next        string `yaml:"next"`
	Total       string `yaml:"total"`
	ISBN        string `yaml:"isbn"`
	Title       string `yaml:"title"`
	Authors     string `yaml:"authors"`
	Description string `yaml:"description"`
	Publisher   string `yaml:"publisher"`
	Year        string `yaml:"year"`
	CoverURL    string `yaml:"cover_url"`
	URL         string `yaml:"url"`
	Price       string `yaml:"price"`
	Currency    string `yaml:"currency"`
	Stock       string `yaml:"stock"`
	Section     string `yaml:"section"`
	UpdatedAt   string `yaml:"updated_at"`
}

// StockWords is a supplier's own vocabulary for availability.
type StockWords struct {
	InStock []string `yaml:"in_stock"`
	OnOrder []string `yaml:"on_order"`
	SoldOut []string `yaml:"sold_out"`
}

func defaultJSONFields() JSONFields {
	return JSONFields{
		List: "books", ISBN: "isbn", Title: "title", Authors: "authors", Description: "description", Publisher: "publisher",
		Year: "year", CoverURL: "cover_url", URL: "url", Price: "price", Currency: "currency", Stock: "stock",
		Next: "next", Total: "total", Section: "section", UpdatedAt: "updated_at",
	}
}

const maxBatchSize = 200

var headerName = regexp.MustCompile(`^[A-Za-z0-9_.-]+$`)

func (j *JSONSupplier) prepare(env *expander) error {
	switch {
	case j.URL == "" && j.BatchURL == "":
		return keyError("json.url", lang.M("settings_value.json_url"))
	case j.BatchSize < 1 || j.BatchSize > maxBatchSize:
		return rangeError("json.batch_size", "1", strconv.Itoa(maxBatchSize))
	case j.Fields.ISBN == "":
		return keyError("json.fields.isbn", lang.M("settings_value.json_isbn"))
	}
	err := cmp.Or(
		env.template("json.url", &j.URL, "{isbn}"),
		env.template("json.batch_url", &j.BatchURL, "{isbns}"),
		env.template("json.search_url", &j.SearchURL, "{query}"),
		env.template("json.list_url", &j.ListURL, ""),
		env.template("json.changes_url", &j.ChangesURL, "{since}"),
		j.StockWords.validate(),
	)
	for _, name := range slices.Sorted(maps.Keys(j.Headers)) {
		if !headerName.MatchString(name) {
			return keyError("json.headers", lang.M("settings_value.header_name"))
		}
		value := j.Headers[name]
		err = cmp.Or(err, env.text("json.headers."+name, &value))
		j.Headers[name] = value
	}
	return err
}

func (w StockWords) validate() error {
	seen := map[string]bool{}
	for _, word := range slices.Concat(w.InStock, w.OnOrder, w.SoldOut) {
		if seen[strings.ToLower(word)] {
			return keyError("json.stock_words", lang.M("settings_value.repeated_stock_word", "Word", escaped(word)))
		}
		seen[strings.ToLower(word)] = true
	}
	return nil
}
