package models

import (
	"cmp"
	"slices"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/listings/facts"
	"shelftalker/internal/orders"
)

// offerSources are the six things that have a say in a book's price and stock.
type offerSources struct {
	supplier   supplierOffer
	listed     bool       // by the source, whose whole stock is on the site
	till       *tillOffer // nil unless the book is, or has been, in the till's file
	correction Correction // what staff entered
	claims     orders.Claims
	state      StockState // of the whole stock

	traits facts.Traits // of the shop's own copies. A supplier's offer is for a new one, so the two are never mixed
}

// supplierOffer is the supplier's last answer.
type supplierOffer struct {
	offer     book.Offer
	fetchedAt time.Time // zero if it has never answered
	missing   bool      // it said "no such book"
	failing   bool      // later fetches have failed
}

// tillOffer is the book's row in the till's file.
type tillOffer struct {
	offer     book.Offer
	addedAt   time.Time
	countedAt time.Time // if the book's own count is dated; otherwise the file's date holds
}

// decision is what follows from the sources.
type decision struct {
	copy  book.Copy    // has only the offer, and the fields that say where it came from and when
	count orders.Count // the shop's own stock, before the claims are taken off
}

// decideOffer is the one place that says what a book costs and whether it can be had. Each step overrides those before it:
//
//  1. The supplier gives the offer.
//  2. If the source's whole stock is online, a book that it no longer has is sold out.
//  3. The till knows the shelf. For a book that it has none of, the supplier only says whether it can be ordered.
//  4. Staff's word counts while the supplier has no offer, if it is newer than the book's first row in the till, or if they said so.
//  5. Copies that are held or have been collected come off the count.
//  6. In a shop with a till, a book that the till lacks is not in stock, whatever the supplier has.
//
// offer_test.go has worked cases.
func decideOffer(s offerSources) decision {
	c := book.Copy{RefreshedAt: s.supplier.fetchedAt}
	c.Offer, c.Listing.Traits = s.supplier.offer, s.traits
	if s.listed && s.supplier.missing {
		c.Stock = book.SoldOut
	}
	if s.till != nil {
		s.applyTill(&c)
	}
	if s.corrected() {
		s.applyCorrection(&c)
	}

	onShelf := c
	s.state.apply(&onShelf)
	count := orders.Count{Stock: onShelf.Stock, Copies: onShelf.Count, At: s.countedAt(), Special: c.Listing.Special()}

	s.applyClaims(&c)
	s.state.apply(&c)
	return decision{c, count}
}

func (s offerSources) applyTill(c *book.Copy) {
	supplied := s.supplier.offer
	c.Offer, c.FromTill = s.till.offer, book.TillOffer
	switch {
	case c.Stock == book.SoldOut && supplied.Stock != book.Unknown:
		c.Offer, c.FromTill = orderable(supplied), ""
		c.Listing.Traits = facts.Traits{}
	case s.traits.Special():
		return
	case supplied.Price.Known() && (c.Stock == book.SoldOut || !c.Price.Known()):
		c.Price, c.FromTill = supplied.Price, book.TillStock
	}
	c.URL = supplied.URL
}

func (s offerSources) unsupplied() bool { return s.supplier.missing || s.supplier.fetchedAt.IsZero() }

// corrected reports whether the offer that staff entered is in force. It is if they chose to override the sources, if the supplier
// has no offer, or if they entered it after the book first appeared in the till's file.
//
// Say that staff enter a price in March, the supplier's offer replaces it in April, and the book first appears in the till's file
// in May. The price from March does not come back.
func (s offerSources) corrected() bool {
	if s.correction.Offer == (book.Offer{}) {
		return false
	}
	newerThanTill := s.till != nil && !s.correction.EnteredAt.Before(s.till.addedAt)
	return s.correction.Overrides || s.unsupplied() || newerThanTill
}

func (s offerSources) stockEntered() bool {
	return s.corrected() && s.correction.Offer.Stock != book.Unknown
}

func (s offerSources) applyCorrection(c *book.Copy) {
	entered := s.correction.Offer
	if s.till == nil && s.unsupplied() { // staff are the only source
		c.Offer, c.EnteredAt = entered, s.correction.EnteredAt
		return
	}
	c.Price = cmp.Or(entered.WithoutZeroPrice().Price, c.Price)
	if entered.Stock == book.Unknown {
		return
	}
	c.Stock, c.Count, c.StockEntered = entered.Stock, entered.Count, true
	if entered.Price.Known() {
		c.FromTill, c.EnteredAt = "", s.correction.EnteredAt
	}
	if s.till != nil && c.EnteredAt.IsZero() { // the price keeps its own date, and expires
		c.FromTill = cmp.Or(c.FromTill, book.TillStock)
	}
}

// countedAt is when the book's count was taken, by whichever gave it: staff, the till or the supplier. Copies that were collected
// after that time are still in the count, and have to be subtracted.
func (s offerSources) countedAt() time.Time {
	later := func(a, b time.Time) time.Time { return slices.MaxFunc([]time.Time{a, b}, time.Time.Compare) }
	switch {
	case s.correction.Listing.SeatsAt != 0: // the number of seats includes every guest who has been ticked off
		return time.Time{}
	case s.stockEntered():
		return cmp.Or(s.correction.CountedAt, s.correction.EnteredAt)
	case s.till != nil:
		return later(s.state.countedFrom(), s.till.countedAt)
	case s.listed && !s.supplier.failing:
		return later(s.supplier.fetchedAt, s.state.SyncedAt)
	}
	return s.supplier.fetchedAt
}

func (s offerSources) applyClaims(c *book.Copy) {
	if c.Stock != book.InStock || c.Count == 0 {
		return
	}
	c.Count -= s.claims.Held + s.claims.Collected
	if c.Count > 0 {
		return
	}
	c.Stock, c.Count = book.SoldOut, 0
	if s.till != nil && !c.Listing.Special() && orderable(s.supplier.offer).Stock == book.Orderable {
		c.Stock = book.Orderable
	}
}

// apply is the last step of decideOffer. Posts store their copies without it, and it is applied as they are read.
func (state StockState) apply(c *book.Copy) {
	if c.Listing.Others.FromTill {
		c.CountedAt = state.CountedAt
	}
	switch {
	case c.FromTill != "":
		c.CountedAt = state.CountedAt
	case state.InUse && c.EnteredAt.IsZero() && !c.StockEntered:
		c.Offer = orderable(c.Offer)
	}
}

// orderable rewrites a supplier's offer for a shop in which only the till can say that a book is in stock.
func orderable(offer book.Offer) book.Offer {
	if offer.Stock == book.InStock || offer.Stock == book.OnOrder {
		offer.Stock, offer.Count = book.Orderable, 0
	}
	return offer
}
