package woocommerce

import (
	"cmp"
	"context"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// listings converts the published products, which must all have an ISBN. Of those with variations or members, only the first
// maxPriced get an offer.
func (s *source) listings(ctx context.Context, products []gjson.Result, maxPriced int) ([]provider.Answer, error) {
	if len(products) == 0 {
		return nil, nil
	}
	currency, err := s.currency.Get(ctx, "")
	if err != nil {
		return nil, err
	}
	products = slices.DeleteFunc(products, isUnpublished)
	tax := &taxRules{}
	if slices.ContainsFunc(products, func(product gjson.Result) bool { return isTaxable(product, gjson.Result{}) }) {
		tax, err = s.tax.Get(ctx, nil)
		if err != nil {
			return nil, err
		}
	}
	prices := pricer{shop: s, currency: currency, tax: tax, shown: map[string]provider.Answer{}}
	prices.fetchShownPrices(ctx, slices.DeleteFunc(slices.Clone(products), HasChoices))
	parents, parentsErr := s.parents(ctx, products)
	var listings []provider.Answer
	for _, product := range products {
		parent := parents[parse.Scalar(product.Get("parent_id"))]
		if isUnpublished(parent) {
			continue
		}
		isbn := parse.ISBNs(product.Get(s.isbnField))[0]
		var listing provider.Answer
		if !HasChoices(product) || maxPriced > 0 {
			listing = prices.answer(ctx, isbn, product, parent)
		}
		if HasChoices(product) {
			maxPriced--
		}
		listing.Book.ISBN = isbn
		listing.Book.Details = productDetails(product, parent)
		listing.Section = cmp.Or(section(parent), section(product))
		listing.Book.URL = parse.WebURL(parse.Scalar(product.Get("permalink")))
		if parentsErr != nil && isVariation(product) {
			listing.Err = lang.Error("woocommerce.parent_failed", "Cause", parentsErr)
		}
		listings = append(listings, listing)
	}
	return listings, nil
}

// parents fetches, by id, the products that variations belong to. They are needed because a variation has little text of its
// own, and has the status "publish" even when its parent is a draft.
func (s *source) parents(ctx context.Context, products []gjson.Result) (map[string]gjson.Result, error) {
	var ids []string
	for _, product := range products {
		if isVariation(product) && product.Get("parent_id").Int() > 0 {
			ids = append(ids, parse.Scalar(product.Get("parent_id")))
		}
	}
	listed, err := listByID(ctx, s.get, "products", url.Values{"status": {"any"}}, ids)
	parents := map[string]gjson.Result{}
	for _, parent := range listed {
		parents[idOf(parent)] = parent
	}
	return parents, err
}

// section is a product's first category, other than the one that WooCommerce gives to a product without any.
func section(product gjson.Result) string {
	return parse.Section(product.Get(`categories.#(slug!="uncategorized")`))
}

func idOf(product gjson.Result) string { return parse.Scalar(product.Get("id")) }

func isVariation(product gjson.Result) bool {
	return strings.HasSuffix(product.Get("type").Str, "variation")
}

func isUnpublished(product gjson.Result) bool {
	status := product.Get("status").Str
	return status != "" && status != "publish"
}

// shortcode matches [gallery], [vc_row width="1"] and [/vc_row], but not "[sic]" or "[Book 1]".
var shortcode = regexp.MustCompile(`\[(?:/[a-z][\w-]*|[a-z]+[_-][\w-]*[^\]]*|[a-z]+ [^\]]*=[^\]]*|gallery|embed)\]`)

func productDetails(product, parent gjson.Result) book.Details {
	text := func(from gjson.Result, key string) string { return parse.Scalar(from.Get(key)) }
	return parse.CleanDetails(book.Details{
		Title: cmp.Or(text(parent, "name"), text(product, "name")),
		Description: shortcode.ReplaceAllString(cmp.Or(
			text(parent, "description"), text(product, "description"), text(parent, "short_description"), text(product, "short_description"),
		), ""),
		CoverURL: cmp.Or(text(product, "images.0.src"), text(parent, "images.0.src")),
	})
}

// enteredOffer returns a product's stock and its price as entered, which may be before tax.
func enteredOffer(product gjson.Result, currency string) (book.Offer, error) {
	price := product.Get("price")
	status := product.Get("stock_status")
	if !price.Exists() && !status.Exists() {
		return book.Offer{}, lang.Error("woocommerce.no_offer")
	}
	var offer book.Offer
	if text := parse.Scalar(price); text != "" {
		var err error
		offer.Price, err = parse.DecimalPrice(text, currency)
		if err != nil {
			return book.Offer{}, lang.Error("reply_error.bad_price", "Price", price.Raw, "Cause", err)
		}
	}
	offer.Stock, offer.Count = productStock(product)
	return offer, nil
}

// productStock accepts loose types, because plugins turn true into 1 and numbers into strings. A plugin's own stock status
// gives book.Unknown.
func productStock(product gjson.Result) (book.Availability, int) {
	switch product.Get("stock_status").Str {
	case "outofstock":
		return book.SoldOut, 0
	case "onbackorder":
		return book.OnOrder, 0
	case "instock":
	default:
		return book.Unknown, 0
	}
	managed := product.Get("manage_stock")
	backorders := product.Get("backorders").Str
	count, counted := parse.Count(product.Get("stock_quantity"))
	switch {
	case !counted, !managed.Bool() && managed.Str != "parent" && managed.Str != "yes":
		return book.InStock, 0
	case count > 0:
		return book.InStock, parse.PlausibleCount(count)
	case backorders == "yes" || backorders == "notify":
		return book.OnOrder, 0
	}
	return book.SoldOut, 0
}
