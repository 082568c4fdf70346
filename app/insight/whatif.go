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

// comparisonLife spares the processor: what the shop has learned moves slowly.
const comparisonLife = 10 * time.Minute

// Comparison is each policy's calls against its wrong displays, simulated on this shop.
type Comparison struct {
	Curves    []simulator.Curve // none when there is too little history
	History   History
	BatchSize int

	at       time.Time
	settings config.Cache
}

// WhatIf runs the simulator, unless it did so a moment ago.
func (i *Insight) WhatIf(ctx context.Context) (Comparison, error) {
	i.simulating.Lock()
	defer i.simulating.Unlock()
	now, settings := i.Store.Now(), i.Cache.Settings()
	if now.Sub(i.last.at) < comparisonLife && reflect.DeepEqual(settings, i.last.settings) {
		return i.last, nil
	}
	states, shop := i.Cache.Learned()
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

// profileOf takes a post's rate of views from its least viewed book: views are counted
// by book, and a book's count also has those of its other posts.
func profileOf(posts [][]book.ISBN, states []bookcache.BookState, pool policy.Pool, now time.Time) (profile simulator.Profile) {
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
				profile.ChangesPerDay = append(profile.ChangesPerDay, stateOf[isbn].ChangesPerDay(pool))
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
