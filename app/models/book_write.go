package models

import (
	"bytes"
	"context"
	"encoding/json"
	"slices"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/words"
	"shelftalker/internal/db"
	"shelftalker/internal/listings"
	"shelftalker/internal/orders"
	"shelftalker/internal/sales"
)

// AddBooks inserts a row for each book that is new to the shop. The row starts with a pending change notice, so that
// package bookcache keeps trying to fetch it, however long the supplier is down.
func (s *Store) AddBooks(ctx context.Context, isbns []book.ISBN) error {
	return s.write(ctx, func(t *tx) error { return t.addAndLookUp(isbns) })
}

// addAndLookUp is addBooks, and has the details looked up again for those of the books that still have no title.
func (t *tx) addAndLookUp(isbns []book.ISBN) error {
	if err := t.addBooks(isbns); err != nil {
		return err
	}
	var untitled []string
	if err := t.Model(&Book{}).Where("isbn IN ? AND isbn > ? AND sort_key = ''", isbns, listings.LastCode).Pluck("isbn", &untitled).Error; err != nil || len(untitled) == 0 {
		return err
	}
	if err := t.markUnsaved(untitled...); err != nil {
		return err
	}
	t.Announce(db.JobDetails)
	return t.Exec("UPDATE books SET details_due_at = ?, details_tries = 0 WHERE isbn IN ?", t.Now, untitled).Error
}

func (t *tx) addBooks(isbns []book.ISBN) error { return t.insertBooks(isbns, new(int64)) }

// insertBooks inserts a row for each book that has none, and for the ISBN of each that is another listing. An ISBN's details are
// then due to be looked up.
func (t *tx) insertBooks(isbns []book.ISBN, noticeSeq *int64) error {
	var theirISBNs []book.ISBN
	if slices.ContainsFunc(isbns, listings.IsCode) {
		if err := t.Model(&StockItem{}).Where("isbn IN ? AND listing_of <> ''", isbns).Pluck("listing_of", &theirISBNs).Error; err != nil {
			return err
		}
	}
	isbns = slices.Compact(slices.Sorted(slices.Values(append(theirISBNs, isbns...))))
	existing, err := pluckISBNs(t.DB, "books", "isbn", isbns)
	if err != nil {
		return err
	}
	added := inOnlyOne(isbns, existing)
	slices.Sort(added)
	rows := make([]Book, len(added))
	for i, isbn := range added {
		rows[i] = Book{ISBN: isbn}
		if !listings.IsCode(isbn) {
			rows[i].NoticeSeq = noticeSeq
			rows[i].DetailsChore.DueAt = &t.Now
		}
		t.Announce(db.ListingTopic(isbn))
		t.announceTasks(&Book{}, &rows[i])
	}
	if err := db.InsertNew(t.Tx, rows); err != nil {
		return err
	}
	return t.updateStockedBooks(isbns)
}

// changeBooks calls edit on each book, writes the rows that changed, and rebuilds the posts that contain them. Every change to a
// book's copy must go through it or editBooks.
func (t *tx) changeBooks(isbns []book.ISBN, edit func(*Book) error) error {
	books, err := booksByISBN(t.DB, isbns)
	if err != nil {
		return err
	}
	return t.editBooks(books, edit)
}

// editBooks is changeBooks for books that the transaction has read already. edit may also change the other listings of a book.
func (t *tx) editBooks(books map[book.ISBN]*Book, edit func(*Book) error) error {
	return t.editTogether(books, func() error {
		for _, b := range books {
			if err := edit(b); err != nil {
				return err
			}
		}
		return nil
	})
}

// editTogether is editBooks with one edit for all the books.
func (t *tx) editTogether(books map[book.ISBN]*Book, edit func() error) error {
	unedited := map[book.ISBN]uneditedBook{}
	for isbn, b := range withListings(books) {
		unedited[isbn] = uneditedBook{*b, b.storedCopy(), b.supplierCount()}
	}
	if err := edit(); err != nil {
		return err
	}
	books = withListings(books)
	if err := t.updateHolds(books, unedited); err != nil {
		return err
	}
	if err := t.saveSupplierDrops(books, unedited); err != nil {
		return err
	}
	var changed []book.ISBN
	described := map[book.ISBN]book.Copy{}
	for isbn, b := range books {
		before := unedited[isbn]
		b.updateDerived(t.Now)
		if err := t.saveBook(&before.row, b); err != nil {
			return err
		}
		was, is := before.copy, b.storedCopy()
		if !sameJSON(was, is) {
			changed = append(changed, isbn)
			t.Announce(db.BookTopic(isbn))
		}
		if was.Title == "" && is.Title != "" || !was.Price.Known() && is.Price.Known() {
			described[isbn] = is
		}
		if was.ReleaseDay != is.ReleaseDay && !is.Listing.Used {
			if err := orders.SetReleaseDay(t.Tx, isbn, is.ReleaseDay); err != nil {
				return err
			}
		}
	}
	if err := orders.FillLines(t.Tx, described); err != nil {
		return err
	}
	return t.rebuildPostsWith(changed)
}

// uneditedBook keeps the copy and the count too, since those depend on other listings, which an edit may change.
type uneditedBook struct {
	row   Book
	copy  book.Copy
	count sales.Count
}

func (t *tx) saveBook(before, b *Book) error {
	switch {
	case b.withoutRow && b.needsRow:
		b.withoutRow = false
		t.Announce(db.ListingTopic(b.ISBN))
		return t.Create(b).Error
	case b.withoutRow, sameJSON(before, b):
		return nil
	}
	t.announceTasks(before, b)
	return t.Select("*").Omit("isbn").Updates(b).Error
}

// updateDerived recomputes the derived fields, and schedules a download of the cover if one is needed.
func (b *Book) updateDerived(now time.Time) {
	c := b.storedCopy()
	b.SortKey = sortKey(c.Title + " " + c.Byline())
	b.Stock = c.Stock
	b.Listing.Of, b.Listing.ReleaseDay = c.Of, c.ReleaseDay
	b.HidesNewer = b.hidesNewerOffer()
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
