package woocommerce

import (
	"context"
	"slices"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// siblings returns the variations of parent that are listings of a book although its look-up does not match them. WooCommerce allows
// an ISBN on only one variation, so the used copy beside it has none, or one with letters after it. They cost a request, which is
// made only if the parent offers a used or signed choice.
func (p *pricer) siblings(ctx context.Context, isbn book.ISBN, parent gjson.Result) provider.Listings {
	if !isVariable(parent) || !choiceOptions(parent).Traits().Special() {
		return nil
	}
	variations, err := p.choices(ctx, parent)
	if isUnavailable(err) { // they can never be read, so none has been reported
		return nil
	} else if err != nil {
		return provider.Listings{failed(isbn, lang.Error("woocommerce.variations_failed", "Cause", err))}
	}
	var labels []provider.Label
	for _, variation := range variations {
		labels = append(labels, p.shop.label(variation, parent))
	}
	isSibling := map[string]bool{}
	for i, isbns := range provider.BooksOf(labels) {
		isSibling[idOf(variations[i])] = slices.Contains(isbns, isbn) && !slices.Contains(labels[i].Findable(), isbn)
	}
	siblings := slices.DeleteFunc(forSale(variations), func(variation gjson.Result) bool { return !isSibling[idOf(variation)] })
	p.fetchShownPrices(ctx, siblings)
	var found provider.Listings
	for _, sibling := range siblings {
		found = append(found, p.listing(ctx, isbn, sibling, parent))
	}
	return found
}
