package models

import (
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/orders"
)

func TestTheOfferFollowsItsSixSources(t *testing.T) {
	day := func(n int) time.Time { return time.Date(2026, time.March, n, 0, 0, 0, 0, time.UTC) }
	offer := func(price int64, stock book.Availability, count int) (o book.Offer) {
		if price > 0 {
			o.Price = book.Money{Minor: price, Currency: "EUR"}
		}
		o.Stock, o.Count = stock, count
		return o
	}
	// Each source has a price and a date of its own, so that a result shows whose they are.
	supplier := supplierOffer{offer: offer(10, book.InStock, 7), fetchedAt: day(1)}
	gone := supplierOffer{missing: true, fetchedAt: day(1)}
	till := func(stock book.Availability, count int) *tillOffer {
		return &tillOffer{offer: offer(20, stock, count), addedAt: day(2)}
	}
	staff := func(o book.Offer, overrides bool) Correction {
		return Correction{Offer: o, EnteredAt: day(3), Overrides: overrides}
	}
	file := StockState{InUse: true, CountedAt: day(4)}
	synced := StockState{Synced: true, SyncedAt: day(5)}

	for _, c := range []struct {
		name    string
		sources offerSources
		offer   book.Offer
		count   int // on the shop's shelf, before any claims
		countOn int // the day of that count; 0 if it has none
	}{
		{"no source", offerSources{}, book.Offer{}, 0, 0},
		{"the supplier alone", offerSources{supplier: supplier}, offer(10, book.InStock, 7), 7, 1},
		{"the supplier has no such book", offerSources{supplier: gone}, book.Offer{}, 0, 1},

		{"a whole list dates the count", offerSources{supplier: supplier, listed: true, state: synced}, offer(10, book.InStock, 7), 7, 5},
		{"unless the book's fetches fail", offerSources{supplier: supplierOffer{supplier.offer, day(1), false, true}, listed: true, state: synced}, offer(10, book.InStock, 7), 7, 1},
		{"a listed book that has gone is sold out", offerSources{supplier: gone, listed: true, state: synced}, offer(0, book.SoldOut, 0), 0, 5},

		{"the till beats the supplier", offerSources{supplier: supplier, till: till(book.InStock, 2), state: file}, offer(20, book.InStock, 2), 2, 4},
		{"the till has none, and the supplier has", offerSources{supplier: supplier, till: till(book.SoldOut, 0), state: file}, offer(10, book.Orderable, 0), 0, 4},
		{"neither has any", offerSources{supplier: gone, till: till(book.SoldOut, 0), state: file}, offer(20, book.SoldOut, 0), 0, 4},
		{"the till has no price", offerSources{supplier: supplier, till: &tillOffer{offer: offer(0, book.InStock, 2)}, state: file}, offer(10, book.InStock, 2), 2, 4},
		{"the book has a later count of its own", offerSources{till: &tillOffer{offer(20, book.InStock, 2), day(2), day(6)}, state: file}, offer(20, book.InStock, 2), 2, 6},
		{"a book that the till lacks is not in stock", offerSources{supplier: supplier, state: file}, offer(10, book.Orderable, 0), 0, 1},

		{"staff stand in for the supplier", offerSources{supplier: gone, correction: staff(offer(30, book.InStock, 3), false)}, offer(30, book.InStock, 3), 3, 3},
		{"until it has an offer", offerSources{supplier: supplier, correction: staff(offer(30, book.InStock, 3), false)}, offer(10, book.InStock, 7), 7, 1},
		{"staff override the price alone", offerSources{supplier: supplier, correction: staff(offer(30, book.Unknown, 0), true)}, offer(30, book.InStock, 7), 7, 1},
		{"staff correct the till's count", offerSources{till: till(book.InStock, 2), correction: staff(offer(0, book.InStock, 3), false), state: file}, offer(20, book.InStock, 3), 3, 3},
		{"staff have a book that the till lacks", offerSources{correction: staff(offer(30, book.InStock, 3), false), state: file}, offer(30, book.InStock, 3), 3, 3},
		{
			"an import does not revive an old correction",
			offerSources{supplier: supplier, till: &tillOffer{offer: offer(20, book.InStock, 2), addedAt: day(4)}, correction: staff(offer(30, book.InStock, 3), false), state: file},
			offer(20, book.InStock, 2), 2, 4,
		},

		{"claims come off the count", offerSources{supplier: supplier, claims: orders.Claims{Held: 2, Collected: 1}}, offer(10, book.InStock, 4), 7, 1},
		{"they take the last copy", offerSources{supplier: supplier, claims: orders.Claims{Held: 8}}, offer(10, book.SoldOut, 0), 7, 1},
		{"it can still be ordered", offerSources{supplier: supplier, till: till(book.InStock, 2), claims: orders.Claims{Held: 2}, state: file}, offer(20, book.Orderable, 0), 2, 4},
		{"stock without a count stays", offerSources{till: till(book.InStock, 0), claims: orders.Claims{Held: 2}, state: file}, offer(20, book.InStock, 0), 0, 4},
	} {
		var countedAt time.Time
		if c.countOn > 0 {
			countedAt = day(c.countOn)
		}
		got := decideOffer(c.sources)
		if got.copy.Offer != c.offer || got.count.Copies != c.count || !got.count.At.Equal(countedAt) {
			t.Errorf("%s: got %+v and %+v, want %+v and %d copies on day %d", c.name, got.copy.Offer, got.count, c.offer, c.count, c.countOn)
		}
	}
}
