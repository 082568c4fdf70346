package models

import (
	"context"
	"maps"
	"slices"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/db"
	"shelftalker/internal/listings"
)

// booksInWrite keeps a transaction to some tens of milliseconds, so that reservations and edits need not wait.
const booksInWrite = 200

// SourcePage is one page of the source's feed or of its whole list, ready to be stored.
type SourcePage struct {
	Kind SyncKind
	Turn int64
	// Asked is when the request began, and LogSeq was the end of the change log just before. A book that has been written
	// since may be newer than the page.
	Asked  time.Time
	LogSeq int64

	Books    []Reported
	AddBooks bool      // put the books on the site, whether or not the shop has them
	GoneRefs []string  // the source's ids for what it no longer sells
	Record   *SyncPage // nil for the last page of a poll, which ends with it
}

// Reported is one book of a SourcePage.
type Reported struct {
	book.Book
	Refs     []string
	Section  string
	Variants []listings.Variant
	// Doubtful means that the page does not settle the book's offer, so that the book must be fetched.
	Doubtful bool
	// Repeated means that an earlier page had the book too, perhaps as a better listing.
	Repeated bool
	// ChangedBy is the latest time, by the shop's clock, at which the entry can have been written; zero if it has no date.
	ChangedBy time.Time
}

// PageCounts is what storing a page changed.
type PageCounts struct {
	New, Changed int
	Missed       int // changes that the feed is now known to have left out
	newOffers    int // of the changed books, those with another price or stock status
}

// StorePage stores a page, and then calls advance to move the reading on, in the same transaction as the last of its books.
// It writes nothing for a book that has not changed. The error is ErrTurnLost if the lease is no longer held.
func (s *Store) StorePage(ctx context.Context, page SourcePage, advance func(*SyncState, PageCounts)) error {
	w := &pageWriter{page: page, written: map[db.Topic]bool{}}
	for books, last := page.Books, false; !last; {
		chunk := books[:min(len(books), booksInWrite)]
		books, last = books[len(chunk):], len(chunk) == len(books)
		err := s.writeGivingWay(ctx, func(t *tx) error {
			return t.inTurn(page.Turn, func(state *SyncState) error {
				w.tx, w.state = t, state
				if err := w.storeBooks(chunk); err != nil || !last {
					return err
				}
				if err := w.finishPage(); err != nil {
					return err
				}
				advance(state, w.counts)
				return nil
			})
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// pageWriter holds the state of one StorePage.
type pageWriter struct {
	*tx
	state   *SyncState
	page    SourcePage
	written map[db.Topic]bool // what has been written since the page was asked for
	counts  PageCounts
}

func (w *pageWriter) storeBooks(reports []Reported) error {
	if len(reports) == 0 {
		return nil
	}
	byISBN := make(map[book.ISBN]Reported, len(reports))
	for _, r := range reports {
		byISBN[r.ISBN] = r
	}
	isbns := slices.Sorted(maps.Keys(byISBN))
	books, err := bookRows(w.DB, isbns)
	if err != nil {
		return err
	}
	existing := maps.Clone(books)
	if err := attachStock(w.DB, isbns, books); err != nil {
		return err
	}
	c, err := w.newComparison(isbns, byISBN)
	if err != nil {
		return err
	}
	if err := w.editBooks(existing, c.update); err != nil {
		return err
	}
	for _, isbn := range isbns {
		if r := byISBN[isbn]; existing[isbn] == nil && w.page.AddBooks && (!r.Doubtful || isOffer(r.Offer)) {
			c.add(r, books[isbn])
		}
	}
	if err := c.save(); err != nil {
		return err
	}
	if err := w.changeBooks(c.withVariants, c.storeNewVariants); err != nil {
		return err
	}
	return w.markReported(isbns)
}

// readWritten brings written up to date.
func (w *pageWriter) readWritten() error {
	topics, last, err := w.TopicsSince(w.page.LogSeq)
	w.page.LogSeq = last
	for _, topic := range topics {
		w.written[topic] = true
	}
	return err
}

func (w *pageWriter) finishPage() error {
	gone, err := pluckISBNs(w.DB, "book_refs", "ref", w.page.GoneRefs)
	if err != nil {
		return err
	}
	err = w.changeBooks(gone, func(b *Book) error {
		if b.hasOffer() && !b.Vanished() { // polls overlap, so the same news comes more than once
			b.markNoticed()
		}
		return nil
	})
	if err == nil {
		err = w.markReported(gone)
	}
	if err == nil && w.page.Record != nil {
		err = w.Upsert(w.page.Record)
	}
	if err != nil {
		return err
	}
	if w.page.Kind == SyncFeed {
		w.state.Feed.count(w.Now, w.counts.newOffers, 0)
	}
	if w.page.Kind == SyncFeed && w.page.Record == nil {
		if err := w.endPoll(); err != nil {
			return err
		}
	}
	return w.countCall(false)
}
