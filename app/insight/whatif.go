package insight

import (
	"cmp"
	"context"
	"reflect"
	"slices"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/policy"
	"shelftalker/app/simulator"
	"shelftalker/config"
)

// measurementTTL is how long a measurement is reused. Simulating is expensive, and the statistics change slowly.
const measurementTTL = 10 * time.Minute

// Comparison gives each policy's supplier calls and wrong displays, simulated on this shop's statistics.
type Comparison struct {
	Curves    []simulator.Curve // none when there is too little history
	Estimate  simulator.Estimate
	History   History
	BatchSize int
	Polls     bool // the feed is read, under every policy
}

// measurement is the shop as the simulator takes it, with the results so far. Both pages use the same one, so they agree.
type measurement struct {
	Comparison
	shop     simulator.Shop
	at       time.Time
	settings config.Cache
}

// WhatIf runs the simulator. It reuses the last result if that is recent and the settings have not changed.
func (i *Insight) WhatIf(ctx context.Context) (Comparison, error) {
	i.simulating.Lock()
	defer i.simulating.Unlock()
	m, err := i.measure(ctx)
	if err != nil {
		return Comparison{}, err
	}
	if m.Curves == nil {
		m.Curves = m.shop.Curves(m.settings)
	}
	return m.Comparison, nil
}

func (i *Insight) estimate(ctx context.Context) (simulator.Estimate, error) {
	i.simulating.Lock()
	defer i.simulating.Unlock()
	m, err := i.measure(ctx)
	if err != nil {
		return simulator.Estimate{}, err
	}
	return m.Estimate, nil
}

// measure must be called with simulating held.
func (i *Insight) measure(ctx context.Context) (*measurement, error) {
	now, settings := i.Store.Now(), i.Cache.Settings()
	if m := i.last; m != nil && m.Estimate.Known && now.Sub(m.at) < measurementTTL && reflect.DeepEqual(settings, m.settings) {
		return m, nil
	}
	states, stats, statsErr := i.stats(ctx)
	status, err := i.SyncStatus(ctx)
	err = cmp.Or(err, statsErr)
	if err != nil {
		return nil, err
	}
	m := &measurement{Comparison: Comparison{History: historyOf(states, now), BatchSize: i.Cache.BatchSize()}, at: now, settings: settings}
	if m.History.Enough() {
		posts, err := i.Catalogue.Contents(ctx)
		if err != nil {
			return nil, err
		}
		byISBN := make(map[book.ISBN]policy.State, len(states))
		for _, s := range states {
			byISBN[s.ISBN] = s.State
		}
		for n := range posts { // leave out the books that the till's file prices
			posts[n] = slices.DeleteFunc(posts[n], func(isbn book.ISBN) bool { _, known := byISBN[isbn]; return !known })
		}
		m.shop = simulator.Measure(posts, byISBN, stats.Pool, status.WholeStock, now)
	}
	m.shop.Batch = m.BatchSize
	m.shop.HasFeed = status.HasFeed
	m.Polls = status.PollEvery != 0
	if reported, missed := status.Feed.Totals(now); missed > 0 {
		m.shop.FeedMisses = float64(missed) / float64(reported+missed)
	}
	if status.Nightly {
		m.shop.PassCalls = status.Pass.Last.Calls
	}
	m.Estimate, i.last = m.shop.Estimate(settings), m
	return m, nil
}
