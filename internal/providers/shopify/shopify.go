// Package shopify reads offers (price and stock) and details from a Shopify shop's Admin GraphQL API, and parses its change
// notices (webhooks). Start at source.lookUp.
package shopify

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"shelftalker/app/book"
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
	answers, missingErr, err := s.lookUpIn(ctx, version, isbns)
	if err != nil {
		return nil, err
	}
	missing := answers.Missing(isbns)
	if missingErr == nil || len(missing) == 0 || s.settings.Match != provider.MatchBarcode || version >= allBarcodesVersion {
		return answers.FailMissing(isbns, missingErr), nil
	}
	more, stillMissingErr, err := s.lookUpIn(ctx, allBarcodesVersion, missing)
	if err != nil {
		stillMissingErr = lang.Error("shopify.second_barcode", "Problem", missingErr, "Version", allBarcodesVersion, "Cause", err)
	}
	maps.Copy(answers, more)
	return answers.FailMissing(isbns, stillMissingErr), nil
}

// lookUpIn makes one look-up in an API version. If missingErr is set, a book without an answer may still be in the shop.
func (s *source) lookUpIn(ctx context.Context, version string, isbns []book.ISBN) (answers provider.Answers, missingErr, err error) {
	field := string(s.settings.Match)
	forms := provider.ISBNForms(isbns)
	query := lookUpQuery(s.readsBarcodes(version))
	variants, err := s.allVariants(ctx, version, query, provider.Join(forms, field+":", " OR "))
	if errors.Is(err, errTooManyPages) {
		return provider.FailAll(isbns, err), nil, nil
	} else if err != nil {
		return nil, nil, err
	}
	var found provider.Listings
	var matched []variant
	for _, v := range variants {
		matches := provider.Intersect(isbns, slices.Concat(v.label.Written(), v.label.Marked()))
		written := fmt.Sprint(v.label.Codes)
		switch {
		case len(matches) > 0:
			matched = append(matched, v)
			found = append(found, s.listings(v, matches)...)
		case slices.ContainsFunc(forms, func(form string) bool { return strings.Contains(written, form) }):
			// The filter is a text search, so a partial match such as "BOX-ISBN" is expected and is not an error.
		case v.err != nil: // it may be a listing of any of the books
			return nil, nil, v.err
		default:
			missingErr = lang.Error("shopify.other_product", "Field", field, "Value", v.label.Codes[0])
		}
	}
	whole, err := s.variantsOf(ctx, version, query, productsWithSiblings(matched))
	if err != nil {
		found = append(found, s.withoutSiblings(matched, err)...)
	} else {
		found = append(found, s.siblingListings(whole)...)
	}
	found = slices.DeleteFunc(found, func(l provider.Listing) bool { return !slices.Contains(isbns, l.Book.ISBN) })
	for _, listing := range found {
		if listing.WithoutTax {
			provider.Note(ctx, "the price of %s is without tax, which Shopify may add at its checkout; include tax in prices in Shopify's settings", listing.Book.ISBN)
		}
	}
	return found.Answers(), missingErr, nil
}

func (s *source) readsBarcodes(version string) bool {
	return s.settings.Match == provider.MatchBarcode && version >= allBarcodesVersion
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
		var found provider.Listings
		for _, product := range data.Get("products.nodes").Array() {
			for _, node := range product.Get("variants.nodes").Array() {
				v := s.newVariant(node, product, data.Get("shop"))
				isbns := v.label.Written()
				found = append(found, s.listings(v, isbns[:min(len(isbns), 1)])...)
			}
		}
		return found.Books(), nil
	})
}
