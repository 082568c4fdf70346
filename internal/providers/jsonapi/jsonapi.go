// Package jsonapi reads offers (price and stock) and details from any JSON API, such as a wholesaler's or a till's.
// supplier.yaml gives its addresses and the path of each field. Start at Source.Fetch.
package jsonapi

import (
	"cmp"
	"context"
	"net/http"
	"net/url"
	"regexp"
	"strings"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// Source reads books from the addresses and field paths in its settings.
type Source struct {
	client   *provider.Client
	settings Settings
	currency string
	words    stockWords
}

func newProvider(api Settings, options provider.Options) provider.Provider {
	s := &Source{provider.NewClient(options), api, options.Currency, newStockWords(api.StockWords)}
	for name, value := range api.Headers {
		s.client.Header.Set(name, value)
	}
	p := provider.Provider{Source: s, URLs: []string{api.URL, api.BatchURL, api.SearchURL, api.ListURL, api.ChangesURL}}
	if api.SearchURL != "" {
		p.Search = s
	}
	if api.ListURL != "" {
		p.List = s.client.Pager(s.page)
	}
	if api.ChangesURL != "" {
		p.Changes = s.client.Pager(s.page)
	}
	return p
}

// Name implements provider.Source.
func (s *Source) Name() string { return "json" }

// BatchSize implements provider.Source.
func (s *Source) BatchSize() int {
	if s.settings.BatchURL == "" {
		return 1
	}
	return s.settings.BatchSize
}

// Fetch implements provider.Source. It uses url for a single book if that is set, and otherwise batch_url.
func (s *Source) Fetch(ctx context.Context, isbns []book.ISBN) (provider.Answers, error) {
	return s.client.Fetch(ctx, isbns, s.BatchSize(), func(ctx context.Context, isbns []book.ISBN) (provider.Answers, error) {
		if len(isbns) == 1 && s.settings.URL != "" {
			return s.fetchOne(ctx, isbns[0])
		}
		return s.fetchBatch(ctx, isbns)
	})
}

var (
	// serviceErrorWords matches errors from a router or a gateway, whose "not found" is not about a book.
	serviceErrorWords = regexp.MustCompile(`(?i)route\b|endpoint|maintenance|service|server|database|upstream|backend|application|deployment`)
	notFoundWords     = regexp.MustCompile(`(?i)not[ _-]?found|no such|no (?:results?|match|books?)|unknown (?:isbn|ean|book|product)`)
)

// saysNoSuchBook reports whether an error message means only that the book is unknown, and not that the API has failed.
func saysNoSuchBook(message string) bool {
	return notFoundWords.MatchString(message) && !serviceErrorWords.MatchString(message)
}

func (s *Source) fetchOne(ctx context.Context, isbn book.ISBN) (provider.Answers, error) {
	document, err := s.client.GetJSON(ctx, strings.ReplaceAll(s.settings.URL, "{isbn}", string(isbn)))
	statusErr := provider.AsStatusError(err)
	switch {
	case statusErr.Status == http.StatusNotFound && !statusErr.IsWebPage && !serviceErrorWords.MatchString(statusErr.Description()):
		return provider.Answers{}, nil
	case rejectsISBN(err):
		return provider.Answers{isbn: {Err: err}}, nil
	case err != nil:
		return nil, err
	}
	found, path := document, s.settings.Fields.Book
	if path != "" {
		found = document.Get(path)
	}
	// Accept a list only if json.fields.book is set. Otherwise an unexpected [] would be read as "no such book".
	if !found.IsObject() && (!found.IsArray() || path == "") {
		err := parse.WithKeys(lang.Error("jsonapi.no_book", "Path", path), document)
		return s.readAnswers(ctx, document, nil, []book.ISBN{isbn}, err)
	}
	return s.readAnswers(ctx, document, found.Array(), []book.ISBN{isbn}, nil)
}

// list requests address, and returns the whole reply and the items at json.fields.list.
func (s *Source) list(ctx context.Context, address string) (gjson.Result, []gjson.Result, error) {
	document, err := s.client.GetJSON(ctx, address)
	if err != nil {
		return document, nil, err
	}
	items, err := s.items(document)
	return document, items, err
}

func (s *Source) items(document gjson.Result) ([]gjson.Result, error) {
	list := document.Get(s.settings.Fields.List)
	if !list.IsArray() {
		return nil, cmp.Or(parse.ReportedError(document),
			parse.WithKeys(lang.Error("jsonapi.no_list", "Path", s.settings.Fields.List), document))
	}
	return list.Array(), nil
}

// readAnswers reads the items of a reply. If missingErr is set, or the reply is suspect, each book that is not among them
// gets an error instead of counting as unknown to the supplier.
func (s *Source) readAnswers(ctx context.Context, document gjson.Result, items []gjson.Result, asked []book.ISBN, missingErr error) (provider.Answers, error) {
	answers := provider.Answers{}
	for _, item := range items {
		isbns := parse.ISBNs(item.Get(s.settings.Fields.ISBN))
		if len(isbns) == 0 {
			missingErr = parse.WithKeys(lang.Error("jsonapi.no_isbn", "Path", s.settings.Fields.ISBN), item)
			continue
		}
		matches := provider.Intersect(asked, isbns)
		if len(matches) == 0 {
			missingErr = lang.Error("reply_error.other_book", "ISBN", isbns[0])
		}
		for _, isbn := range matches {
			found, err := s.readListing(ctx, item, isbn)
			answers.Add(isbn, provider.Answer{Book: found, Err: err})
		}
	}
	reported := parse.ReportedError(document)
	switch {
	case reported == nil, saysNoSuchBook(parse.ErrorMessage(document)):
		return answers.FailMissing(asked, missingErr), nil
	case len(answers) == 0:
		return nil, reported
	}
	return answers.FailMissing(asked, reported), nil
}

// Search implements provider.Searcher.
func (s *Source) Search(ctx context.Context, query string) ([]book.Book, error) {
	return s.client.Search(ctx, query, func(ctx context.Context, query string) ([]book.Book, error) {
		// Encode a space as %20, because {query} may be in the path, where + does not mean a space.
		escaped := strings.ReplaceAll(url.QueryEscape(query), "+", "%20")
		document, items, err := s.list(ctx, strings.ReplaceAll(s.settings.SearchURL, "{query}", escaped))
		if err == nil && len(items) == 0 && !saysNoSuchBook(parse.ErrorMessage(document)) {
			err = parse.ReportedError(document)
		}
		var books []book.Book
		for _, item := range items {
			if isbns := parse.ISBNs(item.Get(s.settings.Fields.ISBN)); len(isbns) > 0 {
				if found, err := s.readListing(ctx, item, isbns[0]); err == nil {
					books = append(books, found)
				}
			}
		}
		return books, err
	})
}
