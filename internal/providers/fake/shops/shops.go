// Package shops imitates a whole WooCommerce, Shopify or Square shop whose products may have several variants. It answers look-ups,
// searches, the list and the feed, each on one page, and checks no key. Only tests import it.
//
// It is apart from package fake so that package rig, which the tests of bookapi import, can use it. Start at Answer.
package shops

import (
	"io"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/tidwall/gjson"
)

// Product is something that a shop sells, in euros.
type Product struct {
	ID                          int64
	Title, Description, Section string
	Variants                    []Variant
	ChangedAt                   time.Time
}

// Variant is one listing of a product.
type Variant struct {
	ID    int64
	Code  string // its barcode or, in WooCommerce, its SKU
	Name  string // such as "Used - Good"; "" for the only variant of a product that offers no choice
	Price string // such as "12.50"
	Count int
}

// Reply is a shop's answer to one request.
type Reply struct {
	Header http.Header
	Body   any      // to send as JSON; nil if the shop has no such route
	Codes  []string // those that a look-up asked for
}

type object = map[string]any

// Answer replies as the shop whose API r calls would, if it had these products.
func Answer(r *http.Request, products []Product) Reply {
	body, _ := io.ReadAll(r.Body) // a request that is cut short matches nothing
	_, wooRoute, isWoo := strings.Cut(r.URL.Path, "/wp-json/wc/v3/")
	_, squareRoute, isSquare := strings.Cut(r.URL.Path, "/v2/")
	switch {
	case isWoo:
		return wooCommerce(wooRoute, r.URL.Query(), products)
	case isSquare:
		return square(squareRoute, gjson.ParseBytes(body), products)
	case strings.HasSuffix(r.URL.Path, "/graphql.json"):
		return shopify(gjson.ParseBytes(body), products)
	}
	return Reply{}
}

func (p Product) offersChoice() bool { return len(p.Variants) != 1 || p.Variants[0].Name != "" }

func (p Product) names() (names []string) {
	for _, v := range p.Variants {
		if !slices.Contains(names, v.Name) {
			names = append(names, v.Name)
		}
	}
	return names
}

func (p Product) hasInTitle(words string) bool {
	return strings.Contains(strings.ToLower(p.Title), strings.ToLower(words))
}

// changedAfter is true of every product if since is not a time in RFC 3339.
func (p Product) changedAfter(since string) bool {
	at, err := time.Parse(time.RFC3339, since)
	return err != nil || p.ChangedAt.After(at)
}

func (p Product) stamp() string { return p.ChangedAt.UTC().Format(time.RFC3339) }
