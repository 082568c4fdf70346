// Package search is the one index of a shop's books and posts. It answers searches, and lists the stock in order.
//
// The index is an SQLite file of its own, whichever database the shop uses, so results are the same on both. It holds
// nothing that cannot be derived again, and returns only ISBNs and ids: package catalogue loads what they name.
//
// Start at Index.Find (find.go) and Index.List (list.go). update.go follows the shop's change log.
package search

import (
	"cmp"
	"context"
	"database/sql"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"shelftalker/app/models"
	"shelftalker/internal/db"
)

const (
	// catchUpWait is how long a query waits for the index to take in a few changes, or to be built for the first time.
	catchUpWait = 3 * time.Second
	// bulkBooks is the number of changed books from which queries do not wait, and answer from what is there.
	bulkBooks = 300
)

// Options are the dependencies and settings of an Index.
type Options struct {
	Store *models.Store
	// Dir is the folder of the index's file. If it is empty or cannot be written to, the index is kept in memory.
	Dir string
	Log *slog.Logger
}

// Index is safe for concurrent use. Several processes may share its file.
type Index struct {
	Options

	stale       atomic.Bool  // the shop has changed since the last update began
	busy        atomic.Bool  // the running update is taking in many changes
	bulkAhead   atomic.Bool  // the next one will
	complete    atomic.Bool  // every book has been read at least once
	recheckAt   atomic.Int64 // when a scheduled post next changes a book, in Unix microseconds; 0 for never
	hasSections atomic.Bool
	hasComing   atomic.Bool
	articleList atomic.Pointer[[]string]
	vocabulary  vocabulary

	mu        sync.Mutex
	db        *database // nil until the first use
	next      *round    // the update that will begin when the running one ends
	running   *round
	version   int64 // the progress.Version that listeners were last told of
	listeners []func()

	lifetime context.Context
	stop     context.CancelFunc
	updates  sync.WaitGroup
}

// round is one run of Index.catchUp, which any number of callers may wait for.
type round struct {
	done chan struct{}
	err  error
}

// New returns an index that opens its file when it is first used.
func New(o Options) *Index {
	o.Log = cmp.Or(o.Log, slog.New(slog.DiscardHandler))
	x := &Index{Options: o}
	x.lifetime, x.stop = context.WithCancel(context.Background())
	x.SetArticles(nil)
	o.Store.DB().OnChange(func(topics []db.Topic) {
		x.stale.Store(true)
		if len(topics) >= bulkBooks && slices.Contains(topics, db.TopicStock) {
			x.bulkAhead.Store(true)
		}
	})
	return x
}

// SetArticles sets the words, such as "the", that are passed over at the start of a title. If they are not those that
// the index was built with, the next update reads every book again.
func (x *Index) SetArticles(articles []string) {
	x.articleList.Store(&articles)
	x.stale.Store(true)
}

func (x *Index) articles() []string { return *x.articleList.Load() }

// OnChange registers a listener, which is called when a list may have changed its books or their order.
func (x *Index) OnChange(listen func()) {
	x.mu.Lock()
	defer x.mu.Unlock()
	x.listeners = append(x.listeners, listen)
}

// Complete is false while the index is being built for the first time, and so lacks some books.
func (x *Index) Complete() bool { return x.complete.Load() }

// Busy reports that many changes are still to be taken in, as for some seconds after a large import.
func (x *Index) Busy() bool { return x.busy.Load() || x.bulkAhead.Load() }

// Update returns when the index has taken in every change that this server knows of. If ctx ends first, the work goes on.
func (x *Index) Update(ctx context.Context) error {
	r := x.startRound()
	if r == nil {
		return nil
	}
	select {
	case <-r.done:
		return r.err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// StartUpdate is Update without the wait.
func (x *Index) StartUpdate() { x.startRound() }

// startRound returns the round after which the index will be current, or nil if it is current now.
func (x *Index) startRound() *round {
	x.mu.Lock()
	defer x.mu.Unlock()
	if at := x.recheckAt.Load(); !x.stale.Load() && (at == 0 || at > x.Store.Now().UnixMicro()) {
		return cmp.Or(x.next, x.running)
	}
	if x.next == nil && x.lifetime.Err() == nil {
		r, previous := &round{done: make(chan struct{})}, x.running
		x.next = r
		x.updates.Go(func() { x.runRound(r, previous) })
	}
	return x.next
}

func (x *Index) runRound(r, previous *round) {
	if previous != nil {
		<-previous.done
	}
	x.mu.Lock()
	x.running, x.next = r, nil
	x.stale.Store(false)
	x.busy.Store(x.bulkAhead.Swap(false))
	x.mu.Unlock()

	r.err = x.catchUp(x.lifetime)

	x.mu.Lock()
	defer x.mu.Unlock()
	x.running = nil
	if r.err != nil {
		x.stale.Store(true)
	}
	x.busy.Store(false)
	close(r.done)
}

// query runs do on an index that is current, if that takes only a moment. An index that is behind, or that cannot be
// updated, still answers.
func query[T any](ctx context.Context, x *Index, do func(*sql.DB) (T, error)) (result T, err error) {
	db, err := x.database()
	if err != nil {
		return result, err
	}
	wait := catchUpWait
	if x.Busy() && x.Complete() {
		wait = 0
	} else if x.Busy() || !x.Complete() && time.Since(db.opened) < catchUpWait {
		wait -= time.Since(db.opened) // a first build is waited for once, and not by each query of a page
	}
	waiting, cancel := context.WithTimeout(ctx, wait)
	_ = x.Update(waiting) // the background job reports failures
	cancel()
	db, err = x.database()
	if err != nil { // the update may have replaced a damaged one
		return result, err
	}
	result, err = do(db.reader)
	x.discardIfDamaged(db, err)
	return result, err
}

// Close stops any update, which the next start resumes, and closes the file.
func (x *Index) Close() error {
	x.mu.Lock()
	x.stop()
	x.mu.Unlock()
	x.updates.Wait()

	x.mu.Lock()
	defer x.mu.Unlock()
	if x.db == nil {
		return nil
	}
	return x.db.close()
}
