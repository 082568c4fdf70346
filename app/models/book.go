package models

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/db"
	"shelftalker/internal/listings"
)

// Book is a row of the books table: everything known about one ISBN, or about one listing that has a code.
// Each source of data has its own column, so that
// a refresh cannot overwrite a correction. Copy merges them.
type Book struct {
	ISBN       book.ISBN    `gorm:"primaryKey"`
	Offer      book.Offer   `gorm:"serializer:json"`
	Supplied   book.Details `gorm:"serializer:json"` // from the supplier
	Found      book.Details `gorm:"serializer:json"` // from the sources of details, such as library catalogues
	Correction Correction   `gorm:"serializer:json"` // from staff
	Missing    bool         // the supplier last answered "no such book"

	RefreshedAt *time.Time

	// A book's fetches are numbered. Comparing numbers, not times, tells which reply is newer even if servers'
	// clocks differ.
	FetchSeq   int64  // the number of the latest fetch that began
	CopySeq    int64  // the number of the fetch that Offer came from
	NoticeSeq  *int64 // FetchSeq when a pending change notice arrived, or nil; only a later fetch clears it
	LeaseUntil *time.Time
	RetryAt    *time.Time // the end of the back-off after a failure
	Failures   int        // consecutive failed fetches
	LastError  string

	// When to look up the book's details, and when to download its cover.
	DetailsChore retrySchedule `gorm:"embedded;embeddedPrefix:details_"`
	CoverChore   retrySchedule `gorm:"embedded;embeddedPrefix:cover_"`
	CoverSource  string        // the URL last tried for CoverImage
	CoverImage   string        // an image's id

	// The copies that the count includes but that cannot be promised; see holds.go.
	Held      int // for open reservations
	Collected int // since the count was taken
	// CountedAt is the date of the book's own count, where that may be later than the whole stock's: see dateCount.
	CountedAt     *time.Time
	CountedBefore *time.Time // what CountedAt was before the last import that changed the count, for undoing that

	Listing listings.Row `gorm:"embedded;embeddedPrefix:listing_"`

	// Derived in changeBooks, for sorting and filtering.
	SortKey    string
	Stock      book.Availability
	HidesNewer bool // see hidesNewerOffer

	// Item is the book in the till's file, or nil. It and the fields below are read from other tables.
	Item       *StockItem  `gorm:"-" json:"-"`
	Synced     *SyncedBook `gorm:"-" json:"-"` // nil unless the source's whole stock is online, and has the book
	inPost     bool        // known only if the book is Stocked
	withoutRow bool
	stockState StockState
	today      string
	main       *Book   // the ISBN's own listing, if this is another: see book_listings.go
	others     []*Book // the reverse, by their codes

	needsRecount bool // asks editBooks to recompute Held and Collected
	needsRow     bool // asks it to insert the row if there is none
}

// Correction is what staff entered for a book. It overrides the sources, except where a field is empty.
type Correction struct {
	Details   book.Details `json:"details,omitzero"`
	Cover     string       `json:"cover,omitempty"`
	Offer     book.Offer   `json:"offer,omitzero"` // see Book.OfferCorrected
	EnteredAt time.Time    `json:"entered_at,omitzero"`
	CountedAt time.Time    `json:"counted_at,omitzero"` // when Offer's stock was entered; set it to zero to enter the same count again
	// Overrides is set if Offer wins over the supplier's. Otherwise it only stands in while the supplier has none.
	Overrides bool `json:"overrides,omitempty"`
	// Replaced is what the till or the supplier said when staff last entered or confirmed Offer.
	Replaced book.Offer `json:"replaced,omitzero"`
	// OnSiteSince is set if staff have put the book on the site, which it then is without a post or a till.
	OnSiteSince time.Time `json:"on_site_since,omitzero"`

	// Listed comes from a book list that staff imported. Unlike Details, it only fills in what the sources lack.
	Listed book.Details `json:"listed,omitzero"`

	Listing listings.Entered `json:"listing,omitzero"`
}

// Books returns those of the books that the shop has, which includes the ones that are only in stock.
func (s *Store) Books(ctx context.Context, isbns []book.ISBN) (map[book.ISBN]*Book, error) {
	books, err := bookRows(s.read(ctx), isbns)
	if err == nil {
		err = attachStock(s.read(ctx), isbns, books)
	}
	prepareToShow(books, s.StockState(), s.db.Today())
	return books, err
}

// Book returns one book, whether or not visitors may see it.
func (s *Store) Book(ctx context.Context, isbn book.ISBN) (*Book, error) {
	books, err := s.Books(ctx, []book.ISBN{isbn})
	return cmp.Or(books[isbn], &Book{}), db.NotFoundUnless(books[isbn] != nil, err)
}

// prepareToShow gives books what Copy needs besides their rows.
func prepareToShow(books map[book.ISBN]*Book, state StockState, today string) {
	for _, b := range withListings(books) {
		b.stockState, b.today = state, today
	}
}

// booksByISBN reads those of the books that have a row, each with its Item and Synced.
func booksByISBN(conn *gorm.DB, isbns []book.ISBN) (map[book.ISBN]*Book, error) {
	books, err := bookRows(conn, isbns)
	if err != nil {
		return nil, err
	}
	return books, attachStock(conn, slices.Collect(maps.Keys(books)), books)
}

func bookRows(conn *gorm.DB, isbns []book.ISBN) (map[book.ISBN]*Book, error) {
	books := make(map[book.ISBN]*Book, len(isbns))
	for chunk := range slices.Chunk(isbns, db.MaxInList) {
		var rows []*Book
		if err := conn.Find(&rows, "isbn IN ?", chunk).Error; err != nil {
			return nil, err
		}
		for _, b := range rows {
			books[b.ISBN] = b
		}
	}
	return books, nil
}
