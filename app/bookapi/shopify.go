package bookapi

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/config"
)

// shopify reads a shop's product variants through its Admin GraphQL API.
type shopify struct {
	client       *client
	settings     config.Shopify
	token        *renewable[string]
	shopCurrency string
}

func newShopify(settings config.Supplier, options Options) *shopify {
	s := &shopify{client: newClient(settings, options), settings: settings.Shopify, shopCurrency: options.Currency}
	s.token = newRenewable(options.Now, s.askToken)
	return s
}

func (s *shopify) Name() string { return config.SourceShopify }

func (s *shopify) BatchSize() int { return 25 }

func (s *shopify) Fetch(ctx context.Context, isbns []book.ISBN) (Answers, error) {
	return s.client.fetch(ctx, isbns, s.BatchSize(), s.lookUp)
}

// lookUp asks in the API version of the settings. The barcode filter matches any of a variant's barcodes in every
// version, but older ones show only the first, so books that they leave in doubt are asked for in one that shows all.
func (s *shopify) lookUp(ctx context.Context, isbns []book.ISBN) (Answers, error) {
	version := s.settings.APIVersion
	answers, doubt, err := s.variants(ctx, version, isbns)
	if err != nil {
		return nil, err
	}
	lacking := answers.lacking(isbns)
	if doubt == nil || len(lacking) == 0 || s.settings.Match != config.MatchBarcode || version >= shopifyBarcodesSince {
		return answers.doubting(isbns, doubt), nil
	}
	more, still, err := s.variants(ctx, shopifyBarcodesSince, lacking)
	if err != nil {
		still = fmt.Errorf("%w; if the ISBN is a variant's second barcode, put it first or set shopify.api_version to %s or later (asking in that version failed: %w)",
			doubt, shopifyBarcodesSince, err)
	}
	maps.Copy(answers, more)
	return answers.doubting(isbns, still), nil
}

// variants reads every page of one look-up. A doubt means that a book with no answer may be in the shop all the same.
func (s *shopify) variants(ctx context.Context, version string, isbns []book.ISBN) (answers Answers, doubt, err error) {
	field, forms := string(s.settings.Match), spellings(isbns)
	variables := map[string]string{"q": join(forms, field+":", " OR ")}
	answers = Answers{}
	for range maxPages {
		document, err := s.query(ctx, version, shopifyLookUp(s.readsBarcodes(version)), variables)
		if err != nil {
			return nil, nil, err
		}
		data := document.Get("data")
		variants := data.Get("productVariants.nodes")
		if !variants.IsArray() {
			return nil, nil, errors.New("the reply has no list of productVariants")
		}
		for i, variant := range variants.Array() {
			codes, failure := s.codes(variant), shopifyVariantError(document, i)
			matches := among(isbns, isbnsIn(codes...))
			// The filter is a search, so a near miss such as "ISBN-signed" is to be expected.
			written := fmt.Sprint(codes)
			if len(matches) == 0 && !slices.ContainsFunc(forms, func(form string) bool { return strings.Contains(written, form) }) {
				doubt = cmp.Or(failure, fmt.Errorf("the reply is about another product, whose %s is %q", field, scalar(codes[0])))
			}
			for _, isbn := range matches {
				if listing, ok := s.listing(isbn, variant, variant.Get("product"), data); ok {
					listing.Err = cmp.Or(failure, listing.Err)
					answers.add(isbn, listing)
				}
			}
		}
		if !data.Get("productVariants.pageInfo.hasNextPage").Bool() {
			return answers, doubt, nil
		}
		variables["after"] = data.Get("productVariants.pageInfo.endCursor").Str
	}
	return answers, fmt.Errorf("the variants run to more than %d pages", maxPages), nil
}

func (s *shopify) readsBarcodes(version string) bool {
	return s.settings.Match == config.MatchBarcode && version >= shopifyBarcodesSince
}

// codes returns the values in which a variant may hold an ISBN: at least one, which may be empty.
func (s *shopify) codes(variant gjson.Result) []gjson.Result {
	if all := variant.Get("barcodes.nodes.#.value").Array(); len(all) > 0 && s.settings.Match == config.MatchBarcode {
		return all
	}
	return []gjson.Result{variant.Get(string(s.settings.Match))}
}

func (s *shopify) Search(ctx context.Context, query string) ([]book.Book, error) {
	return s.client.search(ctx, query, func(ctx context.Context, query string) ([]book.Book, error) {
		// Bare words in small letters cannot be mistaken for Shopify's filters and operators.
		words := strings.FieldsFunc(strings.ToLower(query), func(r rune) bool { return !unicode.In(r, unicode.L, unicode.M, unicode.N) })
		if len(words) == 0 {
			return nil, nil
		}
		version := s.settings.APIVersion
		document, err := s.query(ctx, version, shopifySearch(s.readsBarcodes(version)), map[string]string{"q": strings.Join(words, " ")})
		if err != nil {
			return nil, err
		}
		data := document.Get("data")
		var listings []Answer
		for _, product := range data.Get("products.nodes").Array() {
			for _, variant := range product.Get("variants.nodes").Array() {
				isbns := isbnsIn(s.codes(variant)...)
				if len(isbns) == 0 {
					continue
				}
				if listing, ok := s.listing(isbns[0], variant, product, data); ok {
					listings = append(listings, listing)
				}
			}
		}
		return booksOf(listings), nil
	})
}
