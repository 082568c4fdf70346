package models

import (
	"shelftalker/app/book"
	"shelftalker/internal/counts"
)

// learnCounts sets the Counts of a book's statistics, and of the new rows of its history.
func (t *tx) learnCounts(a answer, stat *BookStat, rows []Observation) error {
	before, now := a.before.Offer, counts.Of(a.book.Offer)
	if a.before.Listing.Traits != a.book.Listing.Traits { // the ISBN has passed to other copies, whose counts cannot be compared
		stat.Counts = stat.Counts.With(now)
		return nil
	}
	if !stat.Counts.Learned() && stat.Habit.Observations > 0 && stat.Counts.With(now).Counted() {
		// Its history may be from a release that did not learn from counts, but has them all the same.
		var earlier []Observation
		if err := t.Order("id").Find(&earlier, "isbn = ?", stat.ISBN).Error; err != nil {
			return err
		}
		stat.Counts = observeCounts(counts.Book{}, book.Offer{}, earlier, a.watched)
	}
	stat.Counts = observeCounts(stat.Counts, before, rows, a.watched).With(now)
	return nil
}

// observeCounts returns a book after some observations, which began at an offer, and sets the Counts of each.
func observeCounts(b counts.Book, before book.Offer, rows []Observation, watched bool) counts.Book {
	b = b.With(counts.Of(before))
	for i, row := range rows {
		b, rows[i].Counts = b.Observe(counts.Fetch{Stock: counts.Of(row.Offer), Repriced: row.Offer.Price != before.Price, Gap: row.Gap, Watched: watched})
		before = row.Offer
	}
	return b
}
