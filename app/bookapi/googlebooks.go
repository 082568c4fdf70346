package bookapi

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/config"
)

// googleBooks gives details only. Its prices are those of Google's own e-books, and are never read.
type googleBooks struct {
	client   *client
	settings config.GoogleBooks
}

func newGoogleBooks(settings config.Supplier, options Options) *googleBooks {
	return &googleBooks{newClient(settings, options), settings.GoogleBooks}
}

func (g *googleBooks) Name() string { return config.SourceGoogleBooks }

func (g *googleBooks) BatchSize() int { return 1 }

func (g *googleBooks) Fetch(ctx context.Context, isbns []book.ISBN) (Answers, error) {
	return g.client.fetch(ctx, isbns, g.BatchSize(), func(ctx context.Context, isbns []book.ISBN) (Answers, error) {
		return g.lookUp(ctx, isbns[0])
	})
}

// lookUp is a search, so it may find one book twice, another edition, or a volume that lists no ISBN at all.
func (g *googleBooks) lookUp(ctx context.Context, isbn book.ISBN) (Answers, error) {
	volumes, err := g.volumes(ctx, url.Values{"q": {"isbn:" + string(isbn)}})
	if refusal := refusalIn(err); refusal.body.Get("error.errors.0.location").Str == "q" {
		return Answers{isbn: {Err: err}}, nil // it objects to this ISBN
	} else if err != nil {
		return nil, err
	}
	var details book.Details
	var listed []book.ISBN
	for _, volume := range volumes {
		isbns := googleISBNs(volume)
		if slices.Contains(isbns, isbn) {
			details = details.Or(googleDetails(volume))
		}
		listed = append(listed, isbns...)
	}
	switch {
	case len(listed) == 0:
		return Answers{}, nil
	case !slices.Contains(listed, isbn):
		// Too common to count against the source as a whole.
		return Answers{isbn: {Err: fmt.Errorf("the reply is about another book, %s", listed[0])}}, nil
	}
	return Answers{isbn: detailsAnswer(isbn, details)}, nil
}

func (g *googleBooks) Search(ctx context.Context, query string) ([]book.Book, error) {
	return g.client.search(ctx, query, func(ctx context.Context, query string) ([]book.Book, error) {
		volumes, err := g.volumes(ctx, url.Values{"q": {query}, "printType": {"books"}, "maxResults": {fmt.Sprint(maxResults)}})
		var books []book.Book
		for _, volume := range volumes {
			if isbns := googleISBNs(volume); len(isbns) > 0 {
				books = append(books, book.Book{ISBN: isbns[0], Details: googleDetails(volume)})
			}
		}
		return books, err
	})
}

// volumes returns the volumeInfo of each hit.
func (g *googleBooks) volumes(ctx context.Context, query url.Values) ([]gjson.Result, error) {
	if g.settings.Key != "" {
		query.Set("key", g.settings.Key)
	}
	if g.settings.Country != "" {
		query.Set("country", g.settings.Country)
	}
	document, err := g.client.get(ctx, g.settings.URL+"/books/v1/volumes?"+query.Encode())
	if err != nil {
		return nil, g.explain(err)
	}
	if err := reportedError(document); err != nil {
		return nil, err
	}
	if !document.Get("items").IsArray() && scalar(document.Get("totalItems")) != "0" {
		return nil, fmt.Errorf("the reply has no list of items; %s", keysOf(document))
	}
	return document.Get("items.#.volumeInfo").Array(), nil
}

// explain allows for Google's statuses: a bad key is a 400, and a spent quota may be a 403.
func (g *googleBooks) explain(err error) error {
	if busy, ok := errors.AsType[*BusyError](err); ok && g.settings.Key == "" {
		return &BusyError{RetryAfter: busy.RetryAfter, Cause: busy.Cause + ": calls without a key have no quota, so set googlebooks.key"}
	}
	refusal := refusalIn(err)
	switch reason := refusal.body.Get("error.errors.0.reason").Str; {
	case strings.HasSuffix(reason, "Exceeded"):
		return &BusyError{Cause: fmt.Sprintf("it answered %d: the quota of googlebooks.key is used up", refusal.status)}
	case reason == "unknownLocation":
		return refusal.because("it answered %s: Google cannot tell which country this server is in; set googlebooks.country to the shop's two-letter code, such as GB")
	case reason == "accessNotConfigured":
		return refusal.because("it answered %s: the Books API is switched off; enable it in the Google Cloud console")
	case refusal.status == http.StatusBadRequest && (reason == "" || strings.Contains(strings.ToLower(refusal.text), "key")):
		return refusal.because("it answered %s: googlebooks.key is probably wrong")
	}
	return err
}

// googleISBNs passes over identifiers of type OTHER, whose digits may pass for an ISBN by chance.
func googleISBNs(volume gjson.Result) []book.ISBN {
	return isbnsIn(volume.Get(`industryIdentifiers.#(type%"ISBN*")#.identifier`))
}

func googleDetails(volume gjson.Result) book.Details {
	links := volume.Get("imageLinks")
	cover := cmp.Or(links.Get("medium").Str, links.Get("thumbnail").Str, links.Get("smallThumbnail").Str)
	return tidy(book.Details{
		Title:       fullTitle(volume),
		Authors:     namesIn(volume.Get("authors")),
		Description: scalar(volume.Get("description")),
		Publisher:   scalar(volume.Get("publisher")),
		Year:        yearIn(volume.Get("publishedDate")),
		// Google gives plain HTTP, and draws a curled corner on the image unless told not to.
		CoverURL: strings.NewReplacer("http://books.google.", "https://books.google.", "&edge=curl", "").Replace(cover),
	})
}
