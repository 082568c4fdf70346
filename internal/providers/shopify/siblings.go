package shopify

import (
	"context"
	"slices"
	"strings"

	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

var errTooManyPages = lang.Error("shopify.too_many_pages", "Limit", provider.MaxPages)

// allVariants reads every page of the variants that match filter. With errTooManyPages, it returns those that it has read.
func (s *source) allVariants(ctx context.Context, version, query, filter string) ([]variant, error) {
	variables := map[string]string{"q": filter}
	var all []variant
	for range provider.MaxPages {
		document, err := s.query(ctx, version, query, variables)
		if err != nil {
			return nil, err
		}
		variants, err := s.variantsIn(document)
		if err != nil {
			return nil, err
		}
		all = append(all, variants...)
		pageInfo := document.Get("data.productVariants.pageInfo")
		if !pageInfo.Get("hasNextPage").Bool() {
			return all, nil
		}
		variables["after"] = pageInfo.Get("endCursor").Str
	}
	return all, errTooManyPages
}

// variantsOf reads all the variants of some products, as allVariants does.
func (s *source) variantsOf(ctx context.Context, version, query string, productIDs []string) ([]variant, error) {
	if len(productIDs) == 0 {
		return nil, nil
	}
	ids := slices.Compact(slices.Sorted(slices.Values(productIDs)))
	return s.allVariants(ctx, version, query, "product_ids:"+strings.Join(ids, ","))
}

// mayHaveSiblings reports a book whose product offers a used or signed choice. That variant may have no ISBN, and so the whole
// product must be read. A shop that sells only new copies is spared the request.
func (v variant) mayHaveSiblings() bool {
	return v.onSale() && len(v.label.Findable()) > 0 && v.label.Choices.Traits().Special()
}

func productsWithSiblings(variants []variant) (ids []string) {
	for _, v := range variants {
		if v.mayHaveSiblings() {
			ids = append(ids, numericID(v.product))
		}
	}
	return ids
}

// siblingListings returns the listings of the products with siblings among variants, which must be whole products.
func (s *source) siblingListings(variants []variant) (found provider.Listings) {
	byProduct := map[string][]variant{}
	for _, v := range variants {
		byProduct[numericID(v.product)] = append(byProduct[numericID(v.product)], v)
	}
	for _, siblings := range byProduct {
		if !slices.ContainsFunc(siblings, variant.mayHaveSiblings) {
			continue
		}
		var labels []provider.Label
		for _, v := range siblings {
			labels = append(labels, v.label)
		}
		for i, isbns := range provider.BooksOf(labels) {
			found = append(found, s.listings(siblings[i], isbns)...)
		}
	}
	return found
}

// withoutSiblings returns failed listings for the books among variants whose siblings could not be read.
func (s *source) withoutSiblings(variants []variant, err error) (failed provider.Listings) {
	for _, v := range variants {
		if v.mayHaveSiblings() {
			v.err = err
			failed = append(failed, s.listings(v, v.label.Findable())...)
		}
	}
	return failed
}
