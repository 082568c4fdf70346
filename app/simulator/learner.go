package simulator

import (
	"time"

	"shelftalker/app/policy"
	"shelftalker/config"
	"shelftalker/internal/counts"
)

// learner estimates change rates from observations in memory, as the server does from those in its database.
type learner struct {
	off          bool
	hasFeed      bool
	recent       []policy.Observation
	seen, fitted int // the number of observations so far, and at the last refit
	fittedAt     time.Time
}

func (l *learner) observeFetch(b *book, found offer, at time.Time) {
	l.observe(b, found, policy.Observation{Book: b.name, At: at, Gap: at.Sub(b.RefreshedAt), Changed: b.copy.against(found) != noMistake})
}

// observe learns from the observations that lead from a book's copy to a newer offer, which only the last of them found.
func (l *learner) observe(b *book, found offer, observed ...policy.Observation) {
	if l.off {
		return
	}
	for i, o := range observed {
		seen := b.copy
		if i == len(observed)-1 {
			seen = found
		}
		b.Counts, o.Counts = b.Counts.Observe(counts.Fetch{Stock: seen.stock, Repriced: seen.version != b.copy.version, Gap: o.Gap, Watched: l.hasFeed})
		l.add(b, o)
	}
}

func (l *learner) add(b *book, o policy.Observation) {
	if o.Gap < policy.MinGap {
		return
	}
	b.history = appendLatest(b.history, o, policy.MaxObservations)
	// The server refits after every fetch. To save time, a full history is refitted only after a change or every
	// eighth fetch: one more gap without a change hardly affects the estimate.
	if o.Changed || len(b.history) <= policy.MaxObservations || len(b.history)%8 == 0 {
		b.Habit = policy.Fit(latest(b.history, policy.MaxObservations))
	}
	l.recent = appendLatest(l.recent, o, policy.ShopStatsSample)
	l.seen++
}

// refit updates the shop's statistics: often while observations are few, and later every few days. The server refits
// every few minutes, which gives nearly the same result but is too slow for a replay.
func (l *learner) refit(stats *policy.ShopStats, now time.Time) {
	if l.seen == l.fitted {
		return
	}
	since, fresh := now.Sub(l.fittedAt), l.seen-l.fitted
	if since >= 5*time.Minute && fresh > l.fitted/4 || since >= 4*config.Day && fresh > policy.ShopStatsSample/8 {
		*stats = policy.FitShopStats(latest(l.recent, policy.ShopStatsSample))
		l.fitted, l.fittedAt = l.seen, now
	}
}

// appendLatest appends o and keeps at least the latest n observations. It drops older ones n at a time, to copy
// less.
func appendLatest(all []policy.Observation, o policy.Observation, n int) []policy.Observation {
	if len(all) == 2*n {
		all = append(all[:0], all[n:]...)
	}
	return append(all, o)
}

func latest(all []policy.Observation, n int) []policy.Observation { return all[max(len(all)-n, 0):] }
