// Package square reads offers (price and stock) and details from a seller's Square account, and parses its change notices
// (webhooks). Each variation of a catalogue item is one listing of a book. Start at source.lookUp.
package square

import (
	"context"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// apiVersion is that of the specification which this package follows.
const apiVersion = "2025-08-20"

type source struct {
	client     *provider.Client
	settings   Settings
	isbnField  string // the variation's attribute that holds the ISBN
	otherField string // the SKU if that is the GTIN, and the other way round
	location   *provider.Cache[location]
	taxes      *provider.Cache[*taxes]
	covers     coverURLs
	now        func() time.Time
}

func newProvider(settings Settings, options provider.Options) provider.Provider {
	s := &source{client: provider.NewClient(options), settings: settings, isbnField: "upc", otherField: "sku", now: options.Now}
	s.client.Header.Set("Authorization", "Bearer "+s.settings.Token)
	s.client.Header.Set("Square-Version", apiVersion)
	s.location = provider.NewCache(options.Now, s.fetchLocation)
	s.taxes = provider.NewCache(options.Now, s.fetchTaxes)
	if s.settings.Match == provider.MatchSKU {
		s.isbnField, s.otherField = s.otherField, s.isbnField
	}
	return provider.Provider{
		Source: s, Search: s, List: s.client.Pager(s.listPage), Changes: s.client.Pager(s.changesPage), URLs: []string{s.settings.URL},
		Notices: func(key string) provider.NoticeReader { return noticeReader(key, options.NoticeURL) },
	}
}

func (s *source) Name() string { return "square" }

// BatchSize keeps three forms of each ISBN under the 250 values that a query may have.
func (s *source) BatchSize() int { return 80 }

func (s *source) Fetch(ctx context.Context, isbns []book.ISBN) (provider.Answers, error) {
	return s.client.Fetch(ctx, isbns, s.BatchSize(), s.lookUp)
}

func (s *source) lookUp(ctx context.Context, isbns []book.ISBN) (provider.Answers, error) {
	values := provider.ISBNForms(isbns)
	for _, isbn := range isbns {
		values = append(values, "0"+string(isbn)) // as a GTIN-14
	}
	request := object{
		"object_types": []string{"ITEM_VARIATION"}, "include_related_objects": true, "limit": maxLimit,
		"query": object{"set_query": object{"attribute_name": s.isbnField, "attribute_values": values}},
	}
	found := newCatalog()
	if err := s.eachPage(ctx, searchRoute, request, found.add); err != nil {
		return nil, err
	}
	var missingErr error
	found.variations = slices.DeleteFunc(found.variations, func(variation gjson.Result) bool {
		other := !slices.Contains(isbns, s.isbnOf(variation))
		if other {
			missingErr = lang.Error("square.filter_ignored", "Field", s.isbnField)
		}
		return other
	})
	listings, _, err := s.listings(ctx, found, nil)
	return listings.Answers().FailMissing(isbns, missingErr), err
}

// codeOf returns a variation's SKU or GTIN, without the zero that pads a GTIN-14.
func codeOf(variation gjson.Result, field string) string {
	code := parse.Scalar(variation.Get("item_variation_data." + field))
	if len(code) == 14 {
		return strings.TrimPrefix(code, "0")
	}
	return code
}

// isbnOf returns "" for a variation that is not a book.
func (s *source) isbnOf(variation gjson.Result) book.ISBN {
	isbn, err := book.ParseISBN(codeOf(variation, s.isbnField))
	if err != nil {
		return ""
	}
	return isbn
}

// Square takes three keywords, and ignores those of fewer than three characters.
const maxKeywords, minKeywordLength = 3, 3

func (s *source) Search(ctx context.Context, query string) ([]book.Book, error) {
	return s.client.Search(ctx, query, func(ctx context.Context, query string) ([]book.Book, error) {
		keywords := strings.FieldsFunc(query, func(r rune) bool { return !unicode.In(r, unicode.L, unicode.M, unicode.N) })
		keywords = slices.DeleteFunc(keywords, func(word string) bool { return utf8.RuneCountInString(word) < minKeywordLength })
		if len(keywords) == 0 {
			return nil, nil
		}
		slices.SortStableFunc(keywords, func(a, b string) int { return len(b) - len(a) })
		document, _, err := s.post(ctx, searchRoute, object{
			"object_types": []string{"ITEM"}, "include_related_objects": true, "limit": provider.MaxResults,
			"query": object{"text_query": object{"keywords": keywords[:min(len(keywords), maxKeywords)]}},
		})
		if err != nil {
			return nil, err
		}
		found := newCatalog()
		found.add(document)
		listings, _, err := s.listings(ctx, found, nil)
		return listings.Books(), err
	})
}
