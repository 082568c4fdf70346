package bookcache

import (
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/policy"
	"shelftalker/internal/db"
)

// statsCache holds the policies' statistics in memory, so that a view needs no database query.
type statsCache struct {
	mu       sync.Mutex
	books    map[book.ISBN]*bookStats
	shop     policy.Shop
	displays displayCounts
	readAt   atomic.Int64 // when readStats last ran, in Unix microseconds; 0 makes it read everything
	viewed   []book.ISBN  // the books that have unsaved views

	// The shortlist has its own lock, so that ranking it holds up no view.
	ranking   sync.Mutex
	shortlist policy.Shortlist[book.ISBN]
}

type bookStats struct {
	policy.State
	unsavedViews int // views not yet written to the database
}

func newStatsCache() *statsCache { return &statsCache{books: map[book.ISBN]*bookStats{}} }

// entry returns a book's statistics, and creates them if needed. The caller must hold mu.
func (sc *statsCache) entry(isbn book.ISBN) *bookStats {
	entry := sc.books[isbn]
	if entry == nil {
		entry = &bookStats{}
		sc.books[isbn] = entry
	}
	return entry
}

// countViews counts a display of each copy that follows the supplier, and calls decide with its state. decide runs under the lock.
func (sc *statsCache) countViews(copies []book.Copy, now time.Time, decide func(*book.Copy, *policy.State, *policy.Shop)) {
	sc.mu.Lock()
	defer sc.mu.Unlock()
	for i := range copies {
		if !copies[i].FollowsSupplier() {
			continue
		}
		entry := sc.entry(copies[i].ISBN)
		entry.unsavedViews++
		if entry.unsavedViews == 1 {
			sc.viewed = append(sc.viewed, copies[i].ISBN)
		}
		// The policy goes by the later date. Lending it the entry for a moment saves copying that.
		entry.RefreshedAt = copies[i].ConfirmedAt()
		sc.displays.add(entry.RefreshedAt, now)
		decide(&copies[i], &entry.State, &sc.shop)
		entry.RefreshedAt = copies[i].RefreshedAt
	}
}

// resetAfterRestore drops the books' statistics when the whole database may have changed, as after a restore.
func (sc *statsCache) resetAfterRestore(topics []db.Topic) {
	if !slices.Contains(topics, db.TopicEverything) {
		return
	}
	sc.ranking.Lock()
	sc.shortlist = policy.Shortlist[book.ISBN]{}
	sc.ranking.Unlock()
	sc.mu.Lock()
	defer sc.mu.Unlock()
	for _, entry := range sc.books {
		entry.State = policy.State{}
	}
	sc.readAt.Store(0)
}

func (sc *statsCache) setRefreshedAt(isbn book.ISBN, at time.Time) {
	sc.mu.Lock()
	sc.entry(isbn).RefreshedAt = at
	sc.mu.Unlock()
	sc.updateShortlist([]book.ISBN{isbn}, at)
}

func (sc *statsCache) update(stats []models.BookStat, now time.Time) {
	isbns := make([]book.ISBN, len(stats))
	sc.mu.Lock()
	for i, stat := range stats {
		isbns[i] = stat.ISBN
		sc.entry(stat.ISBN).State = stat.State()
	}
	sc.mu.Unlock()
	sc.updateShortlist(isbns, now)
}

func (sc *statsCache) setCallBudget(balance policy.CallBudget) {
	sc.mu.Lock()
	defer sc.mu.Unlock()
	sc.shop.Purse = balance
}

func (sc *statsCache) setShopStats(stats policy.ShopStats) {
	sc.mu.Lock()
	defer sc.mu.Unlock()
	sc.shop.Pool = stats
}

func (sc *statsCache) unsavedViews() map[book.ISBN]int {
	sc.mu.Lock()
	defer sc.mu.Unlock()
	counts := map[book.ISBN]int{}
	for _, isbn := range sc.viewed {
		counts[isbn] = sc.books[isbn].unsavedViews
	}
	return counts
}

func (sc *statsCache) markViewsSaved(counts map[book.ISBN]int) {
	sc.mu.Lock()
	defer sc.mu.Unlock()
	for isbn, count := range counts {
		sc.books[isbn].unsavedViews -= count
	}
	sc.viewed = slices.DeleteFunc(sc.viewed, func(isbn book.ISBN) bool { return sc.books[isbn].unsavedViews == 0 })
}

// BookState is the statistics of one book.
type BookState struct {
	ISBN book.ISBN
	policy.State
}

// snapshot returns a copy of all statistics, so that slow calculations on them do not hold the lock that views need.
func (sc *statsCache) snapshot() ([]BookState, policy.Shop) {
	sc.mu.Lock()
	defer sc.mu.Unlock()
	states := make([]BookState, 0, len(sc.books))
	for isbn, entry := range sc.books {
		states = append(states, BookState{isbn, entry.State})
	}
	return states, sc.shop
}
