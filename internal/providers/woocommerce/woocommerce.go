// Package woocommerce reads offers (price and stock) and details from a WooCommerce shop, and parses its change notices
// (webhooks). It uses the REST API, which needs a key, and falls back to the public Store API for what the key may not read.
// Start at source.lookUp; choices.go finds a product's listings, and pricing.go works out what a customer pays.
package woocommerce

import (
	"context"
	"errors"
	"net/url"
	"slices"
	"sync/atomic"
	"time"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// productFields are the fields that are requested. A whole product is large, because it includes every plugin's data.
const productFields = "id,parent_id,type,status,name,permalink,description,short_description,images," +
	"sku,global_unique_id,price,manage_stock,stock_quantity,stock_status,backorders,purchasable,grouped_products,tax_status,tax_class," +
	"virtual,categories,attributes,date_modified_gmt"

// maxPricedInSearch is how many products with variations get a price in one search. Each needs another request, which slows
// the search.
const maxPricedInSearch = 4

// source reads a shop's products through its REST API, version 3.
type source struct {
	client       *provider.Client
	settings     Settings
	isbnField    string // the name of the product field, and of the filter, that holds the ISBN
	otherField   string // the GTIN if that is the SKU, and the other way round
	currency     *provider.Cache[string]
	tax          *provider.Cache[*taxRules]
	store        StoreAPI
	storeAddsTax atomic.Bool // the Store API has shown a higher price than was entered
	shopCurrency string
}

func newProvider(settings Settings, options provider.Options) provider.Provider {
	s := &source{client: provider.NewClient(options), settings: settings, isbnField: "sku", otherField: "global_unique_id", shopCurrency: options.Currency}
	s.currency = provider.NewCache(options.Now, s.fetchCurrency)
	s.tax = provider.NewCache(options.Now, s.fetchTaxRules)
	s.store = StoreAPI{s.client, s.settings.URL + "/wp-json" + storeRoute}
	if s.settings.Match == provider.MatchGTIN {
		s.isbnField, s.otherField = s.otherField, s.isbnField
	}
	pager := s.client.Pager(s.page)
	return provider.Provider{Source: s, Search: s, Notices: noticeReader, List: pager, Changes: pager, URLs: []string{s.settings.URL}}
}

func (s *source) Name() string { return "woocommerce" }

// BatchSize keeps the URL, with two forms of each ISBN, under the 2 KB that some web hosts allow.
func (s *source) BatchSize() int { return 40 }

func (s *source) Fetch(ctx context.Context, isbns []book.ISBN) (provider.Answers, error) {
	return s.client.Fetch(ctx, isbns, s.BatchSize(), s.lookUp)
}

func (s *source) lookUp(ctx context.Context, isbns []book.ISBN) (provider.Answers, error) {
	var products []gjson.Result
	var missingErr error
	query := url.Values{s.isbnField: {provider.Join(provider.ISBNForms(isbns), "", ",")}, "status": {"publish"}}
	err := eachPage(ctx, s.get, "products", query, func(page []gjson.Result) bool {
		before := len(products)
		for _, product := range page {
			if len(provider.Intersect(isbns, parse.ISBNs(product.Get(s.isbnField)))) > 0 {
				products = append(products, product)
			} else {
				missingErr = lang.Error("woocommerce.filter_ignored", "Field", s.isbnField)
			}
		}
		return missingErr == nil || 2*(len(products)-before) > len(page) // if most are unrelated, stop before reading the whole catalogue
	})
	if errors.Is(err, errTooManyPages) {
		return provider.FailAll(isbns, err), nil
	} else if err != nil {
		return nil, err
	}
	listings, err := s.listings(ctx, products, len(products))
	if err != nil {
		return nil, err
	}
	return listings.Answers().FailMissing(isbns, missingErr), nil
}

func (s *source) Search(ctx context.Context, query string) ([]book.Book, error) {
	return s.client.Search(ctx, query, func(ctx context.Context, query string) ([]book.Book, error) {
		var products []gjson.Result
		err := eachPage(ctx, s.get, "products", url.Values{"search": {query}, "status": {"publish"}}, func(page []gjson.Result) bool {
			products = slices.DeleteFunc(page, func(product gjson.Result) bool { return len(parse.ISBNs(product.Get(s.isbnField))) == 0 })
			return false
		})
		if err != nil {
			return nil, err
		}
		listings, err := s.listings(ctx, products[:min(len(products), provider.MaxResults)], maxPricedInSearch)
		return listings.Books(), err
	})
}

// fetchCurrency returns the shop's currency and how long to cache it. A product's price does not name its currency.
func (s *source) fetchCurrency(ctx context.Context, _ string) (string, time.Duration, error) {
	document, _, err := s.get(ctx, "data/currencies/current", url.Values{})
	if isUnavailable(err) {
		return s.shopCurrency, time.Hour, nil // a key may be allowed to read products but not settings
	} else if err != nil {
		return "", 0, lang.Error("woocommerce.currency_failed", "Cause", err)
	}
	code, _, err := parse.Currency(parse.Scalar(document.Get("code")))
	return code, time.Hour, err
}
