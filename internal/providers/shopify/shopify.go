// Package shopify reads offers (price and stock) and details from a Shopify shop's Admin GraphQL API, and parses its change
// notices (webhooks). Start at source.lookUp.
package shopify

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// source treats each product variant as one listing of a book.
type source struct {
	client       *provider.Client
	settings     Settings
	token        *provider.Cache[string]
	shopCurrency string
}

func newProvider(settings Settings, options provider.Options) provider.Provider {
	s := &source{client: provider.NewClient(options), settings: settings, shopCurrency: options.Currency}
	s.token = provider.NewCache(options.Now, s.fetchToken)
	return provider.Provider{
		Source: s, Search: s, Notices: noticeReader, URLs: []string{s.settings.URL},
		List: s.client.Pager(s.listPage), Changes: s.client.Pager(s.changesPage),
	}
}

func (s *source) Name() string { return "shopify" }

func (s *source) BatchSize() int { return 25 }

func (s *source) Fetch(ctx context.Context, isbns []book.ISBN) (provider.Answers, error) {
	return s.client.Fetch(ctx, isbns, s.BatchSize(), s.lookUp)
}

// lookUp queries the configured API version. The barcode filter matches any of a variant's barcodes, but versions before
// allBarcodesVersion return only the first. So if a variant comes back that matches no ISBN, the books that are still
// missing are queried again in allBarcodesVersion.
func (s *source) lookUp(ctx context.Context, isbns []book.ISBN) (provider.Answers, error) {
	version := s.settings.APIVersion
	answers, missingErr, err := s.variants(ctx, version, isbns)
	if err != nil {
		return nil, err
	}
	missing := answers.Missing(isbns)
	if missingErr == nil || len(missing) == 0 || s.settings.Match != provider.MatchBarcode || version >= allBarcodesVersion {
		return answers.FailMissing(isbns, missingErr), nil
	}
	more, stillMissingErr, err := s.variants(ctx, allBarcodesVersion, missing)
	if err != nil {
		stillMissingErr = lang.Error("shopify.second_barcode", "Problem", missingErr, "Version", allBarcodesVersion, "Cause", err)
	}
	maps.Copy(answers, more)
	return answers.FailMissing(isbns, stillMissingErr), nil
}

// variants reads every page of one look-up. If missingErr is set, a book without an answer may still be in the shop.
func (s *source) variants(ctx context.Context, version string, isbns []book.ISBN) (answers provider.Answers, missingErr, err error) {
	field := string(s.settings.Match)
	forms := provider.ISBNForms(isbns)
	variables := map[string]string{"q": provider.Join(forms, field+":", " OR ")}
	answers = provider.Answers{}
	for range provider.MaxPages {
		document, err := s.query(ctx, version, lookUpQuery(s.readsBarcodes(version)), variables)
		if err != nil {
			return nil, nil, err
		}
		data := document.Get("data")
		variants := data.Get("productVariants.nodes")
		if !variants.IsArray() {
			return nil, nil, lang.Error("reply_error.no_list", "Key", "productVariants")
		}
		for i, variant := range variants.Array() {
			codes := s.codes(variant)
			failure := variantError(document, i)
			matches := provider.Intersect(isbns, parse.ISBNs(codes...))
			// The filter is a text search, so a partial match such as "ISBN-signed" is expected and is not an error.
			written := fmt.Sprint(codes)
			if len(matches) == 0 && !slices.ContainsFunc(forms, func(form string) bool { return strings.Contains(written, form) }) {
				missingErr = cmp.Or(failure, lang.Error("shopify.other_product", "Field", field, "Value", parse.Scalar(codes[0])))
			}
			for _, isbn := range matches {
				if listing, ok := s.listing(isbn, variant, variant.Get("product"), data); ok {
					if listing.WithoutTax {
						provider.Note(ctx, "the price of %s is without tax, which Shopify may add at its checkout; include tax in prices in Shopify's settings", isbn)
					}
					listing.Err = cmp.Or(failure, listing.Err)
					answers.Add(isbn, listing)
				}
			}
		}
		if !data.Get("productVariants.pageInfo.hasNextPage").Bool() {
			return answers, missingErr, nil
		}
		variables["after"] = data.Get("productVariants.pageInfo.endCursor").Str
	}
	return answers, lang.Error("shopify.too_many_pages", "Limit", provider.MaxPages), nil
}

func (s *source) readsBarcodes(version string) bool {
	return s.settings.Match == provider.MatchBarcode && version >= allBarcodesVersion
}

// codes returns a variant's barcodes or its SKU, as the settings choose. There is at least one, which may be empty.
func (s *source) codes(variant gjson.Result) []gjson.Result {
	if all := variant.Get("barcodes.nodes.#.value").Array(); len(all) > 0 && s.settings.Match == provider.MatchBarcode {
		return all
	}
	return []gjson.Result{variant.Get(string(s.settings.Match))}
}

func (s *source) Search(ctx context.Context, query string) ([]book.Book, error) {
	return s.client.Search(ctx, query, func(ctx context.Context, query string) ([]book.Book, error) {
		// Send only lower-case words, so that nothing is read as one of Shopify's filters or operators.
		words := strings.FieldsFunc(strings.ToLower(query), func(r rune) bool { return !unicode.In(r, unicode.L, unicode.M, unicode.N) })
		if len(words) == 0 {
			return nil, nil
		}
		version := s.settings.APIVersion
		document, err := s.query(ctx, version, searchQuery(s.readsBarcodes(version)), map[string]string{"q": strings.Join(words, " ")})
		if err != nil {
			return nil, err
		}
		data := document.Get("data")
		var listings []provider.Answer
		for _, product := range data.Get("products.nodes").Array() {
			for _, variant := range product.Get("variants.nodes").Array() {
				isbns := parse.ISBNs(s.codes(variant)...)
				if len(isbns) == 0 {
					continue
				}
				if listing, ok := s.listing(isbns[0], variant, product, data); ok {
					listings = append(listings, listing)
				}
			}
		}
		return provider.ValidBooks(listings), nil
	})
}
