package shopify

import (
	"cmp"
	"context"
	"maps"
	"net/url"
	"path"
	"strconv"
	"strings"
	"time"

	"github.com/tidwall/gjson"

	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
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
	seen := map[string]bool{}
	for _, product := range data.Get("productVariants.nodes.#.product").Array() {
		seen[numericID(product)] = true
	}
	var others []string
	for _, product := range data.Get("products.nodes").Array() {
		page.Count(product.Get("updatedAt").Str)
		if !seen[numericID(product)] || product.Get("hasOnlyDefaultVariant").Type == gjson.False {
			others = append(others, numericID(product))
		}
	}
	return page, s.addProducts(ctx, &page, others)
}

// addProducts adds all the variants of some products to a page.
func (s *source) addProducts(ctx context.Context, page *provider.Page, ids []string) error {
	variables := map[string]string{"q": "product_ids:" + strings.Join(ids, ",")}
	answers := provider.Answers{}
	for pages, more := 0, len(ids) > 0; more && pages < provider.MaxPages; pages++ { // the nightly pass finds any beyond that
		found, data, err := s.readPage(ctx, variables, false)
		if err != nil {
			return err
		}
		for isbn, answer := range found.Answers {
			answers.Add(isbn, answer)
		}
		page.GoneRefs = append(page.GoneRefs, found.GoneRefs...)
		variables["after"] = data.Get("productVariants.pageInfo.endCursor").Str
		more = data.Get("productVariants.pageInfo.hasNextPage").Bool()
	}
	maps.Copy(page.Answers, answers) // these are the newer
	return nil
}

// readPage runs pageQuery, and returns its variants as a page, and its data.
func (s *source) readPage(ctx context.Context, variables map[string]string, withProducts bool) (provider.Page, gjson.Result, error) {
	maps.DeleteFunc(variables, func(_, value string) bool { return value == "" })
	version := s.settings.APIVersion
	document, header, err := s.queryWithHeader(ctx, version, pageQuery(s.readsBarcodes(version), withProducts), variables)
	page := provider.NewPage(header)
	data := document.Get("data")
	if err == nil && !data.Get("productVariants.nodes").IsArray() {
		err = lang.Error("reply_error.no_list", "Key", "productVariants")
	}
	for i, variant := range data.Get("productVariants.nodes").Array() {
		page.Count(variant.Get("updatedAt").Str)
		var codes []string
		for _, code := range s.codes(variant) {
			codes = append(codes, parse.Scalar(code))
		}
		for _, isbn := range parse.ISBNs(s.codes(variant)...) {
			if listing, onSale := s.listing(isbn, variant, variant.Get("product"), data); onSale {
				listing.Err = cmp.Or(variantError(document, i), listing.Err, provider.CheckCodes(isbn, codes...))
				page.Answers.Add(isbn, listing)
			} else {
				page.GoneRefs = append(page.GoneRefs, parse.Refs("product", variant.Get("product.id"))...)
			}
		}
	}
	return page, data, err
}

// numericID returns the 123 of an object whose id is "gid://shopify/Product/123".
func numericID(object gjson.Result) string { return path.Base(object.Get("id").Str) }
