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

// ledger is this server's picture of what has been learned, so that a view decides without a query.
type ledger struct {
	mu     sync.Mutex
	books  map[book.ISBN]*account
	shop   policy.Shop
	readAt atomic.Int64 // of the last read of the shared statistics, in Unix microseconds; 0: read them all
}

type account struct {
	policy.State
	unsaved int // views
}

func newLedger() *ledger { return &ledger{books: map[book.ISBN]*account{}} }

func (l *ledger) account(isbn book.ISBN) *account {
	a := l.books[isbn]
	if a == nil {
		a = &account{}
		l.books[isbn] = a
	}
	return a
}

// view counts a display of each copy and hands its state to decide.
func (l *ledger) view(copies []book.Copy, decide func(*book.Copy, policy.State, *policy.Shop)) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for i := range copies {
		a := l.account(copies[i].ISBN)
		a.unsaved++
		a.RefreshedAt = copies[i].RefreshedAt
		decide(&copies[i], a.State, &l.shop)
	}
}

// startAfresh forgets what was learned of a database that a restore has replaced.
func (l *ledger) startAfresh(topics []models.Topic) {
	if !slices.Contains(topics, models.TopicEverything) {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, a := range l.books {
		a.State = policy.State{}
	}
	l.readAt.Store(0)
}

func (l *ledger) refreshed(isbn book.ISBN, at time.Time) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.account(isbn).RefreshedAt = at
}

func (l *ledger) learn(stats []models.BookStat) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, stat := range stats {
		l.account(stat.ISBN).State = stat.State()
	}
}

func (l *ledger) setPurse(purse policy.Purse) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.shop.Purse = purse
}

func (l *ledger) setPool(pool policy.Pool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.shop.Pool = pool
}

func (l *ledger) unsavedViews() map[book.ISBN]int {
	l.mu.Lock()
	defer l.mu.Unlock()
	counts := map[book.ISBN]int{}
	for isbn, a := range l.books {
		if a.unsaved > 0 {
			counts[isbn] = a.unsaved
		}
	}
	return counts
}

func (l *ledger) savedViews(counts map[book.ISBN]int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for isbn, count := range counts {
		l.books[isbn].unsaved -= count
	}
}

// BookState is what has been learned of one book.
type BookState struct {
	ISBN book.ISBN
	policy.State
}

// snapshot copies the states out, so that slow sums over them hold up no view.
func (l *ledger) snapshot() ([]BookState, policy.Shop) {
	l.mu.Lock()
	defer l.mu.Unlock()
	states := make([]BookState, 0, len(l.books))
	for isbn, a := range l.books {
		states = append(states, BookState{isbn, a.State})
	}
	return states, l.shop
}

// mostDeserving picks the books of the whole shop that best fill a call's spare seats.
func (l *ledger) mostDeserving(seats int, seated []models.Want, now time.Time) []models.Want {
	if seats <= 0 {
		return nil
	}
	type candidate struct {
		models.Want
		worth float64
	}
	var best []candidate
	states, shop := l.snapshot()
	for _, s := range states {
		worth := policy.Worth(s.State, shop.Pool, now)
		if worth <= 0 || len(best) == seats && worth <= best[seats-1].worth ||
			slices.ContainsFunc(seated, func(w models.Want) bool { return w.ISBN == s.ISBN }) {
			continue
		}
		place, _ := slices.BinarySearchFunc(best, worth, func(c candidate, w float64) int { return cmp.Compare(w, c.worth) })
		best = slices.Insert(best, place, candidate{models.Want{ISBN: s.ISBN, Seen: s.RefreshedAt}, worth})
		best = best[:min(len(best), seats)]
	}
	wants := make([]models.Want, len(best))
	for i, c := range best {
		wants[i] = c.Want
	}
	return wants
}
