package models

import (
	"context"
	"maps"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/app/policy"
	"shelftalker/internal/counts"
	"shelftalker/internal/db"
)

// Observation records one successful fetch of a book, and whether its offer had changed.
type Observation struct {
	ID      int64
	ISBN    book.ISBN
	At      time.Time
	Gap     time.Duration // since the fetch before
	Changed bool
	Offer   book.Offer    `gorm:"serializer:json"`
	Counts  counts.Change `gorm:"serializer:json"` // for this module's own use
}

func (o Observation) forPolicy() policy.Observation {
	return policy.Observation{Book: string(o.ISBN), At: o.At, Gap: o.Gap, Changed: o.Changed, Counts: o.Counts}
}

// BookStat is the statistics that the policies use for one book. It holds no data about visitors.
type BookStat struct {
	ISBN        book.ISBN `gorm:"primaryKey"`
	RefreshedAt *time.Time
	Habit       policy.ChangeRate `gorm:"serializer:json"` // how often the book changes
	Views       policy.Views      `gorm:"serializer:json"`
	Counts      counts.Book       `gorm:"serializer:json"` // for this module's own use
	UpdatedAt   time.Time         `gorm:"autoUpdateTime:false"`
}

// State converts the row to the form that policies take.
func (b BookStat) State() policy.State {
	state := policy.State{Habit: b.Habit, Views: b.Views, Counts: b.Counts}
	if b.RefreshedAt != nil {
		state.RefreshedAt = b.RefreshedAt.UTC()
	}
	return state
}

// maxShortGaps is how many observations with a gap under policy.MinGap are kept for a book. The policies cannot use
// them, so they have their own limit and do not push out useful ones.
const maxShortGaps = 10

// answer is a source's word on a book, once it has been stored.
type answer struct {
	book, before *Book
	watched      bool // as in counts.Fetch
}

// recordFetch adds an answer to the book's history, as one observation.
func (t *tx) recordFetch(a answer, changed bool) error {
	if a.before.RefreshedAt == nil {
		return t.recordObservations(a, nil)
	}
	at := *a.book.RefreshedAt
	return t.recordObservations(a, []policy.Observation{{At: at, Gap: max(0, at.Sub(*a.before.RefreshedAt)), Changed: changed}})
}

// recordObservations adds to the book's history, prunes that, and estimates its rates again. The last observation found the book's
// present offer, and the others the one before.
func (t *tx) recordObservations(a answer, observed []policy.Observation) error {
	b := a.book
	stat := BookStat{ISBN: b.ISBN}
	if _, err := db.Found(t.Take(&stat).Error); err != nil {
		return err
	}
	stat.RefreshedAt, stat.UpdatedAt = b.RefreshedAt, t.Now
	rows := make([]Observation, len(observed))
	for i, o := range observed {
		rows[i] = Observation{ISBN: b.ISBN, At: o.At, Gap: o.Gap, Changed: o.Changed, Offer: a.before.Offer}
		if i == len(observed)-1 {
			rows[i].Offer = b.Offer
		}
	}
	if err := t.learnCounts(a, &stat, rows); err != nil {
		return err
	}
	for _, row := range rows {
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
func (s *Store) AddViews(ctx context.Context, views map[book.ISBN]int) error {
	isbns := slices.Sorted(maps.Keys(views))
	return s.write(ctx, func(t *tx) error {
		var rows []struct {
			BookStat
			Offer book.Offer `gorm:"serializer:json"`
		}
		err := t.Table("books").Select("books.isbn, books.refreshed_at, offer, habit, views, counts").
			Joins("LEFT JOIN book_stats ON book_stats.isbn = books.isbn").Where("books.isbn IN ?", isbns).Find(&rows).Error
		if err != nil || len(rows) == 0 {
			return err
		}
		stats := make([]BookStat, len(rows))
		for i, row := range rows {
			stats[i] = row.BookStat
			stats[i].Views = row.Views.Add(float64(views[row.ISBN]), t.Now)
			stats[i].Counts = row.Counts.With(counts.Of(row.Offer)) // a book that only a list has brought has had no statistics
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
