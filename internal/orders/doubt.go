package orders

import (
	"context"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/sales"
)

// A supplier is asked again before anything is promised, but a till cannot be, and its file may be a week old. Say that it had one
// copy of a book that sells two a week. That copy has probably gone, so it is to be confirmed, and is not yet paid for.

// doubtOldCounts sets ProbablySold for those of the books that the till has in stock.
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
		b.ProbablySold = listing.ProbablySold(max(b.Count, 1), now.Sub(b.countedAt()))
		books[isbn] = b
	}
	return err
}

// Doubt is what the till's files say of a book that it has in stock.
type Doubt struct {
	sales.Listing
	SoldOut float64 // the chance that the copies on offer have all been sold since they were counted
}

// Doubt returns that of a book, or nil if the files say nothing of it.
func (s *Store) Doubt(ctx context.Context, isbn book.ISBN) (*Doubt, error) {
	isbns := []book.ISBN{isbn}
	books, err := s.books.Find(ctx, isbns)
	b := books[isbn]
	if err != nil || b.Stock != book.InStock {
		return nil, err
	}
	listings, err := sales.ReadListings(s.db.Read(ctx), isbns)
	listing, known := listings[isbn]
	if !known {
		return nil, err
	}
	return &Doubt{listing, listing.ChanceOfSelling(max(b.Count, 1), s.db.Now().Sub(b.countedAt()))}, nil
}

// countedAt is the date of the book's count. Shelf.At may be earlier than that of the till's file, to be safe about collected copies.
func (b Book) countedAt() time.Time {
	if b.StockEntered || b.Shelf.At.After(b.CountedAt) {
		return b.Shelf.At
	}
	return b.CountedAt
}
