package models

import (
	"slices"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/db"
	"shelftalker/internal/orders"
)

// This file keeps Book.Held and Book.Collected in step with the book's count and its orders. Package orders has the rules.

// recountHolds brings the books' holds up to date, after a change to their lines.
func (t *tx) recountHolds(isbns []book.ISBN) error {
	return t.changeBooks(isbns, func(b *Book) error {
		b.needsRecount = true
		return nil
	})
}

// recountAfterStockState recounts holds when the date of the whole stock moves from before to after. If it moves from Monday to
// Thursday, a copy collected on Tuesday is already missing from the new count, and must not be subtracted again. useChanged means
// that the shop has started or stopped using a till's file, so every book with an open line is recounted too.
func (t *tx) recountAfterStockState(before, after time.Time, useChanged bool) error {
	if before.Equal(after) && !useChanged {
		return nil
	}
	isbns, err := orders.CollectedSince(t.DB, slices.MinFunc([]time.Time{before, after}, time.Time.Compare))
	if err != nil {
		return err
	}
	if useChanged {
		open, err := orders.OpenBooks(t.DB)
		if err != nil {
			return err
		}
		isbns = append(isbns, open...)
	}
	for chunk := range slices.Chunk(isbns, db.MaxInList) {
		if err := t.recountHolds(chunk); err != nil {
			return err
		}
	}
	return nil
}

// countDiffers reports whether an edit has changed anything that the book's holds depend on.
func (b *Book) countDiffers(old *Book) bool {
	was, is := old.count(), b.count()
	otherSource := (old.Item == nil) != (b.Item == nil) || old.stockEntered() != b.stockEntered()
	countedAgain := b.Collected > 0 && !was.At.Equal(is.At)
	return was.Stock != is.Stock || was.Copies != is.Copies || otherSource || countedAgain
}

// updateHolds sets Held and Collected for those of the edited books whose count has changed, or that are marked for it.
func (t *tx) updateHolds(books map[book.ISBN]*Book, before map[book.ISBN]uneditedBook) error {
	var changed []*Book
	for isbn, b := range books {
		if old := before[isbn].row; b.needsRecount || b.countDiffers(&old) {
			changed = append(changed, b)
		}
	}
	if len(changed) == 0 {
		return nil
	}
	state, err := t.stockStateForHolds()
	if err != nil {
		return err
	}
	counts := map[book.ISBN]orders.Recount{}
	for _, b := range changed {
		old := before[b.ISBN].row
		old.stockState, b.stockState = state, state
		counts[b.ISBN] = orders.Recount{Before: old.count(), After: b.count()}
	}
	claims, err := orders.Allot(t.Tx, counts)
	for _, b := range changed {
		b.Held = claims[b.ISBN].Held
		b.Collected = claims[b.ISBN].Collected
		b.Listing.Preordered = claims[b.ISBN].Preordered
	}
	return err
}

// stockStateForHolds reads the StockState, but treats counts that are dated in the future as db.TrustedGap old. Only copies
// collected after a count are subtracted from it, so a future date would put every collected copy back on sale.
func (t *tx) stockStateForHolds() (StockState, error) {
	state, err := readStockState(t.DB)
	if state.countedFrom().After(t.Now.Add(db.ClockSlack)) {
		state.MayDateFrom = t.Now.Add(-db.TrustedGap)
	}
	return state, err
}
