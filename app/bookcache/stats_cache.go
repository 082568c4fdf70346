package bookcache

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/policy"
)

// statsCache holds the policies' statistics in memory, so that a view needs no database query.
type statsCache struct {
	mu       sync.Mutex
	books    map[book.ISBN]*bookStats
	shop     policy.Shop
	displays displayCounts
	readAt   atomic.Int64 // when readStats last ran, in Unix microseconds; 0 makes it read everything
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
		entry.RefreshedAt = copies[i].RefreshedAt
		sc.displays.add(entry.RefreshedAt, now)
		decide(&copies[i], &entry.State, &sc.shop)
	}
}

// resetAfterRestore drops the books' statistics when the whole database may have changed, as after a restore.
func (sc *statsCache) resetAfterRestore(topics []models.Topic) {
	if !slices.Contains(topics, models.TopicEverything) {
		return
	}
	sc.mu.Lock()
	defer sc.mu.Unlock()
	for _, entry := range sc.books {
		entry.State = policy.State{}
	}
	sc.readAt.Store(0)
}

func (sc *statsCache) setRefreshedAt(isbn book.ISBN, at time.Time) {
	sc.mu.Lock()
	defer sc.mu.Unlock()
	sc.entry(isbn).RefreshedAt = at
}

func (sc *statsCache) update(stats []models.BookStat) {
	sc.mu.Lock()
	defer sc.mu.Unlock()
	for _, stat := range stats {
		sc.entry(stat.ISBN).State = stat.State()
	}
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
	for isbn, entry := range sc.books {
		if entry.unsavedViews > 0 {
			counts[isbn] = entry.unsavedViews
		}
	}
	return counts
}

func (sc *statsCache) markViewsSaved(counts map[book.ISBN]int) {
	sc.mu.Lock()
	defer sc.mu.Unlock()
	for isbn, count := range counts {
		sc.books[isbn].unsavedViews -= count
	}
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

// topCandidates returns the books with the highest policy.RefreshValue in the whole shop, to fill the free slots of
// a batch. It skips the books that are already in the batch.
func (sc *statsCache) topCandidates(slots int, inBatch []models.FetchRequest, now time.Time) []models.FetchRequest {
	if slots <= 0 {
		return nil
	}
	type candidate struct {
		models.FetchRequest
		value float64
	}
	var best []candidate
	states, shop := sc.snapshot()
	for _, s := range states {
		value := policy.RefreshValue(s.State, shop.Pool, now)
		if value <= 0 || len(best) == slots && value <= best[slots-1].value ||
			slices.ContainsFunc(inBatch, func(r models.FetchRequest) bool { return r.ISBN == s.ISBN }) {
			continue
		}
		place, _ := slices.BinarySearchFunc(best, value, func(c candidate, target float64) int { return cmp.Compare(target, c.value) })
		best = slices.Insert(best, place, candidate{models.FetchRequest{ISBN: s.ISBN, Seen: s.RefreshedAt}, value})
		best = best[:min(len(best), slots)]
	}
	fetches := make([]models.FetchRequest, len(best))
	for i, c := range best {
		fetches[i] = c.FetchRequest
	}
	return fetches
}
