package bookapi

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
)

// listing reads a variant, unless it is not on sale. Drafts come back like any other product.
func (s *shopify) listing(isbn book.ISBN, variant, product, data gjson.Result) (Answer, bool) {
	status := product.Get("status").Str
	if status != "" && status != "ACTIVE" && status != "UNLISTED" {
		return Answer{}, false
	}
	found := book.Book{ISBN: isbn, Details: tidy(book.Details{
		Title:       scalar(product.Get("title")),
		Description: scalar(product.Get("descriptionHtml")),
		CoverURL:    scalar(product.Get("featuredMedia.preview.image.url")),
	})}
	found.URL = webAddress(scalar(product.Get("onlineStoreUrl")))
	found.Stock, found.Count = shopifyStock(variant)
	var err error
	if found.Price, err = decimalPrice(scalar(variant.Get("price")), cmp.Or(data.Get("shop.currencyCode").Str, s.shopCurrency)); err != nil {
		err = fmt.Errorf("the price %s is refused: %w", variant.Get("price").Raw, err)
	} else if status == "" {
		err = errors.New("the variant came without its product")
	}
	ids := slices.Concat(refs("inventory", variant.Get("inventoryItem.id")), refs("product", product.Get("id")))
	return Answer{Book: found, Refs: ids, Err: err}, true
}

func shopifyStock(variant gjson.Result) (book.Availability, int) {
	count, counted := countIn(variant.Get("inventoryQuantity"))
	// An untracked variant's quantity is whatever its sales have left, often negative.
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
		return book.InStock, believable(count)
	case variant.Get("inventoryPolicy").Str == "CONTINUE":
		return book.OnOrder, 0
	}
	return book.SoldOut, 0
}
