package bookapi

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
)

// readListing is read, except that a WooCommerce product with variations gets the offer of the best of them.
func (j *jsonAPI) readListing(ctx context.Context, item gjson.Result, isbn book.ISBN) (book.Book, error) {
	found, err := j.read(item, isbn)
	if store, ok := wooStoreAt(j.client, cmp.Or(j.settings.BatchURL, j.settings.URL)); ok && err == nil && wooHasChoices(item) {
		found.Offer, err = store.bestOffer(ctx, item, found)
	}
	return found, err
}

// read makes a book of one item in a reply. A price or stock that is absent is unknown; one that is nonsense is an error.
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
	price, err := j.price(at(paths.Price), cmp.Or(scalar(at(paths.Currency)), j.currency))
	if err != nil {
		return book.Book{}, fmt.Errorf("the price %s at json.fields.price (%q) is refused: %w", at(paths.Price).Raw, paths.Price, err)
	}
	stock, count, err := j.words.read(at(paths.Stock))
	if err != nil {
		return book.Book{}, fmt.Errorf("the stock %s at json.fields.stock (%q) is refused: %w", at(paths.Stock).Raw, paths.Stock, err)
	}
	link := webAddress(scalar(at(paths.URL)))
	if j.client.secrets.inQueryOf(link) {
		link = "" // some APIs sign their links with the caller's key, and this one is shown to visitors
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
		Offer: book.Offer{Price: price, Stock: stock, Count: count, URL: link},
	}, nil
}

func (j *jsonAPI) price(value gjson.Result, currency string) (book.Money, error) {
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
