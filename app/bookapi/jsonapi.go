package bookapi

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/config"
)

// jsonAPI reads any JSON API, by the paths in its settings.
type jsonAPI struct {
	client   *client
	settings config.JSONSupplier
	currency string
	words    stockWords
}

func newJSONAPI(settings config.Supplier, options Options) *jsonAPI {
	c := newClient(settings, options)
	for name, value := range settings.JSON.Headers {
		c.header.Set(name, value)
	}
	return &jsonAPI{c, settings.JSON, options.Currency, newStockWords(settings.JSON.StockWords)}
}

func (j *jsonAPI) Name() string { return config.SourceJSON }

func (j *jsonAPI) BatchSize() int {
	if j.settings.BatchURL == "" {
		return 1
	}
	return j.settings.BatchSize
}

func (j *jsonAPI) Fetch(ctx context.Context, isbns []book.ISBN) (Answers, error) {
	return j.client.fetch(ctx, isbns, j.BatchSize(), func(ctx context.Context, isbns []book.ISBN) (Answers, error) {
		if len(isbns) == 1 && j.settings.URL != "" {
			return j.fetchOne(ctx, isbns[0])
		}
		return j.fetchBatch(ctx, isbns)
	})
}

var (
	// aboutTheService matches the words of a router or a gateway, which say nothing about a book.
	aboutTheService = regexp.MustCompile(`(?i)route\b|endpoint|maintenance|service|server|database|upstream|backend|application|deployment`)
	notFound        = regexp.MustCompile(`(?i)not[ _-]?found|no such|no (?:results?|match|books?)|unknown (?:isbn|ean|book|product)`)
)

// saysNoSuchBook tells an API that calls an unknown book an error from one that has a fault.
func saysNoSuchBook(message string) bool {
	return notFound.MatchString(message) && !aboutTheService.MatchString(message)
}

func (j *jsonAPI) fetchOne(ctx context.Context, isbn book.ISBN) (Answers, error) {
	document, err := j.client.get(ctx, strings.ReplaceAll(j.settings.URL, "{isbn}", string(isbn)))
	refusal := refusalIn(err)
	switch {
	case refusal.status == http.StatusNotFound && !refusal.isPage && !aboutTheService.MatchString(refusal.words()):
		return Answers{}, nil
	case refusesISBN(err):
		return Answers{isbn: {Err: err}}, nil
	case err != nil:
		return nil, err
	}
	found, path := document, j.settings.Fields.Book
	if path != "" {
		found = document.Get(path)
	}
	// A list counts only where the settings expect one: an unexpected [] is not "no such book".
	if !found.IsObject() && (!found.IsArray() || path == "") {
		err := fmt.Errorf("the reply has no book at json.fields.book (%q); %s", path, keysOf(document))
		return j.answers(ctx, document, nil, []book.ISBN{isbn}, err)
	}
	return j.answers(ctx, document, found.Array(), []book.ISBN{isbn}, nil)
}

// list returns a reply, and the books in it.
func (j *jsonAPI) list(ctx context.Context, address string) (gjson.Result, []gjson.Result, error) {
	document, err := j.client.get(ctx, address)
	if err != nil {
		return document, nil, err
	}
	list := document.Get(j.settings.Fields.List)
	if !list.IsArray() {
		return document, nil, cmp.Or(reportedError(document),
			fmt.Errorf("the reply has no list at json.fields.list (%q); %s", j.settings.Fields.List, keysOf(document)))
	}
	return document, list.Array(), nil
}

// answers reads the items of a reply. A doubt is the error of each book that is not among them.
func (j *jsonAPI) answers(ctx context.Context, document gjson.Result, items []gjson.Result, asked []book.ISBN, doubt error) (Answers, error) {
	answers := Answers{}
	for _, item := range items {
		isbns := isbnsIn(item.Get(j.settings.Fields.ISBN))
		if len(isbns) == 0 {
			doubt = fmt.Errorf("a book in the reply has no valid ISBN at json.fields.isbn (%q); %s", j.settings.Fields.ISBN, keysOf(item))
			continue
		}
		matches := among(asked, isbns)
		if len(matches) == 0 {
			doubt = fmt.Errorf("the reply is about another book, %s", isbns[0])
		}
		for _, isbn := range matches {
			found, err := j.readListing(ctx, item, isbn)
			answers.add(isbn, Answer{Book: found, Err: err})
		}
	}
	reported := reportedError(document)
	switch {
	case reported == nil, saysNoSuchBook(explanation(document)):
		return answers.doubting(asked, doubt), nil
	case len(answers) == 0:
		return nil, reported
	}
	return answers.doubting(asked, reported), nil
}

func (j *jsonAPI) Search(ctx context.Context, query string) ([]book.Book, error) {
	return j.client.search(ctx, query, func(ctx context.Context, query string) ([]book.Book, error) {
		// %20 is a space in a path and in a query alike; + is one only in a query.
		escaped := strings.ReplaceAll(url.QueryEscape(query), "+", "%20")
		document, items, err := j.list(ctx, strings.ReplaceAll(j.settings.SearchURL, "{query}", escaped))
		if err == nil && len(items) == 0 && !saysNoSuchBook(explanation(document)) {
			err = reportedError(document)
		}
		var books []book.Book
		for _, item := range items {
			if isbns := isbnsIn(item.Get(j.settings.Fields.ISBN)); len(isbns) > 0 {
				if found, err := j.readListing(ctx, item, isbns[0]); err == nil {
					books = append(books, found)
				}
			}
		}
		return books, err
	})
}
