package bookapi

import (
	"context"
	"encoding/base64"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"time"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/config"
)

// wooFields keeps replies small: a whole product carries every plugin's data.
const wooFields = "id,parent_id,type,status,name,permalink,description,short_description,images," +
	"sku,global_unique_id,price,manage_stock,stock_quantity,stock_status,backorders"

// wooCommerce reads a shop's products through its REST API, version 3.
type wooCommerce struct {
	client       *client
	settings     config.WooCommerce
	isbnField    string // in a product and in the filter alike
	currency     *renewable
	shopCurrency string
}

func newWooCommerce(settings config.Supplier, options Options) *wooCommerce {
	w := &wooCommerce{client: newClient(settings, options), settings: settings.WooCommerce, isbnField: "sku", shopCurrency: options.Currency}
	w.currency = newRenewable(options.Now, w.askCurrency)
	if w.settings.Match == config.MatchGTIN {
		w.isbnField = "global_unique_id"
	}
	if !w.settings.KeyInQuery {
		w.client.header.Set("Authorization", "Basic "+base64.StdEncoding.EncodeToString([]byte(w.settings.Key+":"+w.settings.Secret)))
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
	var stray error
	for page, more := 1, true; more && stray == nil; page++ {
		if page > maxPages {
			return nil, fmt.Errorf("the products run to more than %d pages", maxPages)
		}
		listed, pages, err := w.products(ctx, url.Values{
			w.isbnField: {join(spellings(isbns), "", ",")}, "status": {"publish"}, "page": {strconv.Itoa(page)},
		})
		if err != nil {
			return nil, err
		}
		for _, product := range listed {
			if len(among(isbns, isbnsIn(product.Get(w.isbnField)))) > 0 {
				products = append(products, product)
			} else {
				stray = fmt.Errorf("it ignored the filter on %s and listed other products; WooCommerce may be too old for woocommerce.match, or have SKUs switched off", w.isbnField)
			}
		}
		more = page < pages
	}
	listings, err := w.listings(ctx, products)
	if err != nil {
		return nil, err
	}
	answers := Answers{}
	for _, listing := range listings {
		answers.add(listing.Book.ISBN, listing)
	}
	return answers.doubting(isbns, stray)
}

func (w *wooCommerce) Search(ctx context.Context, query string) ([]book.Book, error) {
	return w.client.search(ctx, query, func(ctx context.Context, query string) ([]book.Book, error) {
		products, _, err := w.products(ctx, url.Values{"search": {query}, "status": {"publish"}})
		if err != nil {
			return nil, err
		}
		listings, err := w.listings(ctx, slices.DeleteFunc(products, func(product gjson.Result) bool {
			return len(isbnsIn(product.Get(w.isbnField))) == 0
		}))
		return booksOf(listings), err
	})
}

// products returns one page, and the number of pages.
func (w *wooCommerce) products(ctx context.Context, query url.Values) ([]gjson.Result, int, error) {
	query.Set("per_page", "100")
	query.Set("_fields", wooFields)
	document, header, err := w.get(ctx, "products", query)
	switch {
	case hasStatus(err, http.StatusUnauthorized) && !w.settings.KeyInQuery:
		return nil, 0, fmt.Errorf("%w; if the key is right, the web host may be dropping it: set woocommerce.key_in_query", err)
	case hasStatus(err, http.StatusNotFound):
		return nil, 0, fmt.Errorf("%w, or WordPress's permalinks are set to Plain", err)
	case err != nil:
		return nil, 0, err
	case !document.IsArray():
		return nil, 0, fmt.Errorf("the reply is not a list of products; %s", keysOf(document))
	}
	pages, _ := strconv.Atoi(header.Get("X-WP-TotalPages")) // with no header, there is no next page
	return document.Array(), pages, nil
}

// askCurrency is needed because a product does not say what its price is in.
func (w *wooCommerce) askCurrency(ctx context.Context) (string, time.Duration, error) {
	document, _, err := w.get(ctx, "data/currencies/current", url.Values{})
	if hasStatus(err, http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound) {
		return w.shopCurrency, time.Hour, nil // a key may read products and yet not the settings
	} else if err != nil {
		return "", 0, fmt.Errorf("asking for the shop's currency: %w", err)
	}
	code, _, err := currencyOf(scalar(document.Get("code")))
	return code, time.Hour, err
}

func (w *wooCommerce) get(ctx context.Context, route string, query url.Values) (gjson.Result, http.Header, error) {
	if w.settings.KeyInQuery {
		query.Set("consumer_key", w.settings.Key)
		query.Set("consumer_secret", w.settings.Secret)
	}
	return w.client.call(ctx, request{method: http.MethodGet, url: w.settings.URL + "/wp-json/wc/v3/" + route + "?" + query.Encode()})
}
