package jsonapi

import (
	"cmp"
	"context"
	"slices"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/woocommerce"
	"shelftalker/lang"
)

// readListing is readBook, except that a product with variations from WooCommerce's Store API gets its best variation's
// offer.
func (s *Source) readListing(ctx context.Context, item gjson.Result, isbn book.ISBN) (book.Book, error) {
	found, err := s.readBook(item, isbn)
	if store, ok := woocommerce.StoreAPIAt(s.client, cmp.Or(s.settings.BatchURL, s.settings.URL)); ok && err == nil && woocommerce.HasChoices(item) {
		found.Offer, err = store.BestOffer(ctx, item, found)
	}
	return found, err
}

// readBook converts one item of a reply. A missing price or stock is left unknown, and an invalid one is an error.
func (s *Source) readBook(item gjson.Result, isbn book.ISBN) (book.Book, error) {
	paths := s.settings.Fields
	at := func(path string) gjson.Result { return field(item, path) }
	if !slices.ContainsFunc([]string{paths.Title, paths.Price, paths.Stock}, func(path string) bool { return at(path).Exists() }) {
		return book.Book{}, parse.WithKeys(lang.Error("jsonapi.no_fields"), item)
	}
	price, err := s.price(at(paths.Price), cmp.Or(parse.Scalar(at(paths.Currency)), s.currency))
	if err != nil {
		return book.Book{}, lang.Error("jsonapi.bad_price", "Price", at(paths.Price).Raw, "Path", paths.Price, "Cause", err)
	}
	stock, count, err := s.words.read(at(paths.Stock))
	if err != nil {
		return book.Book{}, lang.Error("jsonapi.bad_stock", "Stock", at(paths.Stock).Raw, "Path", paths.Stock, "Cause", err)
	}
	link := parse.WebURL(parse.Scalar(at(paths.URL)))
	if s.client.Secrets.InQueryOf(link) {
		link = "" // some APIs put the caller's key in their links, and visitors would see this one
	}
	return book.Book{
		ISBN: isbn,
		Details: parse.CleanDetails(book.Details{
			Title:       parse.Scalar(at(paths.Title)),
			Authors:     parse.Names(at(paths.Authors)),
			Description: parse.Scalar(at(paths.Description)),
			Publisher:   parse.Name(at(paths.Publisher)),
			Year:        parse.Year(at(paths.Year)),
			CoverURL:    parse.Scalar(at(paths.CoverURL)),
			Format:      parse.Name(at(paths.Format)),
			ReleaseDay:  parse.ReleaseDay(at(paths.ReleaseDate)),
		}),
		Offer: book.Offer{Price: price, Stock: stock, Count: count, URL: link},
	}, nil
}

func (s *Source) price(value gjson.Result, currency string) (book.Money, error) {
	switch text := parse.Scalar(value); {
	case value.Type == gjson.JSON, value.IsBool():
		return book.Money{}, lang.Error("jsonapi.price_type")
	case text == "":
		return book.Money{}, nil
	case s.settings.MinorUnits:
		return parse.MinorPrice(text, currency)
	case value.Type == gjson.Number:
		return parse.DecimalPrice(text, currency)
	default:
		return parse.Price(text, currency)
	}
}

// field returns the value at one of the paths in json.fields. An empty path leaves the value out.
func field(from gjson.Result, path string) gjson.Result {
	if path == "" {
		return gjson.Result{}
	}
	return from.Get(path)
}
