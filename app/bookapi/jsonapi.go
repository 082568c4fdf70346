package bookapi

import (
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
	if hasStatus(err, http.StatusNotFound) {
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

func (j *jsonAPI) read(item gjson.Result, isbn book.ISBN) (book.Book, error) {
	paths := j.settings.Fields
	at := func(path string) gjson.Result {
		if path == "" {
			return gjson.Result{}
		}
		return item.Get(path)
	}
	if !slices.ContainsFunc([]string{paths.Title, paths.Price, paths.Stock}, func(path string) bool { return at(path).Exists() }) {
		return book.Book{}, fmt.Errorf("the book has no title, price or stock where json.fields says; %s", keysOf(item))
	}
	price, err := j.price(at(paths.Price), scalar(at(paths.Currency)))
	if err != nil {
		return book.Book{}, fmt.Errorf("the price %s at json.fields.price (%q) is refused: %w", at(paths.Price).Raw, paths.Price, err)
	}
	stock, count, err := j.words.read(at(paths.Stock))
	if err != nil {
		return book.Book{}, fmt.Errorf("the stock %s at json.fields.stock (%q) is refused: %w", at(paths.Stock).Raw, paths.Stock, err)
	}
	return book.Book{
		ISBN: isbn,
		Details: tidy(book.Details{
			Title:       scalar(at(paths.Title)),
			Authors:     namesIn(at(paths.Authors)),
			Description: scalar(at(paths.Description)),
			Publisher:   nameIn(at(paths.Publisher)),
			Year:        yearIn(at(paths.Year)),
			CoverURL:    scalar(at(paths.CoverURL)),
		}),
		Offer: book.Offer{Price: price, Stock: stock, Count: count, URL: webAddress(scalar(at(paths.URL)))},
	}, nil
}

func (j *jsonAPI) price(value gjson.Result, currency string) (book.Money, error) {
	if currency == "" {
		currency = j.currency
	}
	switch text := scalar(value); {
	case value.Type == gjson.JSON, value.IsBool():
		return book.Money{}, errors.New("it is not a number or a text")
	case text == "":
		return book.Money{}, nil
	case j.settings.MinorUnits:
		return minorPrice(text, currency)
	case value.Type == gjson.Number:
		return decimalPrice(text, currency)
	default:
		return ParsePrice(text, currency)
	}
}
