package models

import (
	"slices"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/db"
)

// A fetch may find a change that the feed simply has not reported yet. So such a change is only noted, and counts as
// missed once a later poll has ended without it.

// unreportedChange is such a note.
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
	return insertNew(t, []unreportedChange{{before.ISBN, t.Now}})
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

// endPoll counts the changes that the poll should have reported. If the feed has only just begun to be followed, it has the
// posts' older copies fetched again, because the feed cannot tell what happened to them before.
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
