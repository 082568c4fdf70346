package orders

import (
	"context"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/sales"
)

// Doubt is what the till's files say of a book that it has in stock.
//
// A supplier is asked again before anything is promised, but a till cannot be, and its file may be a week old. Say that it had one
// copy of a book that sells two a week. That copy has probably gone, so it is to be confirmed, and is not yet paid for.
type Doubt struct {
	sales.Listing
	CountedAt    time.Time
	ProbablySold int     // of the copies on offer, those that have more likely than not been sold since then
	AllSold      float64 // the chance that they all have
}

// doubtOldCounts sets the Doubt of those of the books that the till has in stock.
func doubtOldCounts(conn *gorm.DB, now time.Time, books map[book.ISBN]Book) error {
	var isbns []book.ISBN
	for isbn, b := range books {
		if b.Stock == book.InStock && (b.FromTill != "" || b.StockEntered) {
			isbns = append(isbns, isbn)
		}
	}
	listings, err := sales.ReadListings(conn, isbns)
	for isbn, listing := range listings {
		b := books[isbn]
		countedAt := b.countedAt(listing)
		copies, age := max(b.Count, 1), now.Sub(countedAt)
		b.Doubt = Doubt{listing, countedAt, listing.ProbablySold(copies, age), listing.ChanceOfSelling(copies, age)}
		books[isbn] = b
	}
	return err
}

// countedAt is the date of the book's count. Shelf.At may be earlier than that of the till's file, to be safe about collected copies.
func (b Book) countedAt(listing sales.Listing) time.Time {
	if b.StockEntered {
		return b.Shelf.At
	}
	return slices.MaxFunc([]time.Time{b.Shelf.At, b.CountedAt, listing.RecountedAt}, time.Time.Compare)
}

// Doubt returns that of a book. It is zero if the files say nothing of it.
func (s *Store) Doubt(ctx context.Context, isbn book.ISBN) (Doubt, error) {
	books, err := s.books.Find(ctx, []book.ISBN{isbn})
	if err == nil {
		err = doubtOldCounts(s.db.Read(ctx), s.db.Now(), books)
	}
	return books[isbn].Doubt, err
}

// doubtsFor returns the books of those lines that wait for a copy and hold none, each with its Doubt.
func (s *Store) doubtsFor(ctx context.Context, lines []Line, books map[book.ISBN]Book) (map[book.ISBN]Book, error) {
	wanted := map[book.ISBN]Book{}
	for _, l := range lines {
		if l.Status == StatusNew && l.Kind != FromShelf {
			wanted[l.ISBN] = books[l.ISBN]
		}
	}
	return wanted, doubtOldCounts(s.db.Read(ctx), s.db.Now(), wanted)
}
