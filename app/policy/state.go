package policy

import (
	"math"
	"time"
)

// State is what the policies know of one book.
type State struct {
	RefreshedAt time.Time // when the copy's fetch began; zero if it was never fetched
	Habit       Habit
	Views       Views
}

const (
	// unknownAge is older than any setting.
	unknownAge = time.Duration(math.MaxInt64)
	// clockSkew is the seconds by which two servers' clocks may plausibly differ.
	clockSkew = 5 * 60
	century   = 36500 * secondsPerDay
)

// Age is the time since the copy was fetched. A copy dated well into the future counts as very
// old: otherwise one wrong clock would keep it from being refreshed until that date.
func (s State) Age(now time.Time) time.Duration {
	// This runs for every display, and is several times quicker than now.Sub.
	seconds := now.Unix() - s.RefreshedAt.Unix()
	if seconds > century || seconds < -clockSkew {
		return unknownAge
	}
	return max(time.Duration(seconds)*time.Second+time.Duration(now.Nanosecond()-s.RefreshedAt.Nanosecond()), 0)
}

// priorChanges is the weight of the shop's rate beside a book's own history. It is slight because
// books differ widely, and it keeps the rate of a book that has never changed above zero.
const priorChanges = 0.5

// ChangesPerDay estimates how often the book changes. The shop's rate stands in for the
// history that the book lacks.
func (s State) ChangesPerDay(pool Pool) float64 {
	return (s.Habit.Changes + priorChanges) / (s.Habit.Days + priorChanges/pool.rate())
}

// ChanceOutdated is the chance that the supplier's price or stock now differs from the copy's.
func (s State) ChanceOutdated(pool Pool, now time.Time) float64 {
	if s.Age(now) == unknownAge {
		return 1
	}
	return -math.Expm1(-s.ChangesPerDay(pool) * s.exposure(pool, now))
}

// exposure is the copy's age in days, with the hours in which little changes counting for little.
func (s State) exposure(pool Pool, now time.Time) float64 {
	age := s.Age(now)
	if age == unknownAge {
		return days(age)
	}
	return pool.Hours.exposure(now.Unix()-int64(age/time.Second), now.Unix())
}
