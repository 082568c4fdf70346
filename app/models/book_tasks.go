package models

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/backoff"
	"shelftalker/internal/db"
)

const (
	// firstTaskRetry is the wait after a task's first attempt begins. It also keeps other servers off the task
	// meanwhile.
	firstTaskRetry = 10 * time.Minute
	// maxTaskRetry caps that wait, which doubles with each attempt.
	maxTaskRetry = 24 * time.Hour
	// detailsRecheck is the wait before asking again about a book that the sources left incomplete.
	detailsRecheck = 30 * 24 * time.Hour
)

// retrySchedule says when one of a book's two background tasks is next due: looking up its details, or downloading
// its cover.
type retrySchedule struct {
	DueAt *time.Time // nil if there is nothing to do
	Tries int        // attempts begun since the last answer
}

// backOff counts an attempt and schedules the next. The wait doubles each time, so that a task that always fails
// cannot use up a source's quota.
func (c *retrySchedule) backOff(now time.Time) {
	wait := backoff.Doubling{First: firstTaskRetry, Max: maxTaskRetry}.After(c.Tries + 1)
	*c = retrySchedule{DueAt: new(now.Add(wait)), Tries: c.Tries + 1}
}

// postpone reschedules a task that was claimed but not attempted, and undoes the count of that attempt.
func (c *retrySchedule) postpone(until time.Time) {
	*c = retrySchedule{DueAt: new(until.UTC().Truncate(time.Microsecond)), Tries: max(0, c.Tries-1)}
}

// ClaimDetails claims up to limit books whose details are due to be looked up. If only is not nil, it considers only
// those books. Otherwise, with afterOffers, it skips a new book for up to 5 seconds until the supplier has been
// tried, because the supplier may provide the details.
func (s *Store) ClaimDetails(ctx context.Context, only []book.ISBN, afterOffers bool, limit int) ([]*Book, error) {
	return s.claimTasks(ctx, "details", func(b *Book) *retrySchedule { return &b.DetailsChore }, limit, func(query *gorm.DB) *gorm.DB {
		if only != nil {
			return query.Where("isbn IN ?", only)
		}
		if afterOffers {
			return query.Where("refreshed_at IS NOT NULL OR failures > 0 OR details_due_at < ?", s.Now().Add(-5*time.Second))
		}
		return query
	})
}

// ClaimCovers claims up to limit books whose cover is due to be downloaded.
func (s *Store) ClaimCovers(ctx context.Context, limit int) ([]*Book, error) {
	return s.claimTasks(ctx, "cover", func(b *Book) *retrySchedule { return &b.CoverChore }, limit)
}

// claimTasks returns books whose task is due, and schedules each task's next attempt in advance. Other servers then
// skip the task, and it is retried if this server crashes. name is the prefix of the task's columns.
func (s *Store) claimTasks(ctx context.Context, name string, scheduleOf func(*Book) *retrySchedule, limit int, scopes ...func(*gorm.DB) *gorm.DB) ([]*Book, error) {
	var books []*Book
	column := name + "_due_at"
	find := func(conn *gorm.DB) error {
		return conn.Scopes(scopes...).Where(column+" <= ?", s.Now()).Order(column).Limit(limit).Find(&books).Error
	}
	if err := find(s.read(ctx)); err != nil || len(books) == 0 {
		return nil, err
	}
	err := s.write(ctx, func(t *tx) error {
		if err := find(t.DB); err != nil {
			return err
		}
		for _, b := range books {
			scheduleOf(b).backOff(t.Now)
			if err := t.Select(column, name+"_tries").Updates(b).Error; err != nil {
				return err
			}
		}
		return nil
	})
	return books, err
}

// LookedUp is what the sources of details said of a book.
type LookedUp struct {
	Details book.Details
	Failed  bool // a source gave no answer, so the book is asked about again after a wait
	// PostponedUntil is set if a source was skipped. Unless Failed is also set, the book is due again at that time,
	// and the attempt is not counted.
	PostponedUntil time.Time
}

// StoreDetails stores the results of lookups. They fill in missing details, and never replace any found before.
func (s *Store) StoreDetails(ctx context.Context, results map[book.ISBN]LookedUp) error {
	return s.write(ctx, func(t *tx) error {
		return t.changeBooks(slices.Collect(maps.Keys(results)), func(b *Book) error {
			result := results[b.ISBN]
			b.Found = b.Found.Or(result.Details)
			switch {
			case b.Sourced().Complete():
				b.DetailsChore = retrySchedule{}
			case result.Failed: // claimTasks has already scheduled the retry
			case !result.PostponedUntil.IsZero():
				b.DetailsChore.postpone(result.PostponedUntil)
			default:
				b.DetailsChore = retrySchedule{DueAt: new(t.Now.Add(detailsRecheck))}
			}
			return nil
		})
	})
}

// DetailsPending reports whether a lookup of the book's details is running, being retried, or due within a day.
func (b *Book) DetailsPending(now time.Time) bool {
	return b.DetailsChore.Tries > 0 || b.DetailsChore.DueAt != nil && b.DetailsChore.DueAt.Sub(now) < maxTaskRetry
}

// announceTasks wakes the jobs for which a change to a book's row may make work.
func (t *tx) announceTasks(before, after *Book) {
	if after.NoticeSeq != nil {
		t.Announce(db.JobNoticed)
	}
	if after.Vanished() {
		t.Announce(db.JobVanished)
	}
	if after.DetailsChore.broughtForward(before.DetailsChore) {
		t.Announce(db.JobDetails)
	}
	if after.CoverChore.broughtForward(before.CoverChore) {
		t.Announce(db.JobCovers)
	}
}

func (c retrySchedule) broughtForward(from retrySchedule) bool {
	return c.DueAt != nil && (from.DueAt == nil || c.DueAt.Before(*from.DueAt))
}

// NextDue returns when the job that watches a topic next has work among the books or the imports, or zero if it has none. It is
// for this module's own use.
func (s *Store) NextDue(ctx context.Context, job db.Topic) (time.Time, error) {
	books := s.read(ctx).Model(&Book{})
	switch job {
	case db.JobDetails:
		return db.FirstTime(books, "details_due_at")
	case db.JobCovers:
		return db.FirstTime(books, "cover_due_at")
	case db.JobNoticed:
		return s.nextRetry(books.Scopes(onlyNoticed))
	case db.JobVanished:
		return s.nextRetry(books.Scopes(onlyVanished))
	case db.JobImport:
		unfinished := []ImportStatus{ImportPreparing, ImportApplying, ImportUndoing}
		if some, err := db.Found(s.read(ctx).Select("id").Take(&StockImport{}, "status IN ?", unfinished).Error); !some {
			return time.Time{}, err
		}
		return s.Now(), nil
	}
	return time.Time{}, fmt.Errorf("no task is known for the topic %s", job)
}

// nextRetry returns when the first of some books may be fetched: now, unless they are all backing off.
func (s *Store) nextRetry(books *gorm.DB) (time.Time, error) {
	var first Book
	some, err := db.Found(books.Select("retry_at").Order("retry_at").Take(&first).Error) // NULL comes first
	switch {
	case !some:
		return time.Time{}, err
	case first.RetryAt == nil:
		return s.Now(), nil
	}
	return *first.RetryAt, nil
}
