package models

import (
	"cmp"

	"shelftalker/app/book"
)

// This file merges the till's file with a book's other sources.

// withStockItem gives c the details and the offer of a book that is, or has been, in the till's file.
func (b *Book) withStockItem(c book.Copy) book.Copy {
	c.Details = b.Correction.Details.Or(b.stockedDetails()).Or(b.Correction.Listed)

	c.Section = cmp.Or(b.Item.Section, c.Section)

	supplied := b.Offer.WithoutZeroPrice()
	c.Offer, c.FromTill = b.Item.Offer(), book.TillOffer
	switch {
	case c.Stock == book.SoldOut && supplied.Stock != book.Unknown:
		c.Offer, c.FromTill = orderable(supplied), ""
	case supplied.Price.Known() && (c.Stock == book.SoldOut || !c.Price.Known()):
		c.Price, c.FromTill = supplied.Price, book.TillStock
	}
	c.URL = supplied.URL

	if b.OfferCorrected() {
		b.correctOffer(&c)
		if c.EnteredAt.IsZero() && c.StockEntered {
			c.FromTill = cmp.Or(c.FromTill, book.TillStock)
		}
	}
	return c
}

// stockedDetails chooses between the till's details and those that were looked up. In a post, the till only fills gaps.
// Elsewhere its title and authors stay, so that a page does not change when it is first seen, unless they are poor.
func (b *Book) stockedDetails() book.Details {
	till, sourced := b.Item.Details(), b.Sourced()
	if b.inPost {
		return sourced.Or(till)
	}
	if book.Improves(sourced.Title, till.Title) {
		till.Title = ""
	}
	if book.Improves(sourced.Byline(), till.Byline()) {
		till.Authors = nil
	}
	return till.Or(sourced)
}

// orderable rewrites a supplier's offer for a shop in which only the till can say that a book is in stock.
func orderable(offer book.Offer) book.Offer {
	if offer.Stock == book.InStock || offer.Stock == book.OnOrder {
		offer.Stock, offer.Count = book.Orderable, 0
	}
	return offer
}
