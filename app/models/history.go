package models

import (
	"context"
	"maps"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/app/policy"
	"shelftalker/internal/db"
)

// Observation records one successful fetch of a book, and whether its offer had changed.
type Observation struct {
	ID      int64
	ISBN    book.ISBN
	At      time.Time
	Gap     time.Duration // since the fetch before
	Changed bool
	Offer   book.Offer `gorm:"serializer:json"`
}

func (o Observation) forPolicy() policy.Observation {
	return policy.Observation{Book: string(o.ISBN), At: o.At, Gap: o.Gap, Changed: o.Changed}
}

// BookStat is the statistics that the policies use for one book. It holds no data about visitors.
type BookStat struct {
	ISBN        book.ISBN `gorm:"primaryKey"`
	RefreshedAt *time.Time
	Habit       policy.ChangeRate `gorm:"serializer:json"` // how often the book changes
	Views       policy.Views      `gorm:"serializer:json"`
	UpdatedAt   time.Time         `gorm:"autoUpdateTime:false"`
}

// State converts the row to the form that policies take.
func (b BookStat) State() policy.State {
	state := policy.State{Habit: b.Habit, Views: b.Views}
	if b.RefreshedAt != nil {
		state.RefreshedAt = b.RefreshedAt.UTC()
	}
	return state
}

// maxShortGaps is how many observations with a gap under policy.MinGap are kept for a book. The policies cannot use
// them, so they have their own limit and do not push out useful ones.
const maxShortGaps = 10

// recordFetch adds a fetch to the book's history. previous is the time of the fetch before, or nil.
func (t *tx) recordFetch(b *Book, previous *time.Time, changed bool) error {
	if previous == nil {
		return t.recordObservations(b, b.Offer, nil)
	}
	return t.recordObservations(b, b.Offer, []policy.Observation{{At: *b.RefreshedAt, Gap: max(0, b.RefreshedAt.Sub(*previous)), Changed: changed}})
}

// recordObservations adds to the book's history, prunes that, and estimates its change rate again. unchanged is the offer
// of the observations that found no change.
func (t *tx) recordObservations(b *Book, unchanged book.Offer, observed []policy.Observation) error {
	stat := BookStat{ISBN: b.ISBN}
	if _, err := db.Found(t.Take(&stat).Error); err != nil {
		return err
	}
	stat.RefreshedAt, stat.UpdatedAt = b.RefreshedAt, t.Now
	for _, o := range observed {
		row := Observation{ISBN: b.ISBN, At: o.At, Gap: o.Gap, Changed: o.Changed, Offer: b.Offer}
		if !o.Changed {
			row.Offer = unchanged
		}
		if err := t.Create(&row).Error; err != nil {
			return err
		}
	}
	if len(observed) > 0 {
		history, err := t.pruneObservations(b.ISBN)
		if err != nil {
			return err
		}
		stat.Habit = policy.Fit(history)
	}
	t.Announce(db.JobStats)
	return t.Upsert(&stat)
}

// pruneObservations deletes a book's excess observations, and returns those that the policies can use, oldest first.
func (t *tx) pruneObservations(isbn book.ISBN) ([]policy.Observation, error) {
	var rows []Observation
	if err := t.Omit("offer").Order("id DESC").Find(&rows, "isbn = ?", isbn).Error; err != nil {
		return nil, err
	}
	var history []policy.Observation
	var surplus []int64
	short := 0
	for _, o := range rows {
		switch {
		case o.Gap < policy.MinGap && short < maxShortGaps:
			short++
		case o.Gap >= policy.MinGap && len(history) < policy.MaxObservations:
			history = append(history, o.forPolicy())
		default:
			surplus = append(surplus, o.ID)
		}
	}
	slices.Reverse(history)
	if len(surplus) == 0 {
		return history, nil
	}
	return history, t.Delete(&Observation{}, surplus).Error
}

// Observations lists a book's fetches, newest first.
func (s *Store) Observations(ctx context.Context, isbn book.ISBN) ([]Observation, error) {
	var rows []Observation
	err := s.read(ctx).Order("id DESC").Find(&rows, "isbn = ?", isbn).Error
	return rows, err
}

// RecentObservations returns the shop's latest observations that the policies can use, oldest first.
func (s *Store) RecentObservations(ctx context.Context) ([]policy.Observation, error) {
	var rows []Observation
	err := s.read(ctx).Omit("offer").Where("gap >= ?", int64(policy.MinGap)).Order("id DESC").Limit(policy.ShopStatsSample).Find(&rows).Error
	recent := make([]policy.Observation, len(rows))
	for i, o := range rows {
		recent[len(rows)-1-i] = o.forPolicy()
	}
	return recent, err
}

// AddViews adds one server's view counts to the totals in the database.
// It announces nothing, or every view would in the end cost a row of the change log. Other servers read the counts within a minute.
func (s *Store) AddViews(ctx context.Context, counts map[book.ISBN]int) error {
	isbns := slices.Sorted(maps.Keys(counts))
	return s.write(ctx, func(t *tx) error {
		var stats []BookStat
		err := t.Table("books").Select("books.isbn, books.refreshed_at, habit, views").
			Joins("LEFT JOIN book_stats ON book_stats.isbn = books.isbn").Where("books.isbn IN ?", isbns).Find(&stats).Error
		if err != nil || len(stats) == 0 {
			return err
		}
		for i := range stats {
			stats[i].Views = stats[i].Views.Add(float64(counts[stats[i].ISBN]), t.Now)
			stats[i].UpdatedAt = t.Now
		}
		return t.Upsert(&stats)
	})
}

// EachStat calls use with the statistics that changed after since. If since is zero, it reads them all, in batches.
func (s *Store) EachStat(ctx context.Context, since time.Time, use func([]BookStat)) error {
	var stats []BookStat
	if !since.IsZero() {
		err := s.read(ctx).Find(&stats, "updated_at > ?", since).Error
		use(stats)
		return err
	}
	return s.read(ctx).FindInBatches(&stats, db.MaxInList, func(*gorm.DB, int) error {
		use(stats)
		return nil
	}).Error
}
