package woocommerce

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"strconv"
	"time"

	"github.com/tidwall/gjson"

	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// gmtLayout has no zone. Before version 11.3, WooCommerce shifts a time that has one by the site's own offset.
const gmtLayout = "2006-01-02T15:04:05"

// page reads a page of all published products or, with since, of the changed products of any status.
//
// Pages are numbered and ordered by id, so editing a product never moves it to another page. Deleting one does: if a product of
// page 1 is deleted before page 2 is read, the first of page 2 moves to page 1 and would be missed. So the cursor holds the total
// too, as in "2 250". If page 2 then reports 249 products, page 1 is read again.
func (s *source) page(ctx context.Context, since time.Time, cursor string) (provider.Page, error) {
	number, totalBefore := 1, 0
	_, _ = fmt.Sscan(cursor, &number, &totalBefore) // "" leaves the first page
	query := url.Values{"status": {"publish"}, "orderby": {"id"}, "order": {"asc"}, "per_page": {strconv.Itoa(pageSize)}, "page": {strconv.Itoa(number)}}
	if !since.IsZero() {
		query.Set("status", "any")
		query.Set("modified_after", since.UTC().Format(gmtLayout))
		query.Set("dates_are_gmt", "true")
	}
	document, header, err := s.get(ctx, "products", query)
	if err != nil {
		return provider.Page{}, err
	} else if !document.IsArray() {
		return provider.Page{}, parse.WithKeys(errNotAList, document)
	}
	page := provider.NewPage(header)
	products := document.Array()
	total, totalErr := strconv.Atoi(header.Get("X-WP-Total"))
	page.Total = total
	if totalErr == nil && total < totalBefore {
		page.Next = fmt.Sprint(max(1, number-1-(totalBefore-total-1)/pageSize), total)
	} else if hasMore(header, number, len(products)) {
		page.Next = fmt.Sprint(number+1, total)
	}
	for _, product := range products {
		page.Count(product.Get("date_modified_gmt").Str + "Z")
	}
	if !page.Newest.IsZero() && page.Newest.Before(since.Add(-24*time.Hour)) {
		return page, lang.Error("woocommerce.no_feed")
	}
	products, err = s.withVariations(ctx, &page, products)
	if err != nil {
		return page, err
	}
	var books []gjson.Result
	var unfindable provider.Listings
	for _, product := range products {
		code := product.Get(s.isbnField)
		switch isbns := parse.ISBNs(code); {
		case isUnpublished(product):
			page.GoneRefs = append(page.GoneRefs, parse.Refs("product", product.Get("id"))...)
		case len(isbns) == 0:
		case provider.IsFindable(isbns[0], parse.Scalar(code)):
			books = append(books, product)
		default:
			unfindable = append(unfindable, provider.Unfindable(isbns[0]))
		}
	}
	listings, err := s.listings(ctx, books, len(books))
	page.Answers = append(listings, unfindable...).Answers()
	return page, err
}

// withVariations adds the variations that have a code of their own. A list of products has no variations, so each variable
// product costs a request. One whose variations can never be read goes among the page's GoneRefs, so that its books are fetched.
func (s *source) withVariations(ctx context.Context, page *provider.Page, products []gjson.Result) ([]gjson.Result, error) {
	for _, parent := range products {
		if !isVariable(parent) || isUnpublished(parent) {
			continue
		}
		id := parent.Get("id").Int()
		variations, err := listAll(ctx, s.get, fmt.Sprintf("products/%d/variations", id), url.Values{})
		if isUnavailable(err) || errors.Is(err, errTooManyPages) {
			page.GoneRefs = append(page.GoneRefs, parse.Refs("product", parent.Get("id"))...)
		} else if err != nil {
			return nil, lang.Error("woocommerce.variations_failed", "Cause", err)
		}
		for _, variation := range variations {
			// A variation without a SKU of its own shows its parent's, and is then one of the parent's choices.
			if variation.Get(s.isbnField).Raw != parent.Get(s.isbnField).Raw && variation.Get("id").Exists() {
				// Older versions leave these two out of this route. gjson reads the first of two equal keys.
				products = append(products, gjson.Parse(fmt.Sprintf(`{"type":"variation","parent_id":%d,%s`, id, variation.Raw[1:])))
			}
		}
	}
	return products, nil
}
