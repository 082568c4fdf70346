package models

import (
	"cmp"
	"slices"

	"shelftalker/app/book"
	"shelftalker/internal/db"
	"shelftalker/internal/listings"
)

// storeVariants shares a source's variants of a book among its listings, and sells out those that it no longer has. It must be
// called inside editBooks. With no variants, the book gets offer.
func (t *tx) storeVariants(b *Book, offer book.Offer, variants []listings.Variant) error {
	var stored []listings.Entry
	for _, l := range b.Listings() {
		if l.Listing.VariantID != "" || l == b && b.hasOffer() {
			stored = append(stored, l.variant().Entry(l.ISBN))
		}
	}
	var failure error
	keyed, handover := listings.MatchVariants(b.ISBN, stored, variants, func(code book.ISBN) bool {
		taken, err := db.Found(t.Select("isbn").Take(&Book{}, "isbn = ? AND (listing_of <> ? OR listing_variant_id <> '')", code, b.ISBN).Error)
		failure = cmp.Or(failure, err)
		return taken
	})
	if failure != nil {
		return failure
	}
	if handover.Out != "" {
		b.other(handover.Out).setVariant(b.variant())
		if err := t.handOver(b, handover); err != nil {
			return err
		}
	}
	for _, l := range b.Listings() {
		if l.Listing.VariantID != "" || l == b {
			l.Offer.Stock, l.Offer.Count = book.SoldOut, 0
		}
	}
	if len(variants) == 0 && offer == (book.Offer{}) { // it keeps its id, to be known again if it comes back
		b.Offer = offer
	} else if len(variants) == 0 {
		b.setVariant(listings.Variant{Offer: offer})
	}
	for key, variant := range keyed {
		if key == b.ISBN {
			b.setVariant(variant)
		} else {
			b.other(key).setVariant(variant)
		}
	}
	return nil
}

func (b *Book) variant() listings.Variant {
	return listings.Variant{ID: b.Listing.VariantID, Traits: b.Listing.Traits, Offer: b.Offer}
}

func (b *Book) setVariant(v listings.Variant) {
	b.Listing.VariantID, b.Listing.Traits = v.ID, v.Traits
	b.Offer = v.WithoutZeroPrice()
	b.needsRow = true
	b.needsRecount = b.needsRecount || b.Collected > 0 // the count is newer now
}

// hasVariants reports whether the book's listings already have exactly what a source says of some variants.
func (b *Book) hasVariants(variants []listings.Variant) bool {
	return !slices.ContainsFunc(variants, func(v listings.Variant) bool {
		v.Offer = v.WithoutZeroPrice()
		return !slices.ContainsFunc(b.Listings(), func(l *Book) bool { return l.variant() == v })
	})
}
