package models

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/app/words"
)

// Book is all that the shop knows of one ISBN. Each source has its own column,
// so a refresh cannot undo a correction; Copy lays them over one another.
type Book struct {
	ISBN       book.ISBN    `gorm:"primaryKey"`
	Offer      book.Offer   `gorm:"serializer:json"`
	Supplied   book.Details `gorm:"serializer:json"` // from the source of offers
	Found      book.Details `gorm:"serializer:json"` // from the sources of details
	Correction Correction   `gorm:"serializer:json"` // from staff
	Missing    bool         // the supplier last answered "no such book"

	RefreshedAt *time.Time

	// Fetches are numbered, so that "newer wins" does not rest on servers' clocks agreeing.
	FetchSeq   int64  // the last fetch begun
	CopySeq    int64  // the fetch that gave Offer
	NoticeSeq  *int64 // set while a change notice waits; only a later fetch than this clears it
	LeaseUntil *time.Time
	RetryAt    *time.Time
	Failures   int // in a row
	LastError  string

	DetailsChore chore  `gorm:"embedded;embeddedPrefix:details_"`
	CoverChore   chore  `gorm:"embedded;embeddedPrefix:cover_"`
	CoverSource  string // the address last tried for CoverImage
	CoverImage   string

	// Derived in changeBooks, for sorting and filtering.
	SortKey string
	Stock   book.Availability
}

// Correction is what staff have said about a book. Empty fields defer to the sources.
type Correction struct {
	Details   book.Details `json:"details,omitzero"`
	Cover     string       `json:"cover,omitempty"`
	Offer     book.Offer   `json:"offer,omitzero"` // shown only while the supplier has none
	EnteredAt time.Time    `json:"entered_at,omitzero"`

	// Listed is from a list of books that staff brought. Unlike Details, it only fills what the sources lack.
	Listed book.Details `json:"listed,omitzero"`
}

// Sourced is the book's details without staff's corrections.
func (b *Book) Sourced() book.Details { return b.Supplied.Or(b.Found) }

// Unsupplied reports whether the supplier has no word on price and stock.
func (b *Book) Unsupplied() bool { return b.Missing || b.RefreshedAt == nil }

// Copy is the book as pages show it.
func (b *Book) Copy() book.Copy {
	c := book.Copy{
		Book:  book.Book{ISBN: b.ISBN, Details: b.Correction.Details.Or(b.Sourced()).Or(b.Correction.Listed), Offer: b.Offer.WithoutZeroPrice()},
		Cover: cmp.Or(b.Correction.Cover, b.CoverImage),
	}
	c.CoverURL = "" // visitors get covers from us alone
	if b.RefreshedAt != nil {
		c.RefreshedAt = b.RefreshedAt.UTC()
	}
	if b.Unsupplied() && b.Correction.Offer != (book.Offer{}) {
		c.Offer, c.EnteredAt = b.Correction.Offer, b.Correction.EnteredAt
	}
	return c
}

// Books returns those of the books that the shop has.
func (s *Store) Books(ctx context.Context, isbns []book.ISBN) (map[book.ISBN]*Book, error) {
	return booksByISBN(s.read(ctx), isbns)
}

// Book returns one book, whether or not visitors may see it.
func (s *Store) Book(ctx context.Context, isbn book.ISBN) (*Book, error) {
	var b Book
	return &b, s.read(ctx).Take(&b, "isbn = ?", isbn).Error
}

// maxListed keeps an IN list well under both databases' limits.
const maxListed = 1000

func booksByISBN(db *gorm.DB, isbns []book.ISBN) (map[book.ISBN]*Book, error) {
	books := make(map[book.ISBN]*Book, len(isbns))
	for some := range slices.Chunk(isbns, maxListed) {
		var rows []*Book
		if err := db.Find(&rows, "isbn IN ?", some).Error; err != nil {
			return nil, err
		}
		for _, b := range rows {
			books[b.ISBN] = b
		}
	}
	return books, nil
}

