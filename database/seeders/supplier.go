package seeders

import (
	"encoding/json"
	"math/rand/v2"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/words"
	"shelftalker/lang"
)

// busyFor is how long the count of a few books in posts stays the same, so that an open page has something to show.
const busyFor = 20 * time.Second

func (b demoBook) isBusy() bool { return b.number < firstOther && b.number%5 == 1 }

// drawnAt returns when a book's price and stock were last drawn: every 5 to 900 hours, depending on the book.
func (b demoBook) drawnAt(at time.Time) (period int64, began time.Time) {
	seconds := 3600 * []int64{5, 14, 30, 70, 160, 400, 900}[b.number%7]
	shift := int64(b.number) * 40_000
	period = (at.Unix() + shift) / seconds
	return period, time.Unix(period*seconds-shift, 0)
}

func (b demoBook) changedAt(at time.Time) time.Time {
	_, drawn := b.drawnAt(at)
	if counted := at.Truncate(busyFor); b.isBusy() && counted.After(drawn) {
		return counted
	}
	return drawn
}

// offerAt returns a book's price and stock at a given time. It depends on nothing else, so the simulated supplier agrees
// with the seeded history without keeping state.
func (b demoBook) offerAt(at time.Time) book.Offer {
	period, _ := b.drawnAt(at)
	random := rand.New(rand.NewPCG(uint64(b.number), uint64(period)))
	offer := book.Offer{Price: book.Money{Minor: int64(700+b.number*37%12*100+random.IntN(3)*100) + 50, Currency: "EUR"}}
	switch roll := random.IntN(12); roll {
	case 0:
		offer.Stock = book.SoldOut
	case 1:
		offer.Stock = book.OnOrder
	default:
		offer.Stock, offer.Count = book.InStock, roll-1
		if b.isBusy() {
			offer.Count = 3 - int(at.Unix()/int64(busyFor.Seconds())+int64(b.number))%3
		}
	}
	return offer
}

func (b demoBook) reply(at time.Time) map[string]any {
	offer, details := b.offerAt(at), b.details()
	reply := map[string]any{
		"isbn": b.isbn(), "title": b.Title, "authors": b.Authors, "description": b.Description, "publisher": details.Publisher,
		"year": b.Year, "price": lang.Decimal(offer.Price), "currency": offer.Price.Currency, "stock": offer.Count,
		"section": b.section, "updated_at": b.changedAt(at).UTC().Format(time.RFC3339),
	}
	if b.format != "" {
		reply["format"] = b.format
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
		w.Header().Set("Content-Type", "application/json")
		if r.URL.Path == "/list" {
			_ = json.NewEncoder(w).Encode(d.listPage(r.URL.Query(), now())) // it fails only if the client has disconnected
			return
		}
		single, isSingle := strings.CutPrefix(r.URL.Path, "/books/")
		asked := append(strings.Split(r.FormValue("isbn"), ","), single)
		found := []map[string]any{}
		for _, b := range d.allBooks() {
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
		_ = json.NewEncoder(w).Encode(reply) // it fails only if the client has disconnected
	})
}

// listPage lists up to a hundred books, from after the number "after". With "since", it lists only those that have changed.
func (d *Demo) listPage(query url.Values, now time.Time) map[string]any {
	after, _ := strconv.Atoi(query.Get("after"))             // 0 for the first page
	since, _ := time.Parse(time.RFC3339, query.Get("since")) // zero for the whole list
	page, found := map[string]any{}, []map[string]any{}
	for _, b := range d.allBooks() {
		if b.number <= after || !b.changedAt(now).After(since) {
			continue
		}
		found = append(found, b.reply(now))
		if len(found) == 100 {
			query.Set("after", strconv.Itoa(b.number))
			page["next"] = "/list?" + query.Encode()
			break
		}
	}
	page["books"] = found
	return page
}

func (b demoBook) matches(query string) bool {
	text := words.Fold(b.Title + " " + strings.Join(b.Authors, " "))
	asked := strings.Fields(words.Fold(query))
	return len(asked) > 0 && !slices.ContainsFunc(asked, func(word string) bool { return !strings.Contains(text, word) })
}
