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

// Book is a row of the books table: everything known about one ISBN. Each source of data has its own column, so that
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

	// Derived in changeBooks, for sorting and filtering.
	SortKey string
	Stock   book.Availability
}

// Correction is what staff entered for a book. It overrides the sources, except where a field is empty.
type Correction struct {
	Details   book.Details `json:"details,omitzero"`
	Cover     string       `json:"cover,omitempty"`
	Offer     book.Offer   `json:"offer,omitzero"` // shown only while the supplier has none
	EnteredAt time.Time    `json:"entered_at,omitzero"`

	// Listed comes from a book list that staff imported. Unlike Details, it only fills in what the sources lack.
	Listed book.Details `json:"listed,omitzero"`
}

// Sourced returns the book's details from the supplier and the other sources, without staff's corrections.
func (b *Book) Sourced() book.Details { return b.Supplied.Or(b.Found) }

// Unsupplied reports whether the supplier has no offer for the book: it does not list it, or has not answered yet.
func (b *Book) Unsupplied() bool { return b.Missing || b.RefreshedAt == nil }

// Copy returns the book as pages show it, with the data of all sources merged.
func (b *Book) Copy() book.Copy {
	c := book.Copy{
		Book:  book.Book{ISBN: b.ISBN, Details: b.Correction.Details.Or(b.Sourced()).Or(b.Correction.Listed), Offer: b.Offer.WithoutZeroPrice()},
		Cover: cmp.Or(b.Correction.Cover, b.CoverImage),
	}
	c.CoverURL = "" // pages link only to covers that the shop itself serves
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

// maxInList is the most values in one SQL IN list. It is well under both databases' limits.
const maxInList = 1000

func booksByISBN(db *gorm.DB, isbns []book.ISBN) (map[book.ISBN]*Book, error) {
	books := make(map[book.ISBN]*Book, len(isbns))
	for chunk := range slices.Chunk(isbns, maxInList) {
		var rows []*Book
		if err := db.Find(&rows, "isbn IN ?", chunk).Error; err != nil {
			return nil, err
		}
		for _, b := range rows {
			books[b.ISBN] = b
		}
	}
	return books, nil
}

// AddBooks inserts a row for each book that is new to the shop. The row starts with a pending change notice, so that
// package bookcache keeps trying to fetch it, however long the supplier is down.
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
		// Look up the details again for books that still have no title.
		return t.Exec("UPDATE books SET details_due_at = ?, details_tries = 0 WHERE isbn IN ? AND sort_key = ''", t.now, isbns).Error
	})
}

func (t *tx) addBooks(isbns []book.ISBN) error {
	rows := make([]Book, len(isbns))
	for i, isbn := range isbns {
		rows[i] = Book{ISBN: isbn, NoticeSeq: new(int64), DetailsChore: retrySchedule{DueAt: &t.now}}
	}
	return insertNew(t, rows)
}

// changeBooks calls edit on each book, writes the rows that changed, and rebuilds the posts that contain them. Every
// change to a book's copy must go through it.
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
		b.updateDerived(t.now)
		if sameJSON(before, b) {
			continue
		}
		if err := t.Select("*").Omit("isbn").Updates(b).Error; err != nil {
			return err
		}
		if !sameJSON(before.Copy(), b.Copy()) {
			changed = append(changed, isbn)
			t.announce(BookTopic(isbn))
		}
	}
	return t.rebuildPostsWith(changed)
}

// updateDerived recomputes SortKey and Stock, and schedules a download of the cover if one is needed.
func (b *Book) updateDerived(now time.Time) {
	c := b.Copy()
	b.SortKey, b.Stock = sortKey(c.Title+" "+c.Byline()), c.Stock
	if b.CoverChore.DueAt == nil && b.needsCoverDownload() {
		b.CoverChore = retrySchedule{DueAt: &now}
	}
}

func sortKey(text string) string { return words.Head(words.Fold(text), 190) }

// sameJSON reports whether two values encode to the same JSON. It is used to skip needless writes: GORM does not
// track changes, and stored JSON cannot be compared as text because MySQL reformats it.
func sameJSON(a, b any) bool {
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
			// EnteredAt is the date of the offer, so it changes only when the offer does.
			correction.EnteredAt, correction.Listed = b.Correction.EnteredAt, b.Correction.Listed
			if correction.Offer != b.Correction.Offer {
				correction.EnteredAt = t.now
			}
			b.Correction = correction
			return nil
		})
	})
}

// StoreListed stores the details from an imported book list, and adds the books that are new. Pages show these
// details only where neither the sources nor staff give any.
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
			// The newer list wins, so that importing a file again in the right encoding repairs its titles.
			b.Correction.Listed = listed[b.ISBN].Or(b.Correction.Listed)
			return nil
		})
	})
}