// AddBooks makes a row for each book that is new to the shop. It carries a
// change notice, so the BookCache fills it in however long the supplier is away.
func (s *Store) AddBooks(ctx context.Context, isbns []book.ISBN) error {
	return s.write(ctx, func(t *tx) error {
		if err := t.addBooks(isbns); err != nil {
			return err
		}
		var untitled []string
		if err := t.Model(&Book{}).Where("isbn IN ? AND sort_key = ''", isbns).Pluck("isbn", &untitled).Error; err != nil {
			return err
		}
		if err := t.markUnsaved(untitled...); err != nil {
			return err
		}
		// A book that no source knew last time is worth asking about again.
		return t.Exec("UPDATE books SET details_due_at = ?, details_tries = 0 WHERE isbn IN ? AND sort_key = ''", t.now, isbns).Error
	})
}

func (t *tx) addBooks(isbns []book.ISBN) error {
	rows := make([]Book, len(isbns))
	for i, isbn := range isbns {
		rows[i] = Book{ISBN: isbn, NoticeSeq: new(int64), DetailsChore: chore{DueAt: &t.now}}
	}
	return insertNew(t, rows)
}

// changeBooks is the one way in which a book's copy changes: it lets edit alter
// each row, writes those that differ, and rebuilds the posts that hold them.
func (t *tx) changeBooks(isbns []book.ISBN, edit func(*Book) error) error {
	books, err := booksByISBN(t.DB, isbns)
	if err != nil {
		return err
	}
	var changed []book.ISBN
	for isbn, b := range books {
		before := *b
		if err := edit(b); err != nil {
			return err
		}
		b.derive(t.now)
		if same(before, b) {
			continue
		}
		if err := t.Select("*").Omit("isbn").Updates(b).Error; err != nil {
			return err
		}
		if !same(before.Copy(), b.Copy()) {
			changed = append(changed, isbn)
			t.announce(BookTopic(isbn))
		}
	}
	return t.rebuildHolders(changed)
}

func (b *Book) derive(now time.Time) {
	c := b.Copy()
	b.SortKey, b.Stock = sortKey(c.Title+" "+c.Byline()), c.Stock
	if b.CoverChore.DueAt == nil && b.coverIsUntried() {
		b.CoverChore = chore{DueAt: &now}
	}
}

func sortKey(text string) string { return words.Head(words.Fold(text), 190) }

// same compares decoded values, because GORM has no dirty check and MySQL rewrites JSON text.
func same(a, b any) bool {
	first, err1 := json.Marshal(a)
	second, err2 := json.Marshal(b)
	return err1 == nil && err2 == nil && bytes.Equal(first, second)
}

// CorrectBook stores staff's corrections, adding the book if it is new.
func (s *Store) CorrectBook(ctx context.Context, isbn book.ISBN, correction Correction) error {
	return s.write(ctx, func(t *tx) error {
		if err := t.addBooks([]book.ISBN{isbn}); err != nil {
			return err
		}
		return t.changeBooks([]book.ISBN{isbn}, func(b *Book) error {
			// Mending a title is no check of the price, so it does not renew the price's date.
			correction.EnteredAt, correction.Listed = b.Correction.EnteredAt, b.Correction.Listed
			if correction.Offer != b.Correction.Offer {
				correction.EnteredAt = t.now
			}
			b.Correction = correction
			return nil
		})
	})
}

// StoreListed keeps what a list says of books, adding those that are new. Pages show it until a source or staff say otherwise.
func (s *Store) StoreListed(ctx context.Context, listed map[book.ISBN]book.Details) error {
	var isbns []book.ISBN
	for isbn, details := range listed {
		if details.Title != "" || len(details.Authors) > 0 {
			isbns = append(isbns, isbn)
		}
	}
	if len(isbns) == 0 {
		return nil
	}
	return s.write(ctx, func(t *tx) error {
		if err := t.addBooks(isbns); err != nil {
			return err
		}
		return t.changeBooks(isbns, func(b *Book) error {
			// The newer list wins, so that a file saved again in the right encoding mends its titles.
			b.Correction.Listed = listed[b.ISBN].Or(b.Correction.Listed)
			return nil
		})
	})
}
