// Package googlebooks reads book details from the Google Books API. Start at source.lookUp.
package googlebooks

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// source never reads Google's prices, which are those of its own e-books.
type source struct {
	client   *provider.Client
	settings Settings
}

func newProvider(settings Settings, options provider.Options) provider.Provider {
	s := &source{provider.NewClient(options), settings}
	return provider.Provider{Source: s, Search: s, URLs: []string{s.settings.URL}}
}

func (s *source) Name() string { return "googlebooks" }

func (s *source) BatchSize() int { return 1 }

func (s *source) Fetch(ctx context.Context, isbns []book.ISBN) (provider.Answers, error) {
	return s.client.Fetch(ctx, isbns, s.BatchSize(), func(ctx context.Context, isbns []book.ISBN) (provider.Answers, error) {
		return s.lookUp(ctx, isbns[0])
	})
}

// lookUp uses Google's search, which may return the same book twice, another edition, or a volume with no ISBN.
func (s *source) lookUp(ctx context.Context, isbn book.ISBN) (provider.Answers, error) {
	volumes, err := s.volumes(ctx, url.Values{"q": {"isbn:" + string(isbn)}})
	if statusErr := provider.AsStatusError(err); statusErr.Body.Get("error.errors.0.location").Str == "q" {
		return provider.Answers{isbn: {Err: err}}, nil // Google rejected this ISBN
	} else if err != nil {
		return nil, err
	}
	var details book.Details
	var listed []book.ISBN
	for _, volume := range volumes {
		isbns := volumeISBNs(volume)
		if slices.Contains(isbns, isbn) {
			details = details.Or(volumeDetails(volume))
		}
		listed = append(listed, isbns...)
	}
	switch {
	case len(listed) == 0:
		return provider.Answers{}, nil
	case !slices.Contains(listed, isbn):
		// This is common, so it fails only this book and not the whole call.
		return provider.Answers{isbn: {Err: lang.Error("reply_error.other_book", "ISBN", listed[0])}}, nil
	}
	return provider.Answers{isbn: provider.DetailsAnswer(isbn, details)}, nil
}

func (s *source) Search(ctx context.Context, query string) ([]book.Book, error) {
	return s.client.Search(ctx, query, func(ctx context.Context, query string) ([]book.Book, error) {
		volumes, err := s.volumes(ctx, url.Values{"q": {query}, "printType": {"books"}, "maxResults": {fmt.Sprint(provider.MaxResults)}})
		var books []book.Book
		for _, volume := range volumes {
			if isbns := volumeISBNs(volume); len(isbns) > 0 {
				books = append(books, book.Book{ISBN: isbns[0], Details: volumeDetails(volume)})
			}
		}
		return books, err
	})
}

// volumes returns the volumeInfo of each hit.
func (s *source) volumes(ctx context.Context, query url.Values) ([]gjson.Result, error) {
	if s.settings.Key != "" {
		query.Set("key", s.settings.Key)
	}
	if s.settings.Country != "" {
		query.Set("country", s.settings.Country)
	}
	document, err := s.client.GetJSON(ctx, s.settings.URL+"/books/v1/volumes?"+query.Encode())
	if err != nil {
		return nil, s.explainError(err)
	}
	if err := parse.ReportedError(document); err != nil {
		return nil, err
	}
	if !document.Get("items").IsArray() && parse.Scalar(document.Get("totalItems")) != "0" {
		return nil, parse.WithKeys(lang.Error("reply_error.no_list", "Key", "items"), document)
	}
	return document.Get("items.#.volumeInfo").Array(), nil
}

// explainError corrects for Google's unusual statuses: a bad key gives a 400, and a used-up quota may give a 403.
func (s *source) explainError(err error) error {
	if busy, ok := errors.AsType[*provider.BusyError](err); ok && s.settings.Key == "" {
		return provider.NewBusyError(busy.RetryAfter, lang.M("googlebooks.no_key", "Cause", busy))
	}
	statusErr := provider.AsStatusError(err)
	switch reason := statusErr.Body.Get("error.errors.0.reason").Str; {
	case strings.HasSuffix(reason, "Exceeded"):
		return provider.NewBusyError(0, lang.M("googlebooks.quota_used", "Status", strconv.Itoa(statusErr.Status)))
	case reason == "unknownLocation":
		return statusErr.WithMessage(lang.M("googlebooks.unknown_country", "Status", statusErr.Summary))
	case reason == "accessNotConfigured":
		return statusErr.WithMessage(lang.M("googlebooks.api_disabled", "Status", statusErr.Summary))
	case statusErr.Status == http.StatusBadRequest && (reason == "" || strings.Contains(strings.ToLower(statusErr.Text), "key")):
		return statusErr.WithMessage(lang.M("googlebooks.bad_key", "Status", statusErr.Summary))
	}
	return err
}

// volumeISBNs skips identifiers of type OTHER, whose digits may be a valid ISBN by chance.
func volumeISBNs(volume gjson.Result) []book.ISBN {
	return parse.ISBNs(volume.Get(`industryIdentifiers.#(type%"ISBN*")#.identifier`))
}

func volumeDetails(volume gjson.Result) book.Details {
	links := volume.Get("imageLinks")
	cover := cmp.Or(links.Get("medium").Str, links.Get("thumbnail").Str, links.Get("smallThumbnail").Str)
	return parse.CleanDetails(book.Details{
		Title:       parse.FullTitle(volume),
		Authors:     parse.Names(volume.Get("authors")),
		Description: parse.Scalar(volume.Get("description")),
		Publisher:   parse.Scalar(volume.Get("publisher")),
		Year:        parse.Year(volume.Get("publishedDate")),
		ReleaseDay:  parse.ReleaseDay(volume.Get("publishedDate")),
		// Google's links use plain HTTP, and edge=curl draws a curled corner on the image.
		CoverURL: strings.NewReplacer("http://books.google.", "https://books.google.", "&edge=curl", "").Replace(cover),
	})
}
