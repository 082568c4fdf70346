package models

import (
	"cmp"
	"slices"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/db"
	"shelftalker/internal/orders"
	"shelftalker/internal/outbox"
)

// bringDatesBack corrects what was stored while the clock was ahead. A count or a price gets the earliest date that it may have
// had, so that it never looks fresher than it is.
func bringDatesBack(write *db.Tx, wrong db.WrongDates) error {
	t := &tx{write}
	if err := cmp.Or(orders.BringDatesBack(write, wrong), outbox.BringDatesBack(write, wrong)); err != nil {
		return err
	}
	t.Announce(db.JobNoticed, db.JobVanished, db.JobDetails, db.JobCovers)
	err := db.FirstError(
		wrong.Reset(write, "stock_imports", "created_at", t.Now),
		wrong.Reset(write, "stock_imports", "updated_at", t.Now),
		wrong.Reset(write, "stock_items", "added_at", wrong.LastSure),
		wrong.Reset(write, "books", "retry_at", t.Now),
		wrong.Reset(write, "books", "lease_until", nil),
		wrong.Reset(write, "books", "details_due_at", t.Now),
		wrong.Reset(write, "books", "cover_due_at", t.Now),
	)
	if err != nil {
		return err
	}
	if err := t.bringBooksBack(wrong.After, wrong.LastSure); err != nil {
		return err
	}
	var before StockState
	if err := db.ReadShared(t.DB, stockStateKey, &before); err != nil || !before.CountedAt.After(wrong.After) {
		return err
	}
	after := before
	after.CountedAt = wrong.LastSure
	after.MayDateFrom = time.Time{}
	return t.saveStockState(before, after)
}

func (t *tx) bringBooksBack(ahead, lastSure time.Time) error {
	var isbns []book.ISBN
	err := t.Model(&Book{}).Where(`refreshed_at > ? OR counted_at > ? OR correction LIKE '%"offer"%'`, ahead, ahead).Pluck("isbn", &isbns).Error
	if err != nil {
		return err
	}
	for chunk := range slices.Chunk(isbns, booksInWrite) {
		err := t.changeBooks(chunk, func(b *Book) error {
			if b.RefreshedAt != nil && b.RefreshedAt.After(ahead) {
				b.RefreshedAt = &lastSure
			}
			if b.CountedAt != nil && b.CountedAt.After(ahead) {
				b.CountedAt = &lastSure
			}
			if b.Correction.EnteredAt.After(ahead) {
				b.Correction.EnteredAt = lastSure
			}
			if b.Correction.CountedAt.After(ahead) {
				b.Correction.CountedAt = lastSure
			}
			b.needsRecount = true
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}
