// Package insight works out what the dashboard shows, from what the BookCache has learned.
package insight

import (
	"context"
	"slices"
	"sync"
	"time"

	"shelftalker/app/bookcache"
	"shelftalker/app/catalogue"
	"shelftalker/app/models"
	"shelftalker/config"
)

// Insight reads the shop, and changes nothing.
type Insight struct {
	Store     *models.Store
	Cache     *bookcache.Cache
	Catalogue *catalogue.Catalogue

	simulating sync.Mutex
	last       Comparison
}

// MinObservations is how many checks the shop must have logged before its estimates mean anything.
const MinObservations = 50

// Summary is the state of the cache.
type Summary struct {
	Settings config.Cache
	Health   bookcache.Health
	Days     []models.SupplierDay // the last 30
	Ages     []AgeBand
	History  History
	// WrongShare is the estimated share of displays that are outdated as the page arrives.
	WrongShare float64
}

// AgeBand counts the copies up to an age, and older than the band before.
type AgeBand struct {
	Label string
	Books int
	upTo  time.Duration
}

// History is how much there is to go on.
type History struct {
	Observations int
	ViewsPerDay  float64 // of books
}

// Enough reports whether estimates can be made.
func (h History) Enough() bool { return h.Observations >= MinObservations && h.ViewsPerDay > 0 }

func historyOf(states []bookcache.BookState, now time.Time) (h History) {
	for _, s := range states {
		h.Observations += s.Habit.Observations
		h.ViewsPerDay += s.Views.PerDay(now)
	}
	return h
}

// Summary gathers the dashboard.
func (i *Insight) Summary(ctx context.Context) (Summary, error) {
	now := i.Store.Now()
	states, shop := i.Cache.Learned()
	days, err := i.Store.SupplierDays(ctx, 30)
	summary := Summary{
		Settings: i.Cache.Settings(), Health: i.Cache.CheckHealth(ctx), Days: days, History: historyOf(states, now),
		Ages: []AgeBand{
			{Label: "Under an hour", upTo: time.Hour}, {Label: "Up to a day", upTo: config.Day}, {Label: "1 to 3 days", upTo: 3 * config.Day},
			{Label: "3 to 10 days", upTo: 10 * config.Day}, {Label: "Over 10 days", upTo: 1<<63 - 1},
		},
	}
	for _, s := range states {
		if s.RefreshedAt.IsZero() {
			continue
		}
		age := s.Age(now)
		summary.Ages[slices.IndexFunc(summary.Ages, func(band AgeBand) bool { return age <= band.upTo })].Books++
		if views := s.Views.PerDay(now); views > 0 {
			summary.WrongShare += views / summary.History.ViewsPerDay * s.ChanceOutdated(shop.Pool, now)
		}
	}
	return summary, err
}
