package bookapi

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/config"
)

const (
	shopifyVariantFields = `barcode sku price availableForSale inventoryQuantity inventoryPolicy inventoryItem { id tracked }`
	shopifyProductFields = `id status title descriptionHtml onlineStoreUrl featuredMedia { preview { image { url } } }`

	shopifyLookUp = `query ($q: String!, $after: String) {
		shop { currencyCode }
		productVariants(query: $q, first: 50, after: $after) {
			pageInfo { hasNextPage endCursor }
			nodes { ` + shopifyVariantFields + ` product { ` + shopifyProductFields + ` } }
		}
	}`
	shopifySearch = `query ($q: String!) {
		shop { currencyCode }
		products(query: $q, first: 20) {
			nodes { ` + shopifyProductFields + ` variants(first: 5) { nodes { ` + shopifyVariantFields + ` } } }
		}
	}`
)

// shopify reads a shop's product variants through its Admin GraphQL API.
type shopify struct {
	client       *client
	settings     config.Shopify
	token        *renewable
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

func (s *shopify) lookUp(ctx context.Context, isbns []book.ISBN) (Answers, error) {
	field, forms := string(s.settings.Match), spellings(isbns)
	variables := map[string]string{"q": join(forms, field+":", " OR ")}
	answers := Answers{}
	var stray error
	for range maxPages {
		data, err := s.query(ctx, shopifyLookUp, variables)
		if err != nil {
			return nil, err
		}
		variants := data.Get("productVariants.nodes")
		if !variants.IsArray() {
			return nil, errors.New("the reply has no list of productVariants")
		}
		for _, variant := range variants.Array() {
			code := scalar(variant.Get(field))
			if len(among(isbns, isbnsIn(variant.Get(field)))) > 0 {
				if listing, ok := s.listing(variant, variant.Get("product"), data); ok {
					answers.add(listing.Book.ISBN, listing)
				}
			} else if !slices.ContainsFunc(forms, func(form string) bool { return strings.Contains(code, form) }) {
				// The filter is a search, so a near miss such as "ISBN-signed" is to be expected. This is not one.
				stray = fmt.Errorf("the reply is about another product, whose %s is %q", field, code)
			}
		}
		if stray != nil || !data.Get("productVariants.pageInfo.hasNextPage").Bool() {
			return answers.doubting(isbns, stray)
		}
		variables["after"] = data.Get("productVariants.pageInfo.endCursor").Str
	}
	return nil, fmt.Errorf("the variants run to more than %d pages", maxPages)
}

func (s *shopify) Search(ctx context.Context, query string) ([]book.Book, error) {
	return s.client.search(ctx, query, func(ctx context.Context, query string) ([]book.Book, error) {
		// Bare words in small letters cannot be mistaken for Shopify's filters and operators.
		words := strings.FieldsFunc(strings.ToLower(query), func(r rune) bool { return !unicode.In(r, unicode.L, unicode.M, unicode.N) })
		if len(words) == 0 {
			return nil, nil
		}
		data, err := s.query(ctx, shopifySearch, map[string]string{"q": strings.Join(words, " ")})
		if err != nil {
			return nil, err
		}
		var listings []Answer
		for _, product := range data.Get("products.nodes").Array() {
			for _, variant := range product.Get("variants.nodes").Array() {
				if listing, ok := s.listing(variant, product, data); ok {
					listings = append(listings, listing)
				}
			}
		}
		return booksOf(listings), nil
	})
}

// listing reads a variant, unless it is no book or is not on sale. Drafts come back like any other product.
func (s *shopify) listing(variant, product, data gjson.Result) (Answer, bool) {
	isbns, status := isbnsIn(variant.Get(string(s.settings.Match))), product.Get("status").Str
	if len(isbns) == 0 || status != "" && status != "ACTIVE" && status != "UNLISTED" {
		return Answer{}, false
	}
	found := book.Book{ISBN: isbns[0], Details: tidy(book.Details{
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
