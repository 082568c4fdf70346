package simulator

import (
	"time"

	"shelftalker/app/policy"
	"shelftalker/config"
)

// learner keeps the observations that the server keeps in its database.
type learner struct {
	recent       []policy.Observation
	seen, fitted int // observations in all, and as of the last fit
	fittedAt     time.Time
}

func (l *learner) observe(b *book, o policy.Observation) {
	if o.Gap < policy.MinGap {
		return
	}
	b.history = appendLatest(b.history, o, policy.MaxObservations)
	// The server fits after every fetch. One more quiet gap barely moves a full history's fit.
	if o.Changed || len(b.history) <= policy.MaxObservations || len(b.history)%8 == 0 {
		b.Habit = policy.Fit(latest(b.history, policy.MaxObservations))
	}
	l.recent = appendLatest(l.recent, o, policy.PoolSample)
	l.seen++
}

// refit fits the pool while it is still changing quickly, and then every few days. The server does so
// every few minutes, which gives much the same pool at a cost that a replay cannot afford.
func (l *learner) refit(pool *policy.Pool, now time.Time) {
	if l.seen == l.fitted {
		return
	}
	since, fresh := now.Sub(l.fittedAt), l.seen-l.fitted
	if since >= 5*time.Minute && fresh > l.fitted/4 || since >= 4*config.Day && fresh > policy.PoolSample/8 {
		*pool = policy.FitPool(latest(l.recent, policy.PoolSample))
		l.fitted, l.fittedAt = l.seen, now
	}
}

// appendLatest keeps at least the latest n, and drops the others in bulk.
func appendLatest(all []policy.Observation, o policy.Observation, n int) []policy.Observation {
	if len(all) == 2*n {
		all = append(all[:0], all[n:]...)
	}
	return append(all, o)
}

func latest(all []policy.Observation, n int) []policy.Observation { return all[max(len(all)-n, 0):] }
