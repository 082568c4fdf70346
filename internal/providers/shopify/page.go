package shopify

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"time"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/listings"
	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
)

// maxPaged is how many variants are read by one chain of cursors. Shopify stops paging at 25,000.
const maxPaged = 20_000

// listPage reads a page of all variants, which Shopify orders by id. Its cursor is a query string: after is Shopify's own
// cursor, read counts the variants of that chain, and id is where the chain began.
func (s *source) listPage(ctx context.Context, _ time.Time, cursor string) (provider.Page, error) {
	position, _ := url.ParseQuery(cursor) // this package wrote it
	variables := map[string]string{"after": position.Get("after")}
	if id := position.Get("id"); id != "" {
		variables["q"] = "id:>" + id
	}
	page, data, err := s.readPage(ctx, variables, false)
	variants := data.Get("productVariants")
	if err != nil || !variants.Get("pageInfo.hasNextPage").Bool() {
		return page, err
	}
	read, _ := strconv.Atoi(position.Get("read"))
	position.Set("read", strconv.Itoa(read+page.Records))
	position.Set("after", variants.Get("pageInfo.endCursor").Str)
	if read+page.Records >= maxPaged {
		position = url.Values{"id": {numericID(variants.Get("nodes.@reverse.0"))}}
	}
	page.Next = position.Encode()
	return page, nil
}

// changesPage asks for changed variants and changed products in one query. Shopify documents that a sale moves the
// product's date, and does not say that it moves the variant's.
func (s *source) changesPage(ctx context.Context, since time.Time, cursor string) (provider.Page, error) {
	position, _ := url.ParseQuery(cursor) // this package wrote it
	page, data, err := s.readPage(ctx, map[string]string{
		"q": "updated_at:>'" + since.UTC().Format(time.RFC3339) + "'", "after": position.Get("after"), "productsAfter": position.Get("productsAfter"),
	}, true)
	if err != nil {
		return page, err
	}
	more := false
	for name, list := range map[string]string{"after": "productVariants", "productsAfter": "products"} {
		position.Set(name, cmp.Or(data.Get(list+".pageInfo.endCursor").Str, position.Get(name))) // an empty page has no cursor
		more = more || data.Get(list+".pageInfo.hasNextPage").Bool()
	}
	if more {
		page.Next = position.Encode()
	}
	return page, nil
}

// readPage runs pageQuery, and returns its books as a page, and its data.
func (s *source) readPage(ctx context.Context, variables map[string]string, withProducts bool) (provider.Page, gjson.Result, error) {
	maps.DeleteFunc(variables, func(_, value string) bool { return value == "" })
	version := s.settings.APIVersion
	document, header, err := s.queryWithHeader(ctx, version, pageQuery(s.readsBarcodes(version), withProducts), variables)
	page := provider.NewPage(header)
	data := document.Get("data")
	if err != nil {
		return page, data, err
	}
	variants, err := s.variantsIn(document)
	if err != nil {
		return page, data, err
	}
	seen := map[string]bool{}
	for _, v := range variants {
		page.Count(v.node.Get("updatedAt").Str)
		seen[numericID(v.product)] = true
	}
	productIDs := productsWithSiblings(variants)
	for _, product := range data.Get("products.nodes").Array() {
		page.Count(product.Get("updatedAt").Str)
		if !seen[numericID(product)] || product.Get("hasOnlyDefaultVariant").Type == gjson.False {
			productIDs = append(productIDs, numericID(product))
		}
	}
	return page, data, s.fill(ctx, &page, variants, productIDs)
}

// fill gives a page the books of its variants, and of all the variants of some products.
func (s *source) fill(ctx context.Context, page *provider.Page, variants []variant, productIDs []string) error {
	version := s.settings.APIVersion
	whole, err := s.variantsOf(ctx, version, pageQuery(s.readsBarcodes(version), false), productIDs)
	variants = append(variants, whole...)
	var siblings provider.Listings
	switch {
	case errors.Is(err, errTooManyPages): // the nightly pass finds the changes beyond those pages
		siblings = s.withoutSiblings(variants, err)
	case err != nil:
		return err
	default:
		siblings = s.siblingListings(whole)
	}
	var found provider.Listings
	for _, v := range variants {
		if v.onSale() {
			found = append(found, s.findableListings(v)...)
		} else if len(v.label.Named()) > 0 {
			page.GoneRefs = append(page.GoneRefs, parse.Refs("product", v.product.Get("id"))...)
		}
	}
	page.Answers = append(found, siblings...).Answers()
	return s.lookUpMarked(ctx, page.Answers, variants)
}

func (s *source) findableListings(v variant) provider.Listings {
	findable := v.label.Findable()
	found := s.listings(v, findable)
	for _, isbn := range v.label.Written() {
		if !slices.Contains(findable, isbn) {
			found = append(found, provider.Unfindable(isbn))
		}
	}
	return found
}

// lookUpMarked looks up each book that has a variant such as 9780393356182-USED which its answer lacks. Shopify does not document
// whether its filter matches such a code, so only a look-up can tell whether the variant counts.
func (s *source) lookUpMarked(ctx context.Context, answers provider.Answers, variants []variant) error {
	var isbns []book.ISBN
	for _, v := range variants {
		isThis := func(reported listings.Variant) bool { return reported.ID == numericID(v.node) }
		for _, isbn := range v.label.Marked() {
			if v.onSale() && !slices.ContainsFunc(answers[isbn].Variants, isThis) && !slices.Contains(isbns, isbn) {
				isbns = append(isbns, isbn)
			}
		}
	}
	for batch := range slices.Chunk(isbns, s.BatchSize()) {
		found, err := s.lookUp(ctx, batch)
		if err != nil {
			return err
		}
		maps.Copy(answers, found)
	}
	return nil
}
