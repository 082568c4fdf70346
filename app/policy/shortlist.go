package policy

import (
	"cmp"
	"slices"
	"time"
)

const (
	// shortlistKept is how many books stay when a Shortlist is pruned, which happens once it has shortlistFull.
	shortlistKept, shortlistFull = 4000, 5000
	// leastViewsPerDay is assumed of a book that nobody has viewed, so that it gets a place which would otherwise stay empty.
	leastViewsPerDay = 1e-4
)

// Shortlist holds the few thousand most viewed books, from which the free places in a batch call are filled. Ranking
// only those takes the same short time in a shop of any size. The zero value is empty. It is not safe for concurrent use.
type Shortlist[K comparable] struct {
	books  []Candidate[K]
	places map[K]int // each book's index in books
	ranks  []rank    // reused by every ranking
}

// Candidate is a book on a Shortlist.
type Candidate[K comparable] struct {
	Key K
	State
}

type rank struct {
	place int
	value float64
}

// Set adds a book, or updates its state.
func (l *Shortlist[K]) Set(key K, s State, now time.Time) {
	if place, ok := l.places[key]; ok {
		l.books[place].State = s
		return
	}
	if l.places == nil {
		l.places = map[K]int{}
	}
	l.places[key] = len(l.books)
	l.books = append(l.books, Candidate[K]{key, s})
	if len(l.books) < shortlistFull {
		return
	}
	l.books = l.best(shortlistKept, func(c *Candidate[K]) float64 { return leastViewsPerDay + c.Views.PerDay(now) })
	clear(l.places)
	for place, c := range l.books {
		l.places[c.Key] = place
	}
}

// Len is the number of books on the list.
func (l *Shortlist[K]) Len() int { return len(l.books) }

// Top returns up to n books whose refresh prevents the most wrong displays, the best first. It leaves out those for which
// skip is true.
func (l *Shortlist[K]) Top(n int, stats ShopStats, now time.Time, skip func(*Candidate[K]) bool) []Candidate[K] {
	if n <= 0 {
		return nil
	}
	return l.best(n, func(c *Candidate[K]) float64 {
		if skip(c) {
			return 0
		}
		daysCorrected, _ := refreshGain(c.State, stats, now)
		return max(c.Views.PerDay(now), leastViewsPerDay) * daysCorrected
	})
}

// best returns up to n of the books that have a value above zero, the highest first.
func (l *Shortlist[K]) best(n int, value func(*Candidate[K]) float64) []Candidate[K] {
	l.ranks = l.ranks[:0]
	for place := range l.books {
		if v := value(&l.books[place]); v > 0 {
			l.ranks = append(l.ranks, rank{place, v})
		}
	}
	ranks := highest(l.ranks, n)
	best := make([]Candidate[K], len(ranks))
	for i, r := range ranks {
		best[i] = l.books[r.place]
	}
	return best
}

// highest returns the n highest ranks in order, and reorders all. It first partitions as quickselect does, to avoid sorting
// the rest.
func highest(all []rank, n int) []rank {
	for range 10 {
		if len(all) <= n+n/4 {
			break
		}
		pivot, better := all[len(all)/2].value, 0
		for i, r := range all {
			if r.value >= pivot {
				all[i], all[better] = all[better], r
				better++
			}
		}
		if better >= n {
			all = all[:better]
		}
	}
	slices.SortFunc(all, func(a, b rank) int { return cmp.Compare(b.value, a.value) })
	return all[:min(n, len(all))]
}
