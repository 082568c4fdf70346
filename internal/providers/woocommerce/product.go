package woocommerce

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/parse"
	"shelftalker/lang"
)

// section is a product's first category, other than the one that WooCommerce gives to a product without any.
func section(product gjson.Result) string {
	return parse.Section(product.Get(`categories.#(slug!="uncategorized")`))
}

func idOf(product gjson.Result) string { return parse.Scalar(product.Get("id")) }

func parentID(variation gjson.Result) string { return parse.Scalar(variation.Get("parent_id")) }

// HasChoices reports whether a product is variable or grouped, so that a customer buys one of its variations or members.
func HasChoices(product gjson.Result) bool { return isVariable(product) || isGroup(product) }

// isVariable also accepts the types that plugins add, such as variable-subscription.
func isVariable(product gjson.Result) bool {
	return strings.HasPrefix(product.Get("type").Str, "variable")
}

// isDigital reports a product that is not shipped. "downloadable" alone may be a printed book that comes with a file.
func isDigital(product gjson.Result) bool { return product.Get("virtual").Bool() }

func isGroup(product gjson.Result) bool { return product.Get("type").Str == "grouped" }

func memberIDs(group gjson.Result) []string {
	var ids []string
	for _, id := range group.Get("grouped_products").Array() {
		ids = append(ids, parse.Scalar(id))
	}
	return ids
}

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
	return book.Details{
		Description: shortcode.ReplaceAllString(cmp.Or(
			text(parent, "description"), text(product, "description"), text(parent, "short_description"), text(product, "short_description"),
		), ""),
		CoverURL: cmp.Or(text(product, "images.0.src"), text(parent, "images.0.src")),
	}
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
