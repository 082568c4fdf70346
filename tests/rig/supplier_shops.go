package rig

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"

	"shelftalker/app/book"
	"shelftalker/internal/providers/fake/shops"
)

// Variant is one listing of a book in a web shop or a till. Its ID must be the only one in the shop.
type Variant struct {
	ID    int64
	Name  string // such as "New" or "Used - Good"
	Price string // in euros, such as "12.50"
	Count int
}

// shopPath is where a Supplier is also a web shop and a till.
const shopPath = "/shop"

// SettingsAs is a supplier.yaml that reads this supplier as a shop: "woocommerce", "shopify" or "square". That has the title, description,
// section, price and stock of each book, and a list and a feed of one page. Of Lists, Now, Date and Silent apply.
func (s *Supplier) SettingsAs(source string) string {
	keys := "token: a-secret-token"
	if source == "woocommerce" {
		keys = "key: a-secret-key, secret: a-secret-secret"
	}
	return fmt.Sprintf("offers: %[1]s\ntimeout: 2m\ncalls_per_second: 1000\n%[1]s: { url: %[2]q, %[3]s }\n", source, s.URL+shopPath, keys)
}

// SetVariants replaces a book's listings in the shop of SettingsAs. With none, it has one listing again, whose id is its ISBN.
func (s *Supplier) SetVariants(isbn book.ISBN, variants ...Variant) {
	s.Set(isbn, "variants", slices.Clone(variants))
}

// serveShop counts only look-ups among Calls, but Fail and Hold apply to every request.
func (s *Supplier) serveShop(w http.ResponseWriter, r *http.Request) {
	reply := shops.Answer(r, s.products())
	asked := slices.DeleteFunc(reply.Codes, func(code string) bool { return len(code) != 13 }) // each ISBN comes in several forms
	s.mu.Lock()
	if len(asked) > 0 {
		s.calls = append(s.calls, asked)
	}
	fault, gate, date := s.fault, s.gate, s.lists.date()
	s.mu.Unlock()

	switch {
	case !passes(r, gate):
	case fault != nil:
		fault(w, r)
	case reply.Body == nil:
		http.NotFound(w, r)
	default:
		maps.Copy(w.Header(), reply.Header)
		w.Header().Set("Date", date().UTC().Format(http.TimeFormat))
		_ = json.NewEncoder(w).Encode(reply.Body)
	}
}

func (s *Supplier) products() (products []shops.Product) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, isbn := range slices.Sorted(maps.Keys(s.books)) {
		fields := s.books[isbn]
		text := func(name string) string {
			value, _ := fields[name].(string)
			return value
		}
		id, _ := strconv.ParseInt(isbn, 10, 64) // an ISBN is all digits
		product := shops.Product{ID: id, Title: text("title"), Description: text("description"), Section: text("section"), ChangedAt: s.lists.changedAt[isbn]}
		variants, _ := fields["variants"].([]Variant)
		if len(variants) == 0 {
			count, _ := fields["stock"].(int)
			variants = []Variant{{ID: id, Price: text("price"), Count: count}}
		}
		for _, v := range variants {
			product.Variants = append(product.Variants, shops.Variant{ID: v.ID, Code: isbn, Name: v.Name, Price: v.Price, Count: v.Count})
		}
		products = append(products, product)
	}
	return products
}
