package simulator

import "time"

// sweepEvery is the server's pace: one call at a time, however much is overdue.
const sweepEvery = 2 * time.Second

// sweeper finds the copies older than sweep_after.
type sweeper struct {
	// queue has every fetch in order, so the oldest copy is at its head, behind superseded entries.
	queue []flight
	last  time.Time
}

func (r *replay) watch(id int) {
	if r.settings.SweepAfter != 0 {
		r.sweeper.queue = append(r.sweeper.queue, flight{id, r.now})
	}
}

// nextSweep is the first tick that may find a copy to refresh.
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
