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

// offerAt drifts with the time alone, so the supplier agrees with the seeded history and needs no memory.
// A book is looked at again every few hours to every few weeks, by its number.
func (t title) offerAt(at time.Time) book.Offer {
	hours := []int64{5, 14, 30, 70, 160, 400, 900}[t.number%7]
	period := (at.Unix() + int64(t.number)*40_000) / (hours * 3600)
	dice := rand.New(rand.NewPCG(uint64(t.number), uint64(period)))
	offer := book.Offer{Price: book.Money{Minor: int64(700+t.number*37%12*100+dice.IntN(3)*100) + 50, Currency: "EUR"}}
	switch roll := dice.IntN(12); roll {
	case 0:
		offer.Stock = book.SoldOut
	case 1:
		offer.Stock = book.OnOrder
	default:
		offer.Stock, offer.Count = book.InStock, roll-1
	}
	return offer
}

func (t title) reply(at time.Time) map[string]any {
	offer, details := t.offerAt(at), t.details()
	reply := map[string]any{
		"isbn": t.isbn(), "title": t.Title, "authors": t.Authors, "description": t.Description, "publisher": details.Publisher,
		"year": t.Year, "price": lang.Decimal(offer.Price), "currency": offer.Price.Currency, "stock": offer.Count,
	}
	if offer.Stock == book.OnOrder {
		reply["stock"] = "on order"
	}
	return reply
}

// Supplier is a JSON API of the default shape. It takes about 300 ms, and fails one call in fifteen.
func (d *Demo) Supplier(now func() time.Time, roll func() float64) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		select {
		case <-time.After(time.Duration((0.2 + 0.2*roll()) * float64(time.Second))):
		case <-r.Context().Done():
			return
		}
		if roll() < 1.0/15 {
			http.Error(w, "the demo supplier is having one of its moments", http.StatusBadGateway)
			return
		}
		single, isSingle := strings.CutPrefix(r.URL.Path, "/books/")
		asked := append(strings.Split(r.FormValue("isbn"), ","), single)
		found := []map[string]any{}
		for _, t := range d.titles {
			if len(found) < 20 && (slices.Contains(asked, string(t.isbn())) || t.matches(r.FormValue("q"))) {
				found = append(found, t.reply(now()))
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
		_ = json.NewEncoder(w).Encode(reply) // the caller has gone
	})
}

func (t title) matches(query string) bool {
	text, asked := words.Fold(t.Title+" "+strings.Join(t.Authors, " ")), strings.Fields(words.Fold(query))
	return len(asked) > 0 && !slices.ContainsFunc(asked, func(word string) bool { return !strings.Contains(text, word) })
}
