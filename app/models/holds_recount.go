package models

import (
	"maps"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
)

// recountHolds brings the books' holds up to date, after a change to their reservations. It returns the books.
func (t *tx) recountHolds(isbns []book.ISBN) (map[book.ISBN]*Book, error) {
	books, err := booksByISBN(t.DB, isbns)
	if err != nil {
		return nil, err
	}
	return books, t.editBooks(books, func(b *Book) error {
		b.needsRecount = true
		return nil
	})
}

// recountAfterStockState follows a new date of the whole stock, which changes what was collected since the count. If the shop
// has begun or ceased to use a till's file, other counts apply altogether.
func (t *tx) recountAfterStockState(before, after time.Time, useChanged bool) error {
	if before.Equal(after) && !useChanged {
		return nil
	}
	var collected, open []book.ISBN
	since := storable(slices.MinFunc([]time.Time{before, after}, time.Time.Compare))
	err := t.Model(&Reservation{}).Where("status = ? AND closed_at >= ?", ReservationCollected, since).Distinct().Pluck("isbn", &collected).Error
	if err == nil && useChanged {
		err = t.Model(&Reservation{}).Where("status IN ?", openStatuses()).Distinct().Pluck("isbn", &open).Error
	}
	for chunk := range slices.Chunk(append(collected, open...), maxInList) {
		if err == nil {
			_, err = t.recountHolds(chunk)
		}
	}
	return err
}

// storable replaces the zero time, which MySQL 8 refuses even in a comparison, with another that is before any count.
func storable(at time.Time) time.Time {
	if at.IsZero() {
		return time.Unix(0, 0).UTC()
	}
	return at
}

// countDiffers reports whether an edit has changed anything that the book's holds depend on.
func (b *Book) countDiffers(old *Book) bool {
	was, is := old.shelf(), b.shelf()
	otherSource := (old.Item == nil) != (b.Item == nil) || old.stockEntered() != b.stockEntered()
	countedAgain := b.Collected > 0 && !was.countedAt.Equal(is.countedAt)
	return was.stock != is.stock || was.count != is.count || otherSource || countedAgain
}

// updateHolds sets Held and Collected for those of the edited books whose count has changed, or that are marked for it.
func (t *tx) updateHolds(books map[book.ISBN]*Book, before map[book.ISBN]Book) error {
	changed := map[book.ISBN][]Reservation{}
	for isbn, b := range books {
		if old := before[isbn]; b.needsRecount || b.countDiffers(&old) {
			changed[isbn] = nil
		}
	}
	if len(changed) == 0 {
		return nil
	}
	state, err := t.stockStateForHolds()
	if err != nil {
		return err
	}
	oldest := t.now
	for isbn := range changed {
		books[isbn].stockState = state
		if s := books[isbn].shelf(); s.stock == book.InStock && s.countedAt.Before(oldest) {
			oldest = s.countedAt
		}
	}
	var lines []Reservation
	err = linesWithClaims(t.DB, slices.Collect(maps.Keys(changed)), oldest).Find(&lines).Error
	for _, line := range lines {
		changed[line.ISBN] = append(changed[line.ISBN], line)
	}
	for isbn, lines := range changed {
		if old := before[isbn]; err == nil {
			old.stockState = state
			err = t.allotCopies(books[isbn], lines, old.shelf())
		}
	}
	return err
}

// stockStateForHolds does not trust a date that lies ahead, which would put every collected copy back on sale.
func (t *tx) stockStateForHolds() (StockState, error) {
	state, err := readStockState(t.DB)
	if state.countedFrom().After(t.now.Add(clockSlack)) {
		state.MayDateFrom = t.now.Add(-trustedGap)
	}
	return state, err
}

// copiesGone reports whether the count has too few copies for a line that gave its own up and now wants them back. Lines that are
// on order do not stand in its way, since they took those copies without having been promised them.
func (t *tx) copiesGone(r *Reservation) (gone bool, err error) {
	books, err := booksByISBN(t.DB, []book.ISBN{r.ISBN})
	b := books[r.ISBN]
	if err != nil || b == nil {
		return false, err
	}
	if b.stockState, err = t.stockStateForHolds(); err != nil {
		return false, err
	}
	s := b.shelf()
	if s.stock == book.Unknown {
		return false, nil
	}
	if s.stock == book.InStock {
		s.count = max(1, s.count) // as in Promise
	}
	var others []Reservation
	err = linesWithClaims(t.DB, []book.ISBN{r.ISBN}, s.countedAt).Find(&others, "id <> ?", r.ID).Error
	for _, other := range others {
		if other.claim() < onOrder {
			s.count -= other.Quantity
		}
	}
	return s.count < r.Quantity, err
}

// linesWithClaims selects, oldest first, the books' open lines and those that were collected since a time.
func linesWithClaims(db *gorm.DB, isbns []book.ISBN, since time.Time) *gorm.DB {
	return db.Select("id", "order_id", "isbn", "quantity", "kind", "status", "hold", "closed_at").Order("id").
		Where("isbn IN ? AND status <> ?", isbns, ReservationCancelled).Where("closed_at IS NULL OR closed_at >= ?", storable(since))
}
