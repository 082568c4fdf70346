package models

import (
	"cmp"
	"context"

	"shelftalker/app/book"
)

// This file is about the price and the stock that staff enter for a book.

// OfferCorrected reports whether a price or a stock that staff entered is in force. One that a supplier's offer had
// replaced does not come back when the book is first imported.
func (b *Book) OfferCorrected() bool {
	if b.Correction.Offer == (book.Offer{}) {
		return false
	}
	return b.Correction.Overrides || b.Unsupplied() || b.Item != nil && !b.Correction.EnteredAt.Before(b.Item.AddedAt)
}

// correctOffer lays what staff entered over the offer of a till or a supplier.
func (b *Book) correctOffer(c *book.Copy) {
	entered := b.Correction.Offer
	c.Price = cmp.Or(entered.WithoutZeroPrice().Price, c.Price)
	if entered.Stock == book.Unknown {
		return
	}
	c.Stock, c.Count, c.StockEntered = entered.Stock, entered.Count, true
	if entered.Price.Known() { // otherwise the rest keeps its own date, and expires
		c.FromTill, c.EnteredAt = "", b.Correction.EnteredAt
	}
}

// SourceOffer is the price and the stock that the till gives or, for a book that it lacks, the supplier.
func (b *Book) SourceOffer() book.Offer {
	switch {
	case b.Item != nil:
		return b.Item.Offer()
	case b.Unsupplied():
		return book.Offer{}
	}
	return book.Offer{Price: b.Offer.WithoutZeroPrice().Price, Stock: b.Offer.Stock}
}

// hidesNewerOffer reports whether the source has changed what staff corrected, to something else again.
func (b *Book) hidesNewerOffer() bool {
	if !b.OfferCorrected() {
		return false
	}
	source, entered, replaced := b.SourceOffer(), b.Correction.Offer, b.Correction.Replaced
	sameStock := func(other book.Offer) bool {
		return source.Stock == other.Stock && (source.Count == other.Count || source.Count == 0)
	}
	hidesPrice := entered.Price.Known() && source.Price.Known() && source.Price != entered.Price && source.Price != replaced.Price
	hidesStock := entered.Stock != book.Unknown && source.Stock != book.Unknown && !sameStock(entered) && !sameStock(replaced)
	return hidesPrice || hidesStock
}

// CorrectBook stores staff's corrections, adding the book if it is new.
func (s *Store) CorrectBook(ctx context.Context, isbn book.ISBN, correction Correction) error {
	return s.write(ctx, func(t *tx) error {
		if err := t.addBooks([]book.ISBN{isbn}); err != nil {
			return err
		}
		return t.changeBooks([]book.ISBN{isbn}, func(b *Book) error {
			was, is := b.Correction.Offer, correction.Offer
			// EnteredAt is the date of the offer, so it changes only when the offer does.
			correction.EnteredAt, correction.Listed = b.Correction.EnteredAt, b.Correction.Listed
			if is != was || correction.Overrides != b.Correction.Overrides {
				correction.EnteredAt, correction.Replaced = t.now, b.SourceOffer()
			}
			if is.Stock != was.Stock || is.Count != was.Count || is.Count > 0 && correction.CountedAt.IsZero() {
				correction.CountedAt = t.now
			}
			if !correction.OnSiteSince.Equal(b.Correction.OnSiteSince) {
				t.announce(listingTopic(isbn), BookTopic(isbn), TopicStock)
			}
			b.Correction = correction
			return nil
		})
	})
}
