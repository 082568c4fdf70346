// Package openlibrary reads book details from Open Library. Start at source.lookUp.
package openlibrary

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"unicode/utf8"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// Open Library's rate limits, in calls a second, for callers without and with a contact address.
const (
	anonymousRate  = 1
	identifiedRate = 3
)

const minQueryLength = 3 // characters

const searchFields = "key,title,subtitle,author_name,cover_i,isbn," +
	"editions,editions.key,editions.title,editions.subtitle,editions.isbn,editions.cover_i"

// source gives no descriptions or formats, because Open Library's batch call has none.
type source struct {
	client *provider.Client
	url    string
}

func newProvider(settings Settings, options provider.Options) provider.Provider {
	limit := float64(anonymousRate)
	if contact := settings.Contact; contact != "" {
		limit = identifiedRate
		options.UserAgent += " (" + contact + ")"
	}
	s := &source{provider.NewClient(options), settings.URL}
	s.client.Limiter.Lower(limit)
	return provider.Provider{Source: s, Search: s, URLs: []string{s.url}}
}

func (s *source) Name() string { return "openlibrary" }

func (s *source) BatchSize() int { return 50 }

func (s *source) Fetch(ctx context.Context, isbns []book.ISBN) (provider.Answers, error) {
	return s.client.Fetch(ctx, isbns, s.BatchSize(), s.lookUp)
}

// lookUp treats {} as "none of these books is known". Open Library also sends {} after an internal error, so callers must
// not erase stored details because a book is missing here.
func (s *source) lookUp(ctx context.Context, isbns []book.ISBN) (provider.Answers, error) {
	document, err := s.get(ctx, "/api/books.json?format=json&jscmd=data&bibkeys="+provider.Join(isbns, "ISBN:", ","))
	if err != nil {
		return nil, err
	}
	if !document.IsObject() {
		return nil, lang.Error("openlibrary.not_an_object")
	}
	if err := parse.ReportedError(document); err != nil {
		return nil, err
	}
	answers := provider.Answers{}
	var missingErr error
	// Match by the key, because a record's own identifiers may not include the ISBN that found it.
	for key, record := range document.Map() {
		isbn, _ := book.ParseISBN(key) // an invalid key matches none of isbns
		if len(provider.Intersect(isbns, []book.ISBN{isbn})) == 0 {
			missingErr = lang.Error("openlibrary.other_record", "Key", key)
			continue
		}
		answers[isbn] = provider.DetailsAnswer(isbn, parse.CleanDetails(book.Details{
			Title:      parse.FullTitle(record),
			Authors:    parse.Names(record.Get("authors")),
			Publisher:  parse.Name(record.Get("publishers.0")),
			Year:       parse.Year(record.Get("publish_date")),
			ReleaseDay: releaseDay(record),
			CoverURL:   coverURL(cmp.Or(record.Get("cover.large").Str, record.Get("cover.medium").Str)),
		}))
	}
	return answers.FailMissing(isbns, missingErr), nil
}

// releaseDay distrusts the first of a month, which is how many imported records write a date that has no day.
func releaseDay(record gjson.Result) string {
	day := parse.ReleaseDay(record.Get("publish_date"))
	if strings.HasSuffix(day, "-01") {
		return ""
	}
	return day
}

// get calls the API. A 403 gets its own message, because the usual one blames the key and Open Library uses none.
func (s *source) get(ctx context.Context, path string) (gjson.Result, error) {
	document, err := s.client.GetJSON(ctx, s.url+path)
	if statusErr := provider.AsStatusError(err); statusErr.Status == http.StatusForbidden {
		err = statusErr.WithMessage(lang.M("openlibrary.blocked", "Status", statusErr.Summary))
	}
	return document, err
}

// coverURL adds default=false, so that a missing cover gives a 404 instead of a blank image. The id -1 means a deleted
// cover.
func coverURL(address string) string {
	switch {
	case address == "", strings.Contains(address, "/id/-1-"):
		return ""
	case strings.Contains(address, "?"):
		return address
	}
	return address + "?default=false"
}

func (s *source) Search(ctx context.Context, query string) ([]book.Book, error) {
	return s.client.Search(ctx, query, func(ctx context.Context, query string) ([]book.Book, error) {
		// Open Library rejects these two kinds of query, so explain that without calling it.
		if utf8.RuneCountInString(query) < minQueryLength {
			return nil, lang.Error("openlibrary.query_too_short", "Query", query, "Minimum", minQueryLength)
		} else if strings.EqualFold(query, "the") {
			return nil, lang.Error("openlibrary.query_too_common", "Query", query)
		}
		parameters := url.Values{"q": {query}, "fields": {searchFields}, "limit": {fmt.Sprint(provider.MaxResults)}}
		document, err := s.get(ctx, "/search.json?"+parameters.Encode())
		if err != nil {
			return nil, err
		}
		if !document.Get("docs").IsArray() {
			return nil, parse.WithKeys(lang.Error("reply_error.no_list", "Key", "docs"), document)
		}
		var books []book.Book
		for _, work := range document.Get("docs").Array() {
			if found, ok := bestEdition(work); ok {
				books = append(books, found)
			}
		}
		return books, nil
	})
}

// bestEdition returns the edition that best matched the search. If that has no ISBN, it uses the work's first ISBN, which
// may be of any edition in any language.
func bestEdition(work gjson.Result) (book.Book, bool) {
	for _, record := range []gjson.Result{work.Get("editions.docs.0"), work} {
		isbns := parse.ISBNs(record.Get("isbn"))
		if len(isbns) == 0 {
			continue
		}
		details := book.Details{Title: cmp.Or(parse.FullTitle(record), parse.FullTitle(work)), Authors: parse.Names(work.Get("author_name"))}
		if id := record.Get("cover_i").Int(); id > 0 {
			details.CoverURL = coverURL(fmt.Sprintf("https://covers.openlibrary.org/b/id/%d-L.jpg", id))
		}
		return book.Book{ISBN: isbns[0], Details: parse.CleanDetails(details)}, true
	}
	return book.Book{}, false
}
