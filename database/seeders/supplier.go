package seeders

import (
	"encoding/json"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/words"
	"shelftalker/lang"
)

// offerAt returns a book's price and stock at a given time. It depends on nothing else, so the simulated supplier agrees
// with the seeded history without keeping state. The values are redrawn every 5 to 900 hours, depending on the book.
func (b demoBook) offerAt(at time.Time) book.Offer {
	hours := []int64{5, 14, 30, 70, 160, 400, 900}[b.number%7]
	period := (at.Unix() + int64(b.number)*40_000) / (hours * 3600)
	random := rand.New(rand.NewPCG(uint64(b.number), uint64(period)))
	offer := book.Offer{Price: book.Money{Minor: int64(700+b.number*37%12*100+random.IntN(3)*100) + 50, Currency: "EUR"}}
	switch roll := random.IntN(12); roll {
	case 0:
		offer.Stock = book.SoldOut
	case 1:
		offer.Stock = book.OnOrder
	default:
		offer.Stock, offer.Count = book.InStock, roll-1
	}
	return offer
}

func (b demoBook) reply(at time.Time) map[string]any {
	offer, details := b.offerAt(at), b.details()
	reply := map[string]any{
		"isbn": b.isbn(), "title": b.Title, "authors": b.Authors, "description": b.Description, "publisher": details.Publisher,
		"year": b.Year, "price": lang.Decimal(offer.Price), "currency": offer.Price.Currency, "stock": offer.Count,
	}
	if offer.Stock == book.OnOrder {
		reply["stock"] = "on order"
	}
	return reply
}

// Supplier is a simulated JSON API with the default field names. It answers in about 300 ms, and fails one call in fifteen.
// roll returns a random number from 0 to 1.
func (d *Demo) Supplier(now func() time.Time, roll func() float64) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		select {
		case <-time.After(time.Duration((0.2 + 0.2*roll()) * float64(time.Second))):
		case <-r.Context().Done():
			return
		}
		if roll() < 1.0/15 {
			http.Error(w, "the demo supplier fails some calls on purpose", http.StatusBadGateway)
			return
		}
		single, isSingle := strings.CutPrefix(r.URL.Path, "/books/")
		asked := append(strings.Split(r.FormValue("isbn"), ","), single)
		found := []map[string]any{}
		for _, b := range d.books {
			if len(found) < 20 && (slices.Contains(asked, string(b.isbn())) || b.matches(r.FormValue("q"))) {
				found = append(found, b.reply(now()))
			}
		}
		var reply any = map[string]any{"books": found}
		if isSingle && len(found) == 0 {
			http.NotFound(w, r)
			return
		} else if isSingle {
			reply = found[0]
		}
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(reply) // it fails only if the client has disconnected
	})
}

func (b demoBook) matches(query string) bool {
	text, asked := words.Fold(b.Title+" "+strings.Join(b.Authors, " ")), strings.Fields(words.Fold(query))
	return len(asked) > 0 && !slices.ContainsFunc(asked, func(word string) bool { return !strings.Contains(text, word) })
}
