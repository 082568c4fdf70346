package woocommerce

import (
	"cmp"
	"context"
	"net/url"
	"slices"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// listings converts the published products, which must all have an ISBN. Of those with variations or members, only the first
// maxPriced get an offer.
func (s *source) listings(ctx context.Context, products []gjson.Result, maxPriced int) (provider.Listings, error) {
	if len(products) == 0 {
		return nil, nil
	}
	products = s.withoutChoicesOfOthers(slices.DeleteFunc(products, isUnpublished))
	prices, err := s.newPricer(ctx, products)
	if err != nil {
		return nil, err
	}
	parents, parentsErr := s.parents(ctx, products)
	var found provider.Listings
	for _, product := range products {
		isbn := parse.ISBNs(product.Get(s.isbnField))[0]
		parent := parents[parentID(product)]
		switch {
		case isUnpublished(parent):
		case isVariation(product) && parentsErr != nil:
			found = append(found, failed(isbn, lang.Error("woocommerce.parent_failed", "Cause", parentsErr)))
		case !HasChoices(product):
			found = append(found, prices.listing(ctx, isbn, product, parent))
			found = append(found, prices.siblings(ctx, isbn, parent)...)
		case maxPriced > 0:
			maxPriced--
			found = append(found, prices.choiceListings(ctx, isbn, product)...)
		default:
			found = append(found, s.describe(isbn, product, parent))
		}
	}
	return found, nil
}

// withoutChoicesOfOthers drops each variation whose parent is among the products with the same ISBN. It is read with its parent.
func (s *source) withoutChoicesOfOthers(products []gjson.Result) []gjson.Result {
	isbns := map[string][]book.ISBN{}
	for _, product := range products {
		isbns[idOf(product)] = parse.ISBNs(product.Get(s.isbnField))
	}
	return slices.DeleteFunc(products, func(product gjson.Result) bool {
		return isVariation(product) && slices.Equal(isbns[idOf(product)], isbns[parentID(product)])
	})
}

// parents fetches, by id, the products that variations belong to. They are needed because a variation has little text of its
// own, and has the status "publish" even when its parent is a draft.
func (s *source) parents(ctx context.Context, products []gjson.Result) (map[string]gjson.Result, error) {
	var ids []string
	for _, product := range products {
		if isVariation(product) && product.Get("parent_id").Int() > 0 {
			ids = append(ids, parentID(product))
		}
	}
	listed, err := listByID(ctx, s.get, "products", url.Values{"status": {"any"}}, ids)
	parents := map[string]gjson.Result{}
	for _, parent := range listed {
		parents[idOf(parent)] = parent
	}
	return parents, err
}

// describe returns a listing without a price or stock. Only a variation has a parent.
func (s *source) describe(isbn book.ISBN, product, parent gjson.Result) provider.Listing {
	listing := s.label(product, parent).Listing(isbn, productDetails(product, parent))
	listing.ID = idOf(product)
	listing.Refs = parse.Refs("product", product.Get("id"), product.Get("parent_id"), parent.Get("id"))
	listing.Section = cmp.Or(section(parent), section(product))
	listing.Book.URL = parse.WebURL(parse.Scalar(product.Get("permalink")))
	if product.Get("manage_stock").Str == "parent" {
		listing.Pool = cmp.Or(idOf(parent), parentID(product))
	}
	return listing
}

func failed(isbn book.ISBN, err error) provider.Listing {
	return provider.Listing{Answer: provider.Answer{Book: book.Book{ISBN: isbn}, Err: err}}
}
