package listings

import (
	"cmp"
	"slices"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/words"
	"shelftalker/internal/listings/facts"
)

// This file has what package models stores of a listing. Columns and JSON are named after the fields, so they cannot be renamed.

// Limits on a listing. Those on text are in characters.
const (
	MaxOfISBN = 100 // listings of one ISBN in one file or reply
	MaxTillID = 60
	MaxRemark = 500
	MaxPhotos = 6
	MaxCap    = 9999
)

// Item is what a till's file says of a listing, beyond the title, the price and the count.
type Item struct {
	Of           book.ISBN `json:"of,omitempty"` // as in book.Copy
	facts.Traits `gorm:"embedded"`
	Graded       bool   `json:"graded,omitempty"`  // its file had a column for the condition, so empty Traits mean "new" and not "unknown"
	TillID       string `json:"till_id,omitempty"` // its SKU, or another id of the till's own
	Barcode      string `json:"barcode,omitempty"` // the till's own, if it is neither the ISBN nor TillID
	Format       string `json:"format,omitempty"`
	Description  string `json:"description,omitempty"`
	ReleaseDay   string `json:"release_day,omitempty"`
}

// Row is what a row of books holds of a listing.
type Row struct {
	Of book.ISBN // as in book.Copy
	// VariantID and Traits are those of the source's Variant whose offer the row has.
	VariantID    string
	facts.Traits `gorm:"embedded"`

	Preordered int    // copies, for comparing with Entered.Cap
	ReleaseDay string // derived, for queries
}

// Entered is what staff have entered for a listing.
type Entered struct {
	Physical
	ByHand  bool      `json:"by_hand,omitempty"` // no till or source has it
	Of      book.ISBN `json:"of,omitempty"`      // as in book.Copy; only with ByHand
	Section string    `json:"section,omitempty"`
	SeatsAt int64     `json:"seats_at,omitempty"` // the id of the event whose seats it is; only with ByHand

	// Joined are editions of the same work although their titles do not say so, and Parted are not although they do. Each of
	// the two books lists the other.
	Joined []book.ISBN `json:"joined,omitempty"`
	Parted []book.ISBN `json:"parted,omitempty"`
}

// Physical is the part of Entered that is about the copies themselves, and so follows them to another key.
type Physical struct {
	facts.Traits
	New    bool     `json:"new,omitempty"` // whatever the till or the source says
	Remark string   `json:"remark,omitempty"`
	Photos []string `json:"photos,omitempty"`
	// GoneAt is when a used copy that has no id in the till was sold out.
	GoneAt time.Time `json:"gone_at,omitzero"`

	Cap        int  `json:"cap,omitempty"` // the most copies that may be pre-ordered; 0 for any number
	Dedication bool `json:"dedication,omitempty"`
}

// TraitsOr returns the traits that staff entered or, if they entered none, those of the till or the source.
func (p Physical) TraitsOr(sourced facts.Traits) facts.Traits {
	if p.New {
		return facts.Traits{}
	}
	return cmp.Or(p.Traits, sourced)
}

// sameCopyWithin allows for a wrong file, or for a copy that was booked out during a hold.
const sameCopyWithin = 30 * 24 * time.Hour

// NoteStock is told each new stock of a used copy that has no id in the till. One that comes back after long is taken for another
// in the same condition, which the photographs do not show.
func (p *Physical) NoteStock(stock book.Availability, now time.Time) {
	switch {
	case stock == book.SoldOut:
		if p.GoneAt.IsZero() && (len(p.Photos) > 0 || p.Remark != "" || p.Special()) {
			p.GoneAt = now
		}
	case !p.GoneAt.IsZero() && now.Sub(p.GoneAt) > sameCopyWithin:
		*p = Physical{}
	default:
		p.GoneAt = time.Time{}
	}
}

// Link records whether another book is an edition of the same work.
func (e *Entered) Link(other book.ISBN, same bool) {
	without := func(keys []book.ISBN) (rest []book.ISBN) {
		for _, key := range keys {
			if key != other {
				rest = append(rest, key)
			}
		}
		return rest
	}
	e.Joined, e.Parted = without(e.Joined), without(e.Parted)
	if same {
		e.Joined = append(e.Joined, other)
	} else {
		e.Parted = append(e.Parted, other)
	}
}

// Sections says which of a file's rows without an ISBN are listed. The zero value lists none.
type Sections struct {
	All   bool     `json:"all,omitempty"`
	Names []string `json:"names,omitempty"` // "" stands for the rows that have no section
}

// Has reports whether a section is chosen, however its name is spelled.
func (s Sections) Has(name string) bool {
	key := words.Key(name)
	return s.All || slices.ContainsFunc(s.Names, func(chosen string) bool { return words.Key(chosen) == key })
}

// SectionRows describes the rows without an ISBN that a file has in one section.
type SectionRows struct {
	Name    string
	Rows    int
	Samples []string // the first few titles
	Chosen  bool     // by its name
}
