package shopify

import (
	"cmp"
	"slices"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// listing converts a variant. It reports false if the product is not on sale, since Shopify also returns drafts.
func (s *source) listing(isbn book.ISBN, variant, product, data gjson.Result) (provider.Answer, bool) {
	status := product.Get("status").Str
	if status != "" && status != "ACTIVE" && status != "UNLISTED" {
		return provider.Answer{}, false
	}
	found := book.Book{ISBN: isbn, Details: parse.CleanDetails(book.Details{
		Title:       parse.Scalar(product.Get("title")),
		Description: parse.Scalar(product.Get("descriptionHtml")),
		CoverURL:    parse.Scalar(product.Get("featuredMedia.preview.image.url")),
	})}
	found.URL = parse.WebURL(parse.Scalar(product.Get("onlineStoreUrl")))
	found.Stock, found.Count = variantStock(variant)
	var err error
	found.Price, err = parse.DecimalPrice(parse.Scalar(variant.Get("price")), cmp.Or(data.Get("shop.currencyCode").Str, s.shopCurrency))
	if err != nil {
		err = lang.Error("reply_error.bad_price", "Price", variant.Get("price").Raw, "Cause", err)
	} else if status == "" {
		err = lang.Error("shopify.no_product")
	}
	ids := slices.Concat(parse.Refs("inventory", variant.Get("inventoryItem.id")), parse.Refs("product", product.Get("id")))
	return provider.Answer{
		Book: found, Refs: ids, Err: err, Section: parse.Section(product.Get("productType")), WithoutTax: lacksTax(variant, data.Get("shop")),
	}, true
}

// lacksTax reports whether Shopify may add tax to a price at its checkout. Its API gives no rate to add here. Shops in the
// US and Canada show prices without tax, so nothing is lacking there.
func lacksTax(variant, shop gjson.Result) bool {
	currency := shop.Get("currencyCode").Str
	return shop.Get("taxesIncluded").Type == gjson.False && variant.Get("taxable").Bool() && currency != "USD" && currency != "CAD"
}

func variantStock(variant gjson.Result) (book.Availability, int) {
	count, counted := parse.Count(variant.Get("inventoryQuantity"))
	// Ignore the quantity of a variant whose stock is not tracked: sales still reduce it, so it is often negative.
	if !counted || variant.Get("inventoryItem.tracked").Type == gjson.False {
		switch variant.Get("availableForSale").Type {
		case gjson.True:
			return book.InStock, 0
		case gjson.False:
			return book.SoldOut, 0
		}
		return book.Unknown, 0
	}
	switch {
	case count > 0:
		return book.InStock, parse.PlausibleCount(count)
	case variant.Get("inventoryPolicy").Str == "CONTINUE":
		return book.OnOrder, 0
	}
	return book.SoldOut, 0
}
