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
