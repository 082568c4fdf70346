package bookapi

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"sync/atomic"
	"time"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/config"
)

// wooFields keeps replies small: a whole product carries every plugin's data.
const wooFields = "id,parent_id,type,status,name,permalink,description,short_description,images," +
	"sku,global_unique_id,price,manage_stock,stock_quantity,stock_status,backorders,purchasable,grouped_products,tax_status,tax_class"

// wooSearchVariables is how many products with variations get a price in one search. Each costs a request, and staff are waiting.
const wooSearchVariables = 4

// wooCommerce reads a shop's products through its REST API, version 3.
type wooCommerce struct {
	client       *client
	settings     config.WooCommerce
	isbnField    string // in a product and in the filter alike
	currency     *renewable[string]
	tax          *renewable[*wooTax]
	store        wooStore
	storeAddsTax atomic.Bool // the Store API has shown a higher price than was entered
	shopCurrency string
}

func newWooCommerce(settings config.Supplier, options Options) *wooCommerce {
	w := &wooCommerce{client: newClient(settings, options), settings: settings.WooCommerce, isbnField: "sku", shopCurrency: options.Currency}
	w.currency = newRenewable(options.Now, w.askCurrency)
	w.tax = newRenewable(options.Now, w.askTax)
	w.store = wooStore{w.client, w.settings.URL + "/wp-json" + wooStoreRoute}
	if w.settings.Match == config.MatchGTIN {
		w.isbnField = "global_unique_id"
	}
	return w
}

func (w *wooCommerce) Name() string { return config.SourceWooCommerce }

// BatchSize keeps an address, with two spellings of each ISBN, under the 2 KB that some hosts allow.
func (w *wooCommerce) BatchSize() int { return 40 }

func (w *wooCommerce) Fetch(ctx context.Context, isbns []book.ISBN) (Answers, error) {
	return w.client.fetch(ctx, isbns, w.BatchSize(), w.lookUp)
}

func (w *wooCommerce) lookUp(ctx context.Context, isbns []book.ISBN) (Answers, error) {
	var products []gjson.Result
	var doubt error
	query := url.Values{w.isbnField: {join(spellings(isbns), "", ",")}, "status": {"publish"}}
	err := wooPages(ctx, w.get, "products", query, func(page []gjson.Result) bool {
		before := len(products)
		for _, product := range page {
			if len(among(isbns, isbnsIn(product.Get(w.isbnField)))) > 0 {
				products = append(products, product)
			} else {
				doubt = fmt.Errorf("it ignored the filter on %s and listed other products; WooCommerce may be too old for woocommerce.match, or have SKUs switched off", w.isbnField)
			}
		}
		return doubt == nil || 2*(len(products)-before) > len(page) // the whole catalogue is not worth reading
	})
	if errors.Is(err, errTooManyPages) {
		doubt = err
	} else if err != nil {
		return nil, err
	}
	listings, err := w.listings(ctx, products, len(products))
	if err != nil {
		return nil, err
	}
	answers := Answers{}
	for _, listing := range listings {
		answers.add(listing.Book.ISBN, listing)
	}
	return answers.doubting(isbns, doubt), nil
}

func (w *wooCommerce) Search(ctx context.Context, query string) ([]book.Book, error) {
	return w.client.search(ctx, query, func(ctx context.Context, query string) ([]book.Book, error) {
		var products []gjson.Result
		err := wooPages(ctx, w.get, "products", url.Values{"search": {query}, "status": {"publish"}}, func(page []gjson.Result) bool {
			products = slices.DeleteFunc(page, func(product gjson.Result) bool { return len(isbnsIn(product.Get(w.isbnField))) == 0 })
			return false
		})
		if err != nil {
			return nil, err
		}
		listings, err := w.listings(ctx, products[:min(len(products), maxResults)], wooSearchVariables)
		return booksOf(listings), err
	})
}

// askCurrency is needed because a product does not say what its price is in.
func (w *wooCommerce) askCurrency(ctx context.Context) (string, time.Duration, error) {
	document, _, err := w.get(ctx, "data/currencies/current", url.Values{})
	if wooUnavailable(err) {
		return w.shopCurrency, time.Hour, nil // a key may read products and yet not the settings
	} else if err != nil {
		return "", 0, fmt.Errorf("asking for the shop's currency: %w", err)
	}
	code, _, err := currencyOf(scalar(document.Get("code")))
	return code, time.Hour, err
}
