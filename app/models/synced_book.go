package models

import (
	"context"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/db"
)

// SyncedBook marks a book that is on the site because the source lists it, or once did. Its offer and details are in its
// row of books, like those of any other book.
type SyncedBook struct {
	ISBN      book.ISBN `gorm:"primaryKey"`
	Section   string
	ShelvedAt int64 // when the source first listed it as not sold out, in Unix seconds; 0 until then
}

// Stocked reports whether the book is part of the whole stock, and so public even if no post holds it.
func (b *Book) Stocked() bool { return b.Item != nil || b.Synced != nil }

// NeverLookedUp reports a synced book whose missing details have not been asked for. That waits until somebody wants the book.
func (b *Book) NeverLookedUp() bool {
	return b.Synced != nil && b.DetailsChore.DueAt == nil && !b.Sourced().Complete()
}

func attachSynced(conn *gorm.DB, books map[book.ISBN]*Book, isbns []book.ISBN) error {
	for chunk := range slices.Chunk(isbns, db.MaxInList) {
		var rows []*SyncedBook
		if err := conn.Find(&rows, "isbn IN ?", chunk).Error; err != nil {
			return err
		}
		for _, row := range rows {
			books[row.ISBN].Synced = row
		}
	}
	return nil
}

// syncedStock is what holds for all synced books. It exists from the first of them on, and is part of the StockState.
type syncedStock struct {
	InUse bool      `json:"in_use"`
	At    time.Time `json:"at,omitzero"` // when the last complete pass began
}

const syncedStockKey = "synced_stock"

func (t *tx) saveSyncedStock(change func(*syncedStock)) error {
	var before syncedStock
	if err := db.ReadShared(t.DB, syncedStockKey, &before); err != nil {
		return err
	}
	after := before
	change(&after)
	if after == before {
		return nil
	}
	t.Announce(db.TopicStockDate)
	if after.InUse != before.InUse {
		t.Announce(db.TopicStockUse)
	}
	if err := t.WriteShared(syncedStockKey, after); err != nil {
		return err
	}
	return t.recountAfterStockState(before.At, after.At, false)
}

// ClearSynced takes the source's whole stock off the site. Books that something refers to, or that staff have corrected,
// keep their rows.
func (s *Store) ClearSynced(ctx context.Context) error {
	for done := false; !done; {
		err := s.writeGivingWay(ctx, func(t *tx) error {
			var isbns []book.ISBN
			if err := t.Model(&SyncedBook{}).Limit(booksInWrite).Pluck("isbn", &isbns).Error; err != nil {
				return err
			}
			done = len(isbns) == 0
			if done {
				return t.saveSyncedStock(func(stock *syncedStock) { *stock = syncedStock{} })
			}
			return t.clearSynced(isbns)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (t *tx) clearSynced(isbns []book.ISBN) error {
	var unused []book.ISBN
	err := unheldBooks(t.DB).Where(`isbn IN ? AND correction NOT LIKE '%:%'`, isbns).Pluck("isbn", &unused).Error
	if err == nil {
		err = t.deleteBooks(unused)
	}
	if err == nil {
		err = t.changeBooks(isbns, func(b *Book) error {
			b.Synced = nil
			t.Announce(db.ListingTopic(b.ISBN))
			return nil
		})
	}
	if err != nil {
		return err
	}
	t.Announce(db.TopicStock)
	return t.Delete(&SyncedBook{}, "isbn IN ?", isbns).Error
}
