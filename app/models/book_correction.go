package models

import (
	"cmp"
	"context"

	"shelftalker/app/book"
	"shelftalker/internal/db"
)

// This file is about the price and the stock that staff enter for a book.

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

// hidesNewerOffer reports whether staff's correction hides a later change of price or stock at the source. Say that the source gave
// £10 and staff entered £8. It is true if the source moves to £12, but not if it stays at £10 or moves to £8.
func (b *Book) hidesNewerOffer() bool {
	if !b.OfferCorrected() {
		return false
	}
	source := b.SourceOffer()
	entered := b.Correction.Offer
	replaced := b.Correction.Replaced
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
		if of := correction.Listing.Of; of != "" {
			if err := cmp.Or(t.addBooks([]book.ISBN{of}), t.Model(&Book{ISBN: isbn}).Update("listing_of", of).Error); err != nil {
				return err
			}
		}
		return t.changeBooks([]book.ISBN{isbn}, func(b *Book) error {
			was, is := b.Correction.Offer, correction.Offer
			// EnteredAt is the date of the offer, so it changes only when the offer does.
			correction.EnteredAt, correction.Listed = b.Correction.EnteredAt, b.Correction.Listed
			if is != was || correction.Overrides != b.Correction.Overrides {
				correction.EnteredAt = t.Now
				correction.Replaced = b.SourceOffer()
			}
			if is.Stock != was.Stock || is.Count != was.Count || is.Count > 0 && correction.CountedAt.IsZero() {
				correction.CountedAt = t.Now
			}
			if !correction.OnSiteSince.Equal(b.Correction.OnSiteSince) || !sameJSON(correction.Listing, b.Correction.Listing) {
				t.Announce(db.ListingTopic(isbn), db.BookTopic(isbn), db.TopicStock)
			}
			b.Correction = correction
			return nil
		})
	})
}
