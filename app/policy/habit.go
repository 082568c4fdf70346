package policy

import (
	"math"
	"time"
)

// Observation is what one fetch found.
type Observation struct {
	Book    string        // any name for the book; FitPool learns the shop's hours only with it
	At      time.Time     // when the fetch began
	Gap     time.Duration // since the fetch before it
	Changed bool          // whether price or availability differed
}

const (
	// MaxObservations is how many of a book's latest observations are kept.
	MaxObservations = 64
	// MinGap is the shortest gap that is stored and fitted.
	MinGap = 6 * time.Minute
)

// Habit is what has been learned of one book: as much as from seeing Changes changes in Days days.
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
	var count int
	var total, unchanged float64
	changed := make([]float64, 0, MaxObservations)
	for i := range history {
		o := &history[i]
		if o.Gap < MinGap {
			continue
		}
		gap := days(o.Gap)
		count++
		total += gap
		if o.Changed {
			changed = append(changed, gap)
		} else {
			unchanged += gap
		}
	}
	if len(changed) == 0 {
		return Habit{Observations: count, Days: total}
	}
	// A book that had changed at every fetch would get an infinite rate: grant it half a quiet gap.
	unchanged = max(unchanged, total/float64(count)/2)
	changes := float64(len(changed))
	return Habit{Observations: count, Changes: changes, Days: changes / likeliestRate(changed, unchanged)}
}

// likeliestRate solves Σ c/(e^(λc) − 1) = unchanged for λ, over the changed gaps c (Cho and
// Garcia-Molina, 2003). Counting changes would fall short, since one gap can hide several.
func likeliestRate(changed []float64, unchanged float64) float64 {
	// Taking each change to come mid-gap gives a rate below the root. The sum is convex, so
	// Newton's method climbs from there without overshooting.
	watched := unchanged
	for _, gap := range changed {
		watched += gap / 2
	}
	rate := float64(len(changed)) / watched
	for range 100 {
		excess, slope := -unchanged, 0.0
		for _, gap := range changed {
			term := gap / (math.Exp(rate*gap) - 1)
			excess += term
			slope += term * (term + gap)
		}
		step := excess / slope
		if rate += step; step < rate/1000 {
			break
		}
	}
	return rate
}
