package listings

import (
	"shelftalker/app/book"
	"shelftalker/internal/listings/facts"
)

// Variant is one of the listings that a web shop or a connected till has for an ISBN.
type Variant struct {
	ID string // the source's own, which stays the same whatever else changes
	facts.Traits
	book.Offer
}

// Entry returns the variant as Match takes it. One without an id was stored when the source's listings were not told apart.
func (v Variant) Entry(key book.ISBN) Entry {
	return Entry{Key: key, ID: HashOf(v.ID), Price: v.Price.Minor, Stock: v.Stock}.WithTraits(v.Traits, v.ID != "")
}

// MatchVariants is Match for all that a source has of an ISBN. It returns the variants by their keys, those of one key added up.
func MatchVariants(isbn book.ISBN, stored []Entry, variants []Variant, taken func(book.ISBN) bool) (map[book.ISBN]Variant, Handover) {
	if len(variants) == 0 {
		return nil, Handover{}
	}
	listed := make([]Entry, min(len(variants), MaxOfISBN))
	for i := range listed {
		listed[i] = variants[i].Entry("")
	}
	handover := Match(isbn, stored, listed, false, taken)
	keyed := map[book.ISBN]Variant{}
	for i, e := range listed {
		first, repeated := keyed[e.Key]
		switch {
		case !repeated, first.Stock != book.InStock && variants[i].Stock == book.InStock:
			first = variants[i]
		case first.Count > 0:
			first.Count += variants[i].Count
		}
		keyed[e.Key] = first
	}
	return keyed, handover
}
