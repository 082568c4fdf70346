package bookapi_test

import (
	"fmt"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/config"
	"shelftalker/internal/providers/fake"
	"shelftalker/internal/providers/fake/shops"
	"shelftalker/tests/rig"
)

const emma, persuasion = string(fake.Emma), string(fake.Persuasion)

func eachShop(t *testing.T, test func(*testing.T, fake.Provider)) {
	for _, p := range []fake.Provider{fake.WooCommerce(), fake.Shopify(), fake.Square()} {
		t.Run(p.Name, func(t *testing.T) { test(t, p) })
	}
}

func listed(id int64, code, name, price string, count int) shops.Variant {
	return shops.Variant{ID: id, Code: code, Name: name, Price: price, Count: count}
}

func product(id int64, title string, variants ...shops.Variant) shops.Product {
	return shops.Product{ID: id, Title: title, Description: fmt.Sprint("Product ", id), Variants: variants, ChangedAt: fake.Now()}
}

// everyReading returns what a look-up, the list and the feed say of Emma.
func everyReading(t *testing.T, sources bookapi.Sources) map[string]bookapi.Answer {
	t.Helper()
	found, _ := fake.FetchOne(t, sources.Offers, fake.Emma)
	list, err := sources.List(t.Context(), time.Time{}, "")
	rig.Check(t, err)
	feed, err := sources.Changes(t.Context(), fake.Now().Add(-time.Hour), "")
	rig.Check(t, err)
	return map[string]bookapi.Answer{"a look-up": found, "the list": list.Answers[fake.Emma], "the feed": feed.Answers[fake.Emma]}
}

func TestALookUpAndThePagesGiveTheSameVariants(t *testing.T) {
	plain := product(1, "Emma", listed(1, emma, "", "12.50", 3))
	inSection := func(section string, p shops.Product) shops.Product {
		p.Section = section
		return p
	}
	for name, c := range map[string]struct {
		products []shops.Product
		want     string
		unless   map[string]string // by source
	}{
		"one plain listing": {products: []shops.Product{plain}, want: "1 1250 x3"},
		"variants with one code": {
			products: []shops.Product{product(1, "Emma", listed(13, emma, "Signed", "20.00", 0), listed(11, emma, "New", "12.50", 3), listed(12, emma, "Used - Good", "6.00", 1))},
			want:     "11 1250 x3, 12 600 x1 used (Good), 13 2000 sold_out signed",
		},
		"products with one code": {
			products: []shops.Product{plain, product(2, "Emma (signed)", listed(2, emma, "", "20.00", 1))},
			want:     "1 1250 x3, 2 2000 x1 signed",
		},
		"siblings without a code": {
			products: []shops.Product{product(1, "Emma", listed(11, emma, "New", "12.50", 3), listed(12, "", "Used", "6.00", 1), listed(13, "", "Poster", "2.00", 1))},
			want:     "11 1250 x3, 12 600 x1 used",
		},
		"a sibling with a mark": {
			products: []shops.Product{product(1, "Emma", listed(11, emma, "New", "12.50", 3), listed(12, emma+"S", "Signed", "20.00", 1))},
			want:     "11 1250 x3, 12 2000 x1 signed",
		},
		"siblings of two editions": {
			products: []shops.Product{product(1, "Emma",
				listed(11, emma, "Paperback / New", "12.50", 3), listed(12, "", "Paperback / Used", "6.00", 1), listed(13, persuasion, "Hardback / New", "18.00", 1),
				listed(14, "", "Hardback / Used", "9.00", 1), listed(15, "", "Used", "1.00", 1), listed(16, persuasion+"-U", "Paperback / Used", "2.00", 1),
			)},
			want: "11 1250 x3, 12 600 x1 used",
		},
		"a product with a mark that no filter matches": {
			products: []shops.Product{plain, product(2, "Emma", listed(2, emma+"S", "", "20.00", 1))},
			want:     "1 1250 x3",
		},
		"a product with a mark that Shopify's filter matches": {
			products: []shops.Product{plain, product(2, "Emma", listed(2, emma+"-USED", "", "6.00", 1))},
			want:     "1 1250 x3",
			unless:   map[string]string{"shopify": "1 1250 x3, 2 600 x1 used"},
		},
		"a product with hyphens": {
			products: []shops.Product{product(2, "Emma", listed(2, "978-0-14-143958-7", "", "6.00", 1)), plain},
			want:     "1 1250 x3",
		},
		"a second-hand section": {
			products: []shops.Product{inSection("Second-hand fiction", plain)},
			want:     "1 1250 x3 used",
			unless:   map[string]string{"square": "1 1250 x3"},
		},
		"a choice of new in that section": {
			products: []shops.Product{inSection("Used", product(1, "Emma", listed(11, emma, "Standard", "12.50", 3), listed(12, emma, "Used", "6.00", 1)))},
			want:     "11 1250 x3, 12 600 x1 used",
		},
		"a listing that cannot be read": {
			products: []shops.Product{product(1, "Emma", listed(11, emma, "New", "12.50", 3), listed(12, emma, "Used", "-6.00", 1))},
			want:     "an error",
		},
	} {
		t.Run(name, func(t *testing.T) {
			eachShop(t, func(t *testing.T, p fake.Provider) {
				want, differs := c.unless[p.Name]
				if !differs {
					want = c.want
				}
				readings := everyReading(t, p.Connect(t, fake.Shop(c.products...)))
				for reading, answer := range readings {
					rig.Equal(t, reading, fake.Variants(answer), want)
					rig.Equal(t, "the refs of "+reading, fmt.Sprint(answer.Refs), fmt.Sprint(readings["a look-up"].Refs))
				}
			})
		})
	}
}

