// Package facts has the plain values that describe a listing. It is apart from package listings so that book.Copy can hold them.
package facts

import (
	"strings"
	"time"
)

// IsCode tells a code of the shop's own from an ISBN.
func IsCode(key string) bool { return strings.HasPrefix(key, "2") }

// Traits set a listing apart from the ordinary copies of its book. The zero value is a new copy.
type Traits struct {
	Used      bool   `json:"used,omitempty"`
	Signed    bool   `json:"signed,omitempty"`
	Marked    bool   `json:"marked,omitempty"`    // the till has letters after its ISBN, whose meaning is not known
	Condition string `json:"condition,omitempty"` // of a used or signed copy, as the shop wrote it
}

// Special reports that no wholesaler could send another like it.
func (t Traits) Special() bool { return t != Traits{} }

// With returns the traits of both. Of two conditions, t's counts.
func (t Traits) With(other Traits) Traits {
	t.Used = t.Used || other.Used
	t.Signed = t.Signed || other.Signed
	t.Marked = (t.Marked || other.Marked) && !t.Used && !t.Signed
	if t.Condition == "" {
		t.Condition = other.Condition
	}
	return t
}

// Listing is what pages say of a listing, besides its book's details and its offer.
type Listing struct {
	Traits
	Remark string   `json:"remark,omitempty"` // a few words on this very copy
	Photos []string `json:"photos,omitempty"` // the ids of stored images
	Others Others   `json:"others,omitzero"`
	Event  Event    `json:"-"` // only in the seats of an event, as orders read them

	// These count only while the book is a pre-order.
	Dedication bool `json:"dedication,omitempty"` // a customer may ask for one
	Capped     bool `json:"capped,omitempty"`
	Left       int  `json:"left,omitempty"` // with Capped: how many more may be pre-ordered
}

// Others sums up the other listings of an ISBN that are on the shelf. book.Copy has their lowest price.
type Others struct {
	Listings int  `json:"listings,omitempty"`
	Used     bool `json:"used,omitempty"`      // the cheapest is
	Signed   bool `json:"signed,omitempty"`    // the cheapest is
	FromTill bool `json:"from_till,omitempty"` // some are in the till's file, and so expire with it
}

// Event is the event whose seats a listing is.
type Event struct {
	PostID int64     `json:"post_id,omitempty"`
	Start  time.Time `json:"start,omitzero"`
	End    time.Time `json:"end,omitzero"`
	Timing string    `json:"timing,omitempty"` // a models.Timing
	Place  string    `json:"place,omitempty"`

	Slug      string `json:"-"` // "" unless it is published
	Cancelled bool   `json:"-"`
}

// AsTold is the part of the event that a guest's line stores.
func (e Event) AsTold() Event {
	e.Slug, e.Cancelled = "", false
	return e
}

// IsSeats reports whether the listing is the seats at an event.
func (l Listing) IsSeats() bool { return l.Event.PostID != 0 }
