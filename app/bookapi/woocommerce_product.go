package bookapi

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
)

// listings reads those of some products that are published. Each must have an ISBN.
// Of those with variations or members, only the first maxVariable get an offer.
func (w *wooCommerce) listings(ctx context.Context, products []gjson.Result, maxVariable int) ([]Answer, error) {
	if len(products) == 0 {
		return nil, nil
	}
	currency, err := w.currency.get(ctx, "")
	if err != nil {
		return nil, err
	}
	products = slices.DeleteFunc(products, wooHidden)
	tax := &wooTax{}
	if slices.ContainsFunc(products, func(product gjson.Result) bool { return wooTaxable(product, gjson.Result{}) }) {
		if tax, err = w.tax.get(ctx, nil); err != nil {
			return nil, err
		}
	}
	pricing := wooPricing{shop: w, currency: currency, tax: tax, shown: map[string]Answer{}}
	pricing.learnShownPrices(ctx, slices.DeleteFunc(slices.Clone(products), wooHasChoices))
	parents, parentsErr := w.parents(ctx, products)
	var listings []Answer
	for _, product := range products {
		parent := parents[scalar(product.Get("parent_id"))]
		if wooHidden(parent) {
			continue
		}
		isbn := isbnsIn(product.Get(w.isbnField))[0]
		var listing Answer
		if !wooHasChoices(product) || maxVariable > 0 {
			listing = pricing.answer(ctx, isbn, product, parent)
		}
		if wooHasChoices(product) {
			maxVariable--
		}
		listing.Book.ISBN, listing.Book.Details = isbn, wooDetails(product, parent)
		listing.Book.URL = webAddress(scalar(product.Get("permalink")))
		if parentsErr != nil && wooIsVariation(product) {
			listing.Err = fmt.Errorf("asking for the variation's product: %w", parentsErr)
		}
		listings = append(listings, listing)
	}
	return listings, nil
}

// parents fetches the products that variations belong to. A variation
// has little text of its own, and still says "publish" when its parent is a draft.
func (w *wooCommerce) parents(ctx context.Context, products []gjson.Result) (map[string]gjson.Result, error) {
	var ids []string
	for _, product := range products {
		if wooIsVariation(product) && product.Get("parent_id").Int() > 0 {
			ids = append(ids, scalar(product.Get("parent_id")))
		}
	}
	listed, err := wooByID(ctx, w.get, "products", url.Values{"status": {"any"}}, ids)
	parents := map[string]gjson.Result{}
	for _, parent := range listed {
		parents[wooID(parent)] = parent
	}
	return parents, err
}

func wooID(product gjson.Result) string { return scalar(product.Get("id")) }

func wooIsVariation(product gjson.Result) bool {
	return strings.HasSuffix(product.Get("type").Str, "variation")
}

func wooHidden(product gjson.Result) bool {
	status := product.Get("status").Str
	return status != "" && status != "publish"
}

// shortcode matches [gallery], [vc_row width="1"] and [/vc_row], but not "[sic]" or "[Book 1]".
var shortcode = regexp.MustCompile(`\[(?:/[a-z][\w-]*|[a-z]+[_-][\w-]*[^\]]*|[a-z]+ [^\]]*=[^\]]*|gallery|embed)\]`)

func wooDetails(product, parent gjson.Result) book.Details {
	text := func(from gjson.Result, key string) string { return scalar(from.Get(key)) }
	return tidy(book.Details{
		Title: cmp.Or(text(parent, "name"), text(product, "name")),
		Description: shortcode.ReplaceAllString(cmp.Or(
			text(parent, "description"), text(product, "description"), text(parent, "short_description"), text(product, "short_description"),
		), ""),
		CoverURL: cmp.Or(text(product, "images.0.src"), text(parent, "images.0.src")),
	})
}

func wooOffer(product gjson.Result, currency string) (book.Offer, error) {
	price, status := product.Get("price"), product.Get("stock_status")
	if !price.Exists() && !status.Exists() {
		return book.Offer{}, errors.New("the product has neither price nor stock_status")
	}
	var offer book.Offer
	if text := scalar(price); text != "" {
		var err error
		if offer.Price, err = decimalPrice(text, currency); err != nil {
			return book.Offer{}, fmt.Errorf("the price %s is refused: %w", price.Raw, err)
		}
	}
	offer.Stock, offer.Count = wooStock(product)
	return offer, nil
}

// wooStock reads loosely, because plugins turn true into 1 and numbers into text. A status of their own is unknown.
func wooStock(product gjson.Result) (book.Availability, int) {
	switch product.Get("stock_status").Str {
	case "outofstock":
		return book.SoldOut, 0
	case "onbackorder":
		return book.OnOrder, 0
	case "instock":
	default:
		return book.Unknown, 0
	}
	managed, backorders := product.Get("manage_stock"), product.Get("backorders").Str
	count, counted := countIn(product.Get("stock_quantity"))
	switch {
	case !counted, !managed.Bool() && managed.Str != "parent" && managed.Str != "yes":
		return book.InStock, 0
	case count > 0:
		return book.InStock, believable(count)
	case backorders == "yes" || backorders == "notify":
		return book.OnOrder, 0
	}
	return book.SoldOut, 0
}
