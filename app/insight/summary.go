// Package insight computes the figures on the admin's Freshness pages from the statistics of package bookcache.
//
// Start at Insight.Summary, which describes the present state, and Insight.WhatIf, which simulates other settings.
package insight

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
	"time"

	"shelftalker/app/bookcache"
	"shelftalker/app/booksync"
	"shelftalker/app/catalogue"
	"shelftalker/app/models"
	"shelftalker/app/policy"
	"shelftalker/app/simulator"
	"shelftalker/config"
	"shelftalker/lang"
)

// Insight computes the dashboard's figures. It only reads from its dependencies.
type Insight struct {
	Store     *models.Store
	Cache     *bookcache.Cache
	Catalogue *catalogue.Catalogue
	Sync      *booksync.Syncer // optional

	simulating sync.Mutex // allows one simulation at a time, and guards last
	last       *measurement
}

// MinObservations is how many fetches the shop must have recorded before estimates are shown.
const MinObservations = 50

// Summary is the state of the cache.
type Summary struct {
	Settings config.Cache
	Health   bookcache.Health
	Days     []models.SupplierDay // the last 30 days, oldest first
	Ages     []AgeBand
	History  History
	Sync     booksync.Status
	// Estimate is for an ordinary day on which the supplier answers. WhatIf gives the same for the present settings.
	Estimate simulator.Estimate
	// WrongShare is the share of displayed books, from 0 to 1, whose price or stock is likely to be outdated at this
	// moment. It goes by the copies' real ages, and so shows an outage, which Estimate does not.
	WrongShare float64
}

// CallsLastWeek returns the calls a day that were really made in the seven days before today. It reports false if the
// shop made none before those.
func (s Summary) CallsLastWeek() (perDay float64, ok bool) {
	for i, day := range s.Days {
		if ago := len(s.Days) - 1 - i; ago > 7 {
			ok = ok || day.Calls > 0
		} else if ago > 0 {
			perDay += float64(day.Calls) / 7
		}
	}
	return perDay, ok
}

// AgeBand is one bar of the histogram of the copies' ages.
type AgeBand struct {
	Label string // Name, in English
	Name  *lang.Message
	Books int // copies older than the previous band's limit, up to this band's
	upTo  time.Duration
}

func newAgeBand(name *lang.Message, upTo time.Duration) AgeBand {
	return AgeBand{Label: name.Error(), Name: name, upTo: upTo}
}

// History says how much data the estimates are based on.
type History struct {
	Observations int
	ViewsPerDay  float64 // displays of books, summed over the shop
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

// stats returns the statistics of the books that are refreshed, which leaves out those that the till's file prices.
func (i *Insight) stats(ctx context.Context) ([]bookcache.BookState, policy.Shop, error) {
	states, shop := i.Cache.Stats()
	if !i.Store.StockState().InUse {
		return states, shop, nil
	}
	byTill, err := i.Store.PricedByTill(ctx)
	slices.Sort(byTill)
	return slices.DeleteFunc(states, func(s bookcache.BookState) bool {
		_, found := slices.BinarySearch(byTill, s.ISBN)
		return found
	}), shop, err
}

// SyncStatus returns the state of the feed and of the nightly pass.
func (i *Insight) SyncStatus(ctx context.Context) (booksync.Status, error) {
	if i.Sync == nil {
		return booksync.Status{}, nil
	}
	return i.Sync.Status(ctx)
}

// Summary returns the dashboard's figures.
func (i *Insight) Summary(ctx context.Context) (Summary, error) {
	now := i.Store.Now()
	states, shop, err := i.stats(ctx)
	if err != nil {
		return Summary{}, err
	}
	estimate, estimateErr := i.estimate(ctx)
	status, statusErr := i.SyncStatus(ctx)
	days, err := i.Store.SupplierDays(ctx, 30)
	summary := Summary{
		Settings: i.Cache.Settings(), Health: i.Cache.CheckHealth(ctx), Days: days, History: historyOf(states, now), Sync: status, Estimate: estimate,
		Ages: []AgeBand{
			newAgeBand(lang.M("age_band.hour"), time.Hour),
			newAgeBand(lang.M("age_band.day"), config.Day),
			newAgeBand(lang.M("age_band.three_days"), 3*config.Day),
			newAgeBand(lang.M("age_band.ten_days"), 10*config.Day),
			newAgeBand(lang.M("age_band.older"), math.MaxInt64),
		},
	}
	for _, s := range states {
		if s.RefreshedAt.IsZero() {
			continue
		}
		age := s.Age(now)
		summary.Ages[slices.IndexFunc(summary.Ages, func(band AgeBand) bool { return age <= band.upTo })].Books++
		// The feed and the nightly pass also vouch for the books that they do not change.
		for _, read := range []time.Time{status.Feed.LastBegan, status.Pass.LastBegan} {
			if read.After(s.RefreshedAt) {
				s.RefreshedAt = read
			}
		}
		if views := s.Views.PerDay(now); views > 0 {
			summary.WrongShare += views / summary.History.ViewsPerDay * s.ChanceOutdated(shop.Pool, now)
		}
	}
	return summary, cmp.Or(err, estimateErr, statusErr)
}
