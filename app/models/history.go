package models

import (
	"context"
	"maps"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/app/policy"
)

// Observation is one completed fetch.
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

// BookStat is what the learning policies know of a book. It says nothing of any visitor.
type BookStat struct {
	ISBN        book.ISBN `gorm:"primaryKey"`
	RefreshedAt *time.Time
	Habit       policy.Habit `gorm:"serializer:json"`
	Views       policy.Views `gorm:"serializer:json"`
	UpdatedAt   time.Time    `gorm:"autoUpdateTime:false"`
}

// State is the stat as a policy takes it.
func (b BookStat) State() policy.State {
	state := policy.State{Habit: b.Habit, Views: b.Views}
	if b.RefreshedAt != nil {
		state.RefreshedAt = b.RefreshedAt.UTC()
	}
	return state
}

// maxShortGaps bounds the observations too close together to learn from, so that they cannot crowd out the rest.
const maxShortGaps = 10

// observe logs a fetch, prunes the book's log and fits its habit again.
func (t *tx) observe(b *Book, previous *time.Time, changed bool) error {
	stat := BookStat{ISBN: b.ISBN}
	if _, err := found(t.Take(&stat).Error); err != nil {
		return err
	}
	stat.RefreshedAt, stat.UpdatedAt = b.RefreshedAt, t.now
	if previous != nil {
		gap := max(0, b.RefreshedAt.Sub(*previous))
		if err := t.Create(&Observation{ISBN: b.ISBN, At: *b.RefreshedAt, Gap: gap, Changed: changed, Offer: b.Offer}).Error; err != nil {
			return err
		}
		history, err := t.pruneObservations(b.ISBN)
		if err != nil {
			return err
		}
		stat.Habit = policy.Fit(history)
	}
	return t.upsert(&stat)
}

// pruneObservations returns what is left to learn from, oldest first.
func (t *tx) pruneObservations(isbn book.ISBN) ([]policy.Observation, error) {
	var log []Observation
	if err := t.Omit("offer").Order("id DESC").Find(&log, "isbn = ?", isbn).Error; err != nil {
		return nil, err
	}
	var history []policy.Observation
	var surplus []int64
	short := 0
	for _, o := range log {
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
	var log []Observation
	err := s.read(ctx).Order("id DESC").Find(&log, "isbn = ?", isbn).Error
	return log, err
}

// RecentObservations returns the whole shop's latest observations that can be learned from, oldest first.
func (s *Store) RecentObservations(ctx context.Context) ([]policy.Observation, error) {
	var log []Observation
	err := s.read(ctx).Omit("offer").Where("gap >= ?", int64(policy.MinGap)).Order("id DESC").Limit(policy.PoolSample).Find(&log).Error
	recent := make([]policy.Observation, len(log))
	for i, o := range log {
		recent[len(log)-1-i] = o.forPolicy()
	}
	return recent, err
}

// AddViews adds one server's counts to the shared ones.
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
			stats[i].Views, stats[i].UpdatedAt = stats[i].Views.Add(float64(counts[stats[i].ISBN]), t.now), t.now
		}
		return t.upsert(&stats)
	})
}

// EachStat reads the stats that changed after since, some at a time.
func (s *Store) EachStat(ctx context.Context, since time.Time, use func([]BookStat)) error {
	var stats []BookStat
	if !since.IsZero() {
		err := s.read(ctx).Find(&stats, "updated_at > ?", since).Error
		use(stats)
		return err
	}
	return s.read(ctx).FindInBatches(&stats, maxListed, func(*gorm.DB, int) error {
		use(stats)
		return nil
	}).Error
}
