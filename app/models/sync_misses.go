package models

import (
	"slices"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/db"
)

// This file counts the changes that the feed misses. Say that a fetch finds a new price at 10:00:00. The feed may simply not have
// reported it yet, so the change is only noted. It counts as missed if a poll that began after 10:00:03 (see reportDelay) ends, and
// the feed has still not mentioned the book.

// unreportedChange is a change of offer that the feed has yet to report.
type unreportedChange struct {
	ISBN    book.ISBN `gorm:"primaryKey"`
	FoundAt time.Time
}

const (
	// reportDelay is how long a source may take to put a change into its feed.
	reportDelay = 3 * time.Second
	// MaxFeedGap is the longest that a feed is left unread and then taken up where it stopped.
	MaxFeedGap = 30 * 24 * time.Hour
)

// expectReport notes that a book's offer has changed without the feed saying so. before is the book as it was.
func (t *tx) expectReport(before *Book, state SyncState) error {
	feed := state.Feed
	covered := !before.RefreshedAt.Before(feed.FollowedSince) || state.Pass.LastBegan.After(feed.FollowedSince)
	if !covered || t.Now.Sub(feed.LastEnded) > MaxFeedGap {
		return nil
	}
	return db.InsertNew(t.Tx, []unreportedChange{{before.ISBN, t.Now}})
}

// markReported removes the notes on books that the feed has now mentioned.
func (w *pageWriter) markReported(isbns []book.ISBN) error {
	if w.page.Kind != SyncFeed {
		return nil
	}
	for chunk := range slices.Chunk(isbns, db.MaxInList) {
		deleted := w.Delete(&unreportedChange{}, "isbn IN ?", chunk)
		if deleted.Error != nil {
			return deleted.Error
		}
		w.counts.newOffers += int(deleted.RowsAffected)
	}
	return nil
}

// endPoll counts as missed the noted changes that this poll should have reported. After the feed's position has been reset
// (Refetch), it counts none. It then marks for fetching the posts' books whose copies are older than FollowedSince, because the
// feed does not cover their changes before that time.
func (w *pageWriter) endPoll() error {
	feed := &w.state.Feed
	missed := w.Delete(&unreportedChange{}, "found_at < ?", feed.Began.Add(-reportDelay))
	if missed.Error != nil {
		return missed.Error
	}
	if !feed.Refetch {
		w.counts.Missed = int(missed.RowsAffected)
		feed.count(w.Now, 0, w.counts.Missed)
		return nil
	}
	feed.Refetch = false
	w.Announce(db.JobNoticed)
	return w.Exec("UPDATE books SET notice_seq = fetch_seq WHERE refreshed_at < ? AND isbn IN (SELECT isbn FROM post_books)", feed.FollowedSince).Error
}
