package policy

import (
	"math"
	"time"
)

// Observation is what one fetch found.
type Observation struct {
	At      time.Time     // when the fetch began
	Gap     time.Duration // since the fetch before it
	Changed bool          // whether price or availability differed
}

const (
	// MaxObservations is how many of a book's latest observations are kept.
	MaxObservations = 64
	// MinGap is the shortest gap that is stored and fitted.
	MinGap = 6 * time.Minute
	// PoolSample is how many of the shop's latest observations FitPool wants.
	PoolSample = 4000
)

// Habit is what has been learned of one book: as much as seeing Changes changes in Days days.
type Habit struct {
	Observations int     `json:"observations"`
	Changes      float64 `json:"changes"`
	Days         float64 `json:"days"`
}

// Fit learns a book's habit from its history, oldest first.
func Fit(history []Observation) Habit {
	return fit(history[max(len(history)-MaxObservations, 0):])
}

func fit(history []Observation) Habit {
	var habit Habit
	var changed []float64
	var unchanged float64
	for _, o := range history {
		if o.Gap < MinGap {
			continue
		}
		habit.Observations++
		habit.Days += days(o.Gap)
		if o.Changed {
			changed = append(changed, days(o.Gap))
		} else {
			unchanged += days(o.Gap)
		}
	}
	habit.Changes = float64(len(changed))
	if len(changed) > 0 {
		habit.Days = habit.Changes / likeliestRate(changed, max(unchanged, habit.Days/float64(2*habit.Observations)))
	}
	return habit
}

// likeliestRate solves Σ c/(e^(λc) − 1) = unchanged for λ.
func likeliestRate(changed []float64, unchanged float64) float64 {
	low, high := 0.0, float64(len(changed))/unchanged
	for range 30 {
		rate, sum := (low+high)/2, 0.0
		for _, gap := range changed {
			sum += gap / math.Expm1(rate*gap)
		}
		if sum > unchanged {
			low = rate
		} else {
			high = rate
		}
	}
	return (low + high) / 2
}

// Pool is what has been learned of the whole shop.
type Pool struct {
	Rate float64 `json:"rate"` // changes a day of a typical book; zero if unknown
}

// FitPool learns from the shop's latest observations, in any order.
func FitPool(recent []Observation) Pool {
	all := fit(recent)
	return Pool{Rate: State{Habit: all}.ChangesPerDay(Pool{})}
}

func (p Pool) rate() float64 {
	if p.Rate > 0 {
		return p.Rate
	}
	return 0.1
}
