package insight

import (
	"context"
	"math"
	"reflect"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/bookcache"
	"shelftalker/app/policy"
	"shelftalker/app/simulator"
	"shelftalker/config"
)

// comparisonTTL is how long a Comparison is reused. Simulating is expensive, and the statistics change slowly.
const comparisonTTL = 10 * time.Minute

// Comparison gives each policy's supplier calls and wrong displays, simulated on this shop's statistics.
type Comparison struct {
	Curves    []simulator.Curve // none when there is too little history
	History   History
	BatchSize int

	at       time.Time
	settings config.Cache
}

// WhatIf runs the simulator. It reuses the last result if that is recent and the settings have not changed.
func (i *Insight) WhatIf(ctx context.Context) (Comparison, error) {
	i.simulating.Lock()
	defer i.simulating.Unlock()
	now, settings := i.Store.Now(), i.Cache.Settings()
	if now.Sub(i.last.at) < comparisonTTL && reflect.DeepEqual(settings, i.last.settings) {
		return i.last, nil
	}
	states, shop, err := i.stats(ctx)
	if err != nil {
		return Comparison{}, err
	}
	comparison := Comparison{History: historyOf(states, now), BatchSize: i.Cache.BatchSize(), at: now, settings: settings}
	if !comparison.History.Enough() {
		return comparison, nil
	}
	posts, err := i.Catalogue.Contents(ctx)
	if err != nil {
		return comparison, err
	}
	if profile := profileOf(posts, states, shop.Pool, now); len(profile.Posts) > 0 {
		comparison.Curves = simulator.WhatIf(profile, settings, comparison.BatchSize)
		i.last = comparison
	}
	return comparison, nil
}

// profileOf describes the shop for the simulator. Views are counted by book, not by post, and a book may be in
// several posts. So a post's view rate is estimated as that of its least viewed book.
func profileOf(posts [][]book.ISBN, states []bookcache.BookState, stats policy.ShopStats, now time.Time) (profile simulator.Profile) {
	stateOf := make(map[book.ISBN]policy.State, len(states))
	for _, s := range states {
		stateOf[s.ISBN] = s.State
	}
	index := map[book.ISBN]int{}
	for _, isbns := range posts {
		post := simulator.PostProfile{ViewsPerDay: math.Inf(1)}
		for _, isbn := range isbns {
			if _, known := index[isbn]; !known {
				index[isbn] = len(profile.ChangesPerDay)
				profile.ChangesPerDay = append(profile.ChangesPerDay, stateOf[isbn].ChangesPerDay(stats))
			}
			post.Books = append(post.Books, index[isbn])
			post.ViewsPerDay = min(post.ViewsPerDay, stateOf[isbn].Views.PerDay(now))
		}
		if len(isbns) > 0 && post.ViewsPerDay > 0 {
			profile.Posts = append(profile.Posts, post)
		}
	}
	return profile
}