func TestABookHasItsBestOfferAndTheDetailsOfANewCopy(t *testing.T) {
	used := product(1, "Emma (Used)", listed(1, emma, "", "6.00", 1))
	eachShop(t, func(t *testing.T, p fake.Provider) {
		shop := fake.Shop(used, product(2, "Emma: a novel", listed(21, emma, "Hardback", "12.50", 0)))
		for reading, answer := range everyReading(t, p.Connect(t, shop)) {
			b := answer.Book
			rig.Equal(t, reading, fmt.Sprintln(b.Title, b.Description, b.Format, b.Price.Minor, b.Count), "Emma: a novel Product 2 Hardback 600 1\n")
		}
		alone, _ := fake.FetchOne(t, p.Source(t, fake.Shop(used)), fake.Emma)
		rig.Equal(t, "the title of a used copy", alone.Book.Title, "Emma")
	})
}

func TestAShopOfNewCopiesGetsNoRequestsForSiblings(t *testing.T) {
	shop := fake.Shop(product(1, "Emma", listed(11, emma, "Paperback", "12.50", 3), listed(12, persuasion, "Hardback", "18.00", 1)))
	eachShop(t, func(t *testing.T, p fake.Provider) {
		var requests atomic.Int64
		everyReading(t, p.Connect(t, func(w http.ResponseWriter, r *http.Request) {
			requests.Add(1)
			shop(w, r)
		}))
		rig.Equal(t, "requests", requests.Load(), map[string]int64{"woocommerce": 9, "shopify": 4, "square": 9}[p.Name])
	})
}

func TestOtherSourcesGiveNoVariants(t *testing.T) {
	for _, p := range []fake.Provider{fake.JSON(), fake.OpenLibrary(), fake.GoogleBooks()} {
		got, _ := fake.FetchOne(t, p.Source(t, p.Serve(fake.Books())), fake.Emma)
		rig.Equal(t, p.Name, got.Variants == nil, true)
	}
}

func TestTheRigsSupplierChangesItsVariantsAsEachShop(t *testing.T) {
	eachShop(t, func(t *testing.T, p fake.Provider) {
		supplier, isbn := rig.NewSupplier(t, 2), rig.ISBN(1)
		supplier.SetLists(func(l *rig.Lists) { l.Now = fake.Now })
		sources := sourcesFrom(t, supplier.SettingsAs(p.Name))
		got, _ := fake.FetchOne(t, sources.Offers, isbn)
		rig.Equal(t, "at first", fake.Variants(got), string(isbn)+" 1250 x3")

		supplier.SetVariants(isbn, rig.Variant{ID: 1, Name: "New", Price: "12.50", Count: 2}, rig.Variant{ID: 2, Name: "Used - Good", Price: "6", Count: 1})
		feed, err := sources.Changes(t.Context(), fake.Now().Add(-time.Hour), "")
		rig.Check(t, err)
		rig.Equal(t, "changed books", fmt.Sprint(slices.Collect(maps.Keys(feed.Answers))), fmt.Sprint([]book.ISBN{isbn}))
		rig.Equal(t, "in the feed", fake.Variants(feed.Answers[isbn]), "1 1250 x2, 2 600 x1 used (Good)")
		rig.Equal(t, "look-ups", fmt.Sprint(supplier.Calls()), "[["+string(isbn)+"]]")

		var out strings.Builder
		rig.Check(t, sources.Check(t.Context(), isbn, &out))
		if !strings.HasSuffix(out.String(), "  listing      1: new, 12.50 EUR, in stock (2)\n  listing      2: used (Good), 6.00 EUR, in stock (1)\n") {
			t.Errorf("the check says %s", &out)
		}
	})
}

func sourcesFrom(t *testing.T, supplierYAML string) bookapi.Sources {
	dir := t.TempDir()
	rig.Check(t, os.WriteFile(filepath.Join(dir, "supplier.yaml"), []byte(supplierYAML), 0o600))
	settings, err := config.LoadSupplier(dir, func(string) string { return "" })
	rig.Check(t, err)
	sources, err := bookapi.New(settings, bookapi.Options{Currency: "EUR", Now: fake.Now})
	rig.Check(t, err)
	return sources
}
