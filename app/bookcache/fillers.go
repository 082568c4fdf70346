package bookcache

import (
	"slices"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/policy"
)

// maxUnsavedRanked limits the work of one ranking: only this many books have their unsaved views added to the shortlist. The views
// of the rest count once they have been saved to the database.
const maxUnsavedRanked = 500

// updateShortlist gives the shortlist the present statistics of some books, with their unsaved views.
func (sc *statsCache) updateShortlist(isbns []book.ISBN, now time.Time) {
	sc.ranking.Lock()
	defer sc.ranking.Unlock()
	for _, isbn := range isbns {
		sc.mu.Lock()
		entry := *sc.entry(isbn)
		sc.mu.Unlock()
		if entry.unsavedViews > 0 {
			entry.Views = entry.Views.Add(float64(entry.unsavedViews), now)
		}
		sc.shortlist.Set(isbn, entry.State, now)
	}
}

// topCandidates returns up to slots books that are most worth refreshing, apart from those in the batch. Books that
// nobody has viewed come last, and only withUnviewed.
func (sc *statsCache) topCandidates(slots int, inBatch []models.FetchRequest, withUnviewed bool, now time.Time) []models.FetchRequest {
	if slots <= 0 {
		return nil
	}
	sc.mu.Lock()
	viewed := slices.Clone(sc.viewed[:min(len(sc.viewed), maxUnsavedRanked)])
	stats := sc.shop.Pool
	sc.mu.Unlock()
	sc.updateShortlist(viewed, now)

	sc.ranking.Lock()
	defer sc.ranking.Unlock()
	taken := map[book.ISBN]bool{}
	for _, r := range inBatch {
		taken[r.ISBN] = true
	}
	skip := func(c *policy.Candidate[book.ISBN]) bool { return taken[c.Key] || c.Views.Count == 0 && !withUnviewed }
	var fetches []models.FetchRequest
	for _, c := range sc.shortlist.Top(slots, stats, now, skip) {
		fetches = append(fetches, models.FetchRequest{ISBN: c.Key, Seen: c.RefreshedAt})
	}
	return fetches
}
