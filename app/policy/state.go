package policy

import (
	"math"
	"time"

	"shelftalker/internal/counts"
)

// State is what the policies know of one book.
type State struct {
	RefreshedAt time.Time  // when the copy's fetch began; zero if it was never fetched
	Habit       ChangeRate // how often the book changes
	Views       Views      // how often it is displayed
	// Counts is the book's count, if the source gives one, and how it sells. It is for this module's own use.
	Counts counts.Book
}

const (
	// unknownAge is the age of a copy that has no plausible date. It is greater than any setting.
	unknownAge = time.Duration(math.MaxInt64)
	// maxClockSkew is how many seconds two servers' clocks may plausibly differ by.
	maxClockSkew = 5 * 60
	century      = 36500 * secondsPerDay
)

// Age is the time since the copy was fetched. A copy dated well into the future counts as very
// old: otherwise one wrong clock would keep it from being refreshed until that date.
func (s State) Age(now time.Time) time.Duration { return ageOf(s.RefreshedAt, now) }

// ageOf runs for every display. It takes no State, which is large to copy, and its arithmetic is several times faster than now.Sub.
func ageOf(refreshedAt, now time.Time) time.Duration {
	seconds := now.Unix() - refreshedAt.Unix()
	if seconds > century || seconds < -maxClockSkew {
		return unknownAge
	}
	return max(time.Duration(seconds)*time.Second+time.Duration(now.Nanosecond()-refreshedAt.Nanosecond()), 0)
}

// priorChanges is the weight of the shop's rate in a book's estimate, counted in observed changes. It is small
// because books differ widely. It keeps the rate of a book that has never changed above zero.
const priorChanges = 0.5

// ChangesPerDay estimates λ, the book's changes per day. The shorter the book's history, the closer that is to λ₀,
// the rate of the whole shop: λ = (Changes + ½)/(Days + ½/λ₀), where ½ is priorChanges.
func (s State) ChangesPerDay(stats ShopStats) float64 {
	return (s.Habit.Changes + priorChanges) / (s.Habit.Days + priorChanges/stats.rate())
}

// ChanceOutdated is the probability that the supplier's price or stock now differs from the copy's. It is 1 −
// e^(−λτ), for changes that come at random λ times a day and a copy whose effective age is τ days. For a book with a count, it
// follows from that.
func (s State) ChanceOutdated(stats ShopStats, now time.Time) float64 {
	if s.Age(now) == unknownAge {
		return 1
	}
	if s.goesByCount() {
		return s.Counts.Risk(stats.Counts, s.Age(now), now).Wrong
	}
	return -math.Expm1(-s.ChangesPerDay(stats) * s.effectiveAge(stats, now))
}

// effectiveAge is τ: the copy's age in days, in which time outside the supplier's hours counts for little.
func (s State) effectiveAge(stats ShopStats, now time.Time) float64 {
	age := s.Age(now)
	if age == unknownAge {
		return days(age)
	}
	return stats.Hours.effectiveDays(now.Unix()-int64(age/time.Second), now.Unix())
}

// goesByCount reports whether the book has a count to go by. One whose change rate was learned without counts keeps to that until its next fetch.
func (s State) goesByCount() bool {
	return s.Counts.Counted() && (s.Counts.Learned() || s.Habit.Observations == 0)
}
