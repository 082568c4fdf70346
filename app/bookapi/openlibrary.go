package bookapi

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"unicode/utf8"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/config"
)

// Open Library's allowance in calls a second, for callers without and with a contact address.
const (
	openLibraryAnonymous  = 1
	openLibraryIdentified = 3
)

const openLibraryMinQuery = 3 // characters

const openLibrarySearchFields = "key,title,subtitle,author_name,cover_i,isbn," +
	"editions,editions.key,editions.title,editions.subtitle,editions.isbn,editions.cover_i"

// openLibrary gives details only, and no descriptions: its batch call has none.
type openLibrary struct {
	client *client
	url    string
}

func newOpenLibrary(settings config.Supplier, options Options) *openLibrary {
	allowance := float64(openLibraryAnonymous)
	if contact := settings.OpenLibrary.Contact; contact != "" {
		allowance = openLibraryIdentified
		options.UserAgent += " (" + contact + ")"
	}
	settings.CallsPerSecond = min(settings.CallsPerSecond, allowance)
	return &openLibrary{newClient(settings, options), settings.OpenLibrary.URL}
}

func (o *openLibrary) Name() string { return config.SourceOpenLibrary }

func (o *openLibrary) BatchSize() int { return 50 }

func (o *openLibrary) Fetch(ctx context.Context, isbns []book.ISBN) (Answers, error) {
	return o.client.fetch(ctx, isbns, o.BatchSize(), o.lookUp)
}

// lookUp takes {} to mean that none of the books is known, which is how Open Library says so.
// It answers the same after a fault of its own, so details that are missing here must erase nothing.
func (o *openLibrary) lookUp(ctx context.Context, isbns []book.ISBN) (Answers, error) {
	document, err := o.get(ctx, "/api/books.json?format=json&jscmd=data&bibkeys="+join(isbns, "ISBN:", ","))
	if err != nil {
		return nil, err
	}
	if !document.IsObject() {
		return nil, errors.New("the reply is not an object with a key for each book")
	}
	if err := reportedError(document); err != nil {
		return nil, err
	}
	answers := Answers{}
	var stray error
	// The key is what counts: a record's own identifiers may lack the ISBN that found it.
	for key, record := range document.Map() {
		isbn, _ := book.ParseISBN(key) // an invalid one is among none
		if len(among(isbns, []book.ISBN{isbn})) == 0 {
			stray = fmt.Errorf("the reply is about something else, %q", key)
			continue
		}
		answers[isbn] = detailsAnswer(isbn, tidy(book.Details{
			Title:     fullTitle(record),
			Authors:   namesIn(record.Get("authors")),
			Publisher: nameIn(record.Get("publishers.0")),
			Year:      yearIn(record.Get("publish_date")),
			CoverURL:  openLibraryCover(cmp.Or(record.Get("cover.large").Str, record.Get("cover.medium").Str)),
		}))
	}
	return answers.doubting(isbns, stray), nil
}

// get explains a 403, which cannot be about a key: Open Library has none.
func (o *openLibrary) get(ctx context.Context, path string) (gjson.Result, error) {
	document, err := o.client.get(ctx, o.url+path)
	if refusal := refusalIn(err); refusal.status == http.StatusForbidden {
		err = refusal.because("it answered %s: Open Library or a firewall has blocked this server; set openlibrary.contact, and write to Open Library if it lasts")
	}
	return document, err
}

// openLibraryCover asks for a 404 in place of a blank image. The id -1 is a cover that was deleted.
func openLibraryCover(address string) string {
	switch {
	case address == "", strings.Contains(address, "/id/-1-"):
		return ""
	case strings.Contains(address, "?"):
		return address
	}
	return address + "?default=false"
}

func (o *openLibrary) Search(ctx context.Context, query string) ([]book.Book, error) {
	return o.client.search(ctx, query, func(ctx context.Context, query string) ([]book.Book, error) {
		// Open Library refuses both.
		if utf8.RuneCountInString(query) < openLibraryMinQuery {
			return nil, fmt.Errorf("%q is too short for Open Library, which needs at least %d characters; add the author's name", query, openLibraryMinQuery)
		} else if strings.EqualFold(query, "the") {
			return nil, fmt.Errorf("%q is too short and common for Open Library; add another word", query)
		}
		parameters := url.Values{"q": {query}, "fields": {openLibrarySearchFields}, "limit": {fmt.Sprint(maxResults)}}
		document, err := o.get(ctx, "/search.json?"+parameters.Encode())
		if err != nil {
			return nil, err
		}
		if !document.Get("docs").IsArray() {
			return nil, fmt.Errorf("the reply has no list of docs; %s", keysOf(document))
		}
		var books []book.Book
		for _, work := range document.Get("docs").Array() {
			if found, ok := openLibraryEdition(work); ok {
				books = append(books, found)
			}
		}
		return books, nil
	})
}

// openLibraryEdition picks the edition that best matched the search. Failing that it
// takes the work's first ISBN, which may be of any edition in any language.
func openLibraryEdition(work gjson.Result) (book.Book, bool) {
	for _, record := range []gjson.Result{work.Get("editions.docs.0"), work} {
		isbns := isbnsIn(record.Get("isbn"))
		if len(isbns) == 0 {
			continue
		}
		details := book.Details{Title: cmp.Or(fullTitle(record), fullTitle(work)), Authors: namesIn(work.Get("author_name"))}
		if id := record.Get("cover_i").Int(); id > 0 {
			details.CoverURL = openLibraryCover(fmt.Sprintf("https://covers.openlibrary.org/b/id/%d-L.jpg", id))
		}
		return book.Book{ISBN: isbns[0], Details: tidy(details)}, true
	}
	return book.Book{}, false
}
