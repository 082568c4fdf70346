package models

import (
	"cmp"
	"context"
	"time"

	"gorm.io/gorm"

	"shelftalker/internal/db"
	"shelftalker/internal/listings"
)

// StockState is what holds for the whole stock. It is stored once and added to each copy as that is read, so that
// an import does not rewrite the books that it did not change.
type StockState struct {
	InUse      bool      `json:"in_use,omitempty"`     // the shop's stock comes from a till's file
	CountedAt  time.Time `json:"counted_at,omitzero"`  // the file's date
	Unattended bool      `json:"unattended,omitempty"` // the last file came from a script or a folder
	// MayDateFrom, if set, is the earliest time at which the counts may have been taken. A file uploaded at 15:00 may have been
	// exported at 09:00, so a copy that was collected at noon must still be subtracted from its count.
	MayDateFrom time.Time `json:"may_date_from,omitzero"`
	// Version rises whenever an import or an undo begins. A plan that was made at another version is outdated.
	Version int64 `json:"version,omitempty"`

	// These two are stored apart from the rest, so that undoing an import does not touch them.
	Synced   bool      `json:"-"` // the source's whole stock is on the site
	SyncedAt time.Time `json:"-"` // when the last complete pass over it began
}

// Online reports whether the shop's whole stock is on the site, from a file or from its source.
func (state StockState) Online() bool { return state.InUse || state.Synced }

// countedFrom is the earliest time at which the counts may have been taken.
func (state StockState) countedFrom() time.Time { return cmp.Or(state.MayDateFrom, state.CountedAt) }

// Overdue reports whether the till's file is too old. The limit is 8 days, which allows for a weekly upload, or 3 days if files
// arrive unattended, which allows for a long weekend.
func (state StockState) Overdue(now time.Time) bool {
	age := now.Sub(state.CountedAt)
	return state.InUse && (age > 8*24*time.Hour || state.Unattended && age > 3*24*time.Hour)
}

const stockStateKey = "stock"

// StockState returns the state as of the last change that this server has seen. It makes no query.
func (s *Store) StockState() StockState { return *s.stockState.Load() }

// ReadStockState returns the state that is stored now.
func (s *Store) ReadStockState(ctx context.Context) (state StockState, err error) {
	return readStockState(s.read(ctx))
}

func readStockState(conn *gorm.DB) (state StockState, err error) {
	var synced syncedStock
	err = cmp.Or(db.ReadShared(conn, stockStateKey, &state), db.ReadShared(conn, syncedStockKey, &synced))
	state.Synced, state.SyncedAt = synced.InUse, synced.At
	return state, err
}

func (t *tx) saveStockState(before, after StockState) error {
	t.Announce(db.TopicStockDate)
	if before.InUse != after.InUse {
		t.Announce(db.TopicStockUse)
	}
	if err := t.WriteShared(stockStateKey, after); err != nil {
		return err
	}
	return t.recountAfterStockState(before.countedFrom(), after.countedFrom(), before.InUse != after.InUse)
}

// applyStockState prepares the copies of posts that were just read.
func (s *Store) applyStockState(posts ...*Post) {
	state, today := s.StockState(), s.db.Today()
	for _, post := range posts {
		for i := range post.Books {
			state.apply(&post.Books[i])
			listings.ApplyRelease(&post.Books[i], today)
		}
	}
}
