package shopify

import (
	"cmp"
	"path"
	"slices"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// variant is one variant of a reply, with what is needed to make a listing of it.
type variant struct {
	node, product, shop gjson.Result
	label               provider.Label
	err                 error // what the reply says is wrong with it
}

// variantsIn returns the productVariants of a reply.
func (s *source) variantsIn(document gjson.Result) ([]variant, error) {
	nodes := document.Get("data.productVariants.nodes")
	if !nodes.IsArray() {
		return nil, lang.Error("reply_error.no_list", "Key", "productVariants")
	}
	shop := document.Get("data.shop")
	failures := document.Get("errors").Array()
	var variants []variant
	for i, node := range nodes.Array() {
		v := s.newVariant(node, node.Get("product"), shop)
		v.err = variantError(failures, i)
		variants = append(variants, v)
	}
	return variants, nil
}

func (s *source) newVariant(node, product, shop gjson.Result) variant {
	return variant{node: node, product: product, shop: shop, label: s.label(node, product)}
}

func (s *source) label(node, product gjson.Result) provider.Label {
	label := provider.Label{Title: parse.Scalar(product.Get("title")), Sections: []string{parse.Section(product.Get("productType"))}}
	barcodes := []string{parse.Scalar(node.Get("barcode"))}
	for i, barcode := range node.Get("barcodes.nodes.#.value").Array() {
		barcodes = append(barcodes[:i], parse.Scalar(barcode))
	}
	sku := parse.Scalar(node.Get("sku"))
	label.Codes, label.OtherCode = barcodes, sku
	if s.settings.Match == provider.MatchSKU {
		label.Codes, label.OtherCode = []string{sku}, barcodes[0]
	}
	for _, option := range node.Get("selectedOptions").Array() {
		label.Options = append(label.Options, provider.NewOption(option.Get("name").Str, option.Get("value").Str))
	}
	if len(label.Options) == 0 { // a search has only the name, as in "Hardback / Used"
		label.Options = provider.OptionList{provider.NewOption("", node.Get("title").Str)}
	}
	for _, option := range product.Get("options").Array() {
		for _, value := range option.Get("values").Array() {
			label.Choices = append(label.Choices, provider.NewOption(option.Get("name").Str, value.Str))
		}
	}
	return label
}

// onSale is false for a variant of a draft or an archived product, which Shopify also returns.
func (v variant) onSale() bool {
	status := v.product.Get("status").Str
	return status == "" || status == "ACTIVE" || status == "UNLISTED"
}

// listings converts a variant that is a listing of each of isbns. It returns none if the variant is not on sale.
func (s *source) listings(v variant, isbns []book.ISBN) (found provider.Listings) {
	if !v.onSale() {
		return nil
	}
	for _, isbn := range isbns {
		found = append(found, s.listing(v, isbn))
	}
	return found
}

func (s *source) listing(v variant, isbn book.ISBN) provider.Listing {
	listing := v.label.Listing(isbn, book.Details{
		Description: parse.Scalar(v.product.Get("descriptionHtml")),
		CoverURL:    parse.Scalar(v.product.Get("featuredMedia.preview.image.url")),
	})
	listing.ID = numericID(v.node)
	listing.Refs = slices.Concat(parse.Refs("inventory", v.node.Get("inventoryItem.id")), parse.Refs("product", v.product.Get("id")))
	listing.Section = parse.Section(v.product.Get("productType"))
	listing.WithoutTax = lacksTax(v.node, v.shop)
	listing.Book.URL = parse.WebURL(parse.Scalar(v.product.Get("onlineStoreUrl")))
	if listing.Book.URL != "" && v.product.Get("hasOnlyDefaultVariant").Type == gjson.False {
		listing.OwnURL = parse.WebURL(listing.Book.URL + "?variant=" + listing.ID)
	}
	listing.Book.Stock, listing.Book.Count = variantStock(v.node)
	price, err := parse.DecimalPrice(parse.Scalar(v.node.Get("price")), cmp.Or(v.shop.Get("currencyCode").Str, s.shopCurrency))
	listing.Book.Price = price
	switch {
	case v.err != nil:
		listing.Err = v.err
	case err != nil:
		listing.Err = lang.Error("reply_error.bad_price", "Price", v.node.Get("price").Raw, "Cause", err)
	case v.product.Get("status").Str == "":
		listing.Err = lang.Error("shopify.no_product")
	}
	return listing
}

// numericID returns the 123 of an object whose id is "gid://shopify/Product/123", and "" if it has no id.
func numericID(object gjson.Result) string {
	_, id := path.Split(object.Get("id").Str)
	return id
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
