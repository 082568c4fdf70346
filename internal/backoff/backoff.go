// Package backoff says how long to wait before trying again.
package backoff

import "time"

// Doubling is a wait that doubles with each failure in a row.
type Doubling struct{ First, Max time.Duration }

// After returns the wait after a number of failures in a row. With a First of 2 seconds and a Max of 10, it is 2, 4, 8, 10, 10…
func (d Doubling) After(failures int) time.Duration {
	wait := d.First
	for doubled := 1; doubled < failures && wait < d.Max; doubled++ {
		wait *= 2
	}
	return min(wait, d.Max)
}

// Usual is the wait for a call that somebody may be waiting on, such as a fetch or a mail. It doubles from 2 seconds to 5
// minutes. After some three hours of that, the fault is taken to be a lasting one, and the wait is an hour.
func Usual(failures int) time.Duration {
	if failures > 40 {
		return time.Hour
	}
	return Doubling{First: 2 * time.Second, Max: 5 * time.Minute}.After(failures)
}
