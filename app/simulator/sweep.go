package simulator

import "time"

// sweepEvery matches the server, whose sweep makes one call per interval however many books are overdue.
const sweepEvery = 2 * time.Second

// sweeper finds the copies older than sweep_after.
type sweeper struct {
	// queue lists every fetch, oldest first. An entry is skipped if its book has been fetched again since.
	queue []startedFetch
	last  time.Time
}

func (r *replay) trackForSweep(id int) {
	if r.settings.SweepAfter != 0 {
		r.sweeper.queue = append(r.sweeper.queue, startedFetch{id, r.now})
	}
}

// nextSweep returns the time of the next sweep that may find a copy to refresh, or false if there is none.
func (r *replay) nextSweep() (time.Time, bool) {
	if len(r.sweeper.queue) == 0 {
		return time.Time{}, false
	}
	at := r.sweeper.queue[0].began.Add(r.settings.SweepAfter.Std())
	if at.Before(r.sweeper.last) {
		at = r.sweeper.last
	}
	return at.Truncate(sweepEvery).Add(sweepEvery), true
}

func (r *replay) sweep() {
	s := &r.sweeper
	s.last = r.now
	r.due = r.due[:0]
	for len(r.due) < r.batch && len(s.queue) > 0 && r.now.Sub(s.queue[0].began) > r.settings.SweepAfter.Std() {
		oldest := s.queue[0]
		s.queue = s.queue[1:]
		if b := &r.books[oldest.book]; !b.fetching() && b.RefreshedAt.Equal(oldest.began) {
			r.due = append(r.due, oldest.book)
		}
	}
	if len(r.due) > 0 && r.pay(true) {
		r.call(r.due)
	}
}
