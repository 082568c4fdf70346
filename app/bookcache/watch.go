package bookcache

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/schedule"
	"shelftalker/internal/db"
)

// Watch waits for a refresh of any book in seen, which gives the RefreshedAt of each copy that the caller has. It
// returns the new copies, and the books that may still be refreshed. It also returns when ctx ends or no book is
// pending. It reads the database, because another server may be doing the fetch.
func (c *Cache) Watch(ctx context.Context, seen map[book.ISBN]time.Time) (refreshed []book.Copy, pending []book.ISBN, err error) {
	return c.watch(ctx, seen, false)
}

// Follow is Watch for a page that waits for changes from the feed. It makes no query while none of its books changes, and
// a book stays pending although its last fetch failed.
func (c *Cache) Follow(ctx context.Context, seen map[book.ISBN]time.Time) (refreshed []book.Copy, pending []book.ISBN, err error) {
	return c.watch(ctx, seen, true)
}

func (c *Cache) watch(ctx context.Context, seen map[book.ISBN]time.Time, follow bool) (refreshed []book.Copy, pending []book.ISBN, err error) {
	isbns := slices.Sorted(maps.Keys(seen))
	changed, recheck := c.watchers.add(isbns), time.Second // a failed fetch is not announced as a change
	defer c.watchers.remove(isbns, changed)
	if follow {
		recheck = time.Hour
	}
	for {
		books, err := c.store.PublicBooks(context.WithoutCancel(ctx), isbns) // the end of ctx is a normal result, so it must not fail the query
		if err != nil {
			return nil, nil, err
		}
		pending = nil
		for _, isbn := range isbns {
			switch b := books[isbn]; {
			case b == nil:
			case !b.Copy().RefreshedAt.Equal(seen[isbn]):
				refreshed = append(refreshed, b.Copy())
			case follow || b.RetryAt == nil || !b.RetryAt.After(c.store.Now()):
				pending = append(pending, isbn)
			}
		}
		// Wait at least 50 ms, so that a book that keeps changing does not cause constant queries.
		if len(refreshed) > 0 || len(pending) == 0 || !schedule.Sleep(ctx, 50*time.Millisecond, nil) || !schedule.Sleep(ctx, recheck, changed) {
			return refreshed, pending, nil
		}
	}
}

// watchers wakes each waiting request when one of its own books changes.
type watchers struct {
	mu      sync.Mutex
	byTopic map[db.Topic]map[schedule.Signal]bool
}

// topicsOf returns each book's topic, and db.TopicEverything, which means that any book may have changed.
func topicsOf(isbns []book.ISBN) []db.Topic {
	topics := []db.Topic{db.TopicEverything}
	for _, isbn := range isbns {
		topics = append(topics, db.BookTopic(isbn))
	}
	return topics
}

func (w *watchers) add(isbns []book.ISBN) schedule.Signal {
	w.mu.Lock()
	defer w.mu.Unlock()
	changed := schedule.NewSignal()
	for _, topic := range topicsOf(isbns) {
		if w.byTopic[topic] == nil {
			w.byTopic[topic] = map[schedule.Signal]bool{}
		}
		w.byTopic[topic][changed] = true
	}
	return changed
}

func (w *watchers) remove(isbns []book.ISBN, changed schedule.Signal) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, topic := range topicsOf(isbns) {
		delete(w.byTopic[topic], changed)
		if len(w.byTopic[topic]) == 0 {
			delete(w.byTopic, topic)
		}
	}
}

func (w *watchers) wake(topics []db.Topic) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, topic := range topics {
		for changed := range w.byTopic[topic] {
			changed.Fire()
		}
	}
}
