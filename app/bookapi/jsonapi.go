package bookapi

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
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
		items, err := j.list(ctx, strings.ReplaceAll(j.settings.BatchURL, "{isbns}", join(isbns, "", ",")))
		if err != nil {
			return nil, err
		}
		return j.answers(items, isbns)
	})
}

func (j *jsonAPI) fetchOne(ctx context.Context, isbn book.ISBN) (Answers, error) {
	document, err := j.client.get(ctx, strings.ReplaceAll(j.settings.URL, "{isbn}", string(isbn)))
	if refusal, ok := errors.AsType[*statusError](err); ok && refusal.status == http.StatusNotFound && !refusal.isPage {
		return Answers{}, nil
	} else if err != nil {
		return nil, err
	}
	found, path := document, j.settings.Fields.Book
	if path != "" {
		found = document.Get(path)
	}
	// A list counts only where the settings expect one: an unexpected [] is not "no such book".
	if !found.IsObject() && (!found.IsArray() || path == "") {
		return nil, fmt.Errorf("the reply has no book at json.fields.book (%q); %s", path, keysOf(document))
	}
	return j.answers(found.Array(), []book.ISBN{isbn})
}

func (j *jsonAPI) list(ctx context.Context, address string) ([]gjson.Result, error) {
	document, err := j.client.get(ctx, address)
	if err != nil {
		return nil, err
	}
	list := document.Get(j.settings.Fields.List)
	if !list.IsArray() {
		return nil, fmt.Errorf("the reply has no list at json.fields.list (%q); %s", j.settings.Fields.List, keysOf(document))
	}
	return list.Array(), nil
}

func (j *jsonAPI) answers(items []gjson.Result, asked []book.ISBN) (Answers, error) {
	answers := Answers{}
	var stray error
	for _, item := range items {
		isbns := isbnsIn(item.Get(j.settings.Fields.ISBN))
		if len(isbns) == 0 {
			stray = fmt.Errorf("a book in the reply has no valid ISBN at json.fields.isbn (%q); %s", j.settings.Fields.ISBN, keysOf(item))
			continue
		}
		matches := among(asked, isbns)
		if len(matches) == 0 {
			stray = fmt.Errorf("the reply is about another book, %s", isbns[0])
		}
		for _, isbn := range matches {
			found, err := j.read(item, isbn)
			answers.add(isbn, Answer{Book: found, Err: err})
		}
	}
	return answers.doubting(asked, stray)
}

func (j *jsonAPI) Search(ctx context.Context, query string) ([]book.Book, error) {
	return j.client.search(ctx, query, func(ctx context.Context, query string) ([]book.Book, error) {
		// %20 is a space in a path and in a query alike; + is one only in a query.
		escaped := strings.ReplaceAll(url.QueryEscape(query), "+", "%20")
		items, err := j.list(ctx, strings.ReplaceAll(j.settings.SearchURL, "{query}", escaped))
		var books []book.Book
		for _, item := range items {
			if isbns := isbnsIn(item.Get(j.settings.Fields.ISBN)); len(isbns) > 0 {
				if found, err := j.read(item, isbns[0]); err == nil {
					books = append(books, found)
				}
			}
		}
		return books, err
	})
}
