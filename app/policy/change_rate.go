package policy

import (
	"math"
	"time"

	"shelftalker/internal/counts"
)

// Observation records whether one fetch found a book changed.
type Observation struct {
	Book    string        // any unique id; FitShopStats needs it to learn the supplier's hours
	At      time.Time     // when the fetch began
	Gap     time.Duration // time since the book's previous fetch
	Changed bool          // whether price or availability differed
	// Counts is for this module's own use.
	Counts counts.Change
}

const (
	// MaxObservations is how many of a book's latest observations are kept.
	MaxObservations = 64
	// MinGap is the shortest gap between two fetches that is used to estimate a change rate.
	MinGap = 6 * time.Minute
)

// ChangeRate is the estimate of how often one book changes: Changes/Days times a day. The two numbers are kept apart
// because their size is the weight of the evidence, which State.ChangesPerDay needs.
type ChangeRate struct {
	Observations int     `json:"observations"` // fetches that the estimate is based on
	Changes      float64 `json:"changes"`      // how many of them found a change
	Days         float64 `json:"days"`         // Changes divided by the rate; with no change, the days observed
}

// Fit estimates a book's change rate from the last MaxObservations of history, which is ordered oldest first.
func Fit(history []Observation) ChangeRate {
	return fit(history[max(len(history)-MaxObservations, 0):])
}

func fit(history []Observation) ChangeRate {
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
		return ChangeRate{Observations: count, Days: total}
	}
	// If every fetch found a change, the estimate would be infinite. Assume that at least half of an average gap
	// passed without a change.
	unchanged = max(unchanged, total/float64(count)/2)
	changes := float64(len(changed))
	return ChangeRate{Observations: count, Changes: changes, Days: changes / maxLikelihoodRate(changed, unchanged)}
}

// maxLikelihoodRate returns the λ, in changes per day, that solves
//
//	Σ g/(e^(λg) − 1) = u
//
// The sum runs over the gaps g that ended with a change (changed), and u is the total length of the other gaps
// (unchanged), all in days. The source is Cho and Garcia-Molina, "Estimating frequency of change", 2003. Dividing
// changes by days would underestimate λ, because one gap can contain several changes.
func maxLikelihoodRate(changed []float64, unchanged float64) float64 {
	// The first guess assumes that each change came in the middle of its gap, which is below the root. The sum is
	// convex, so Newton's method rises from there without overshooting.
	daysBeforeChange := unchanged
	for _, gap := range changed {
		daysBeforeChange += gap / 2
	}
	rate := float64(len(changed)) / daysBeforeChange
	for range 100 {
		excess, slope := -unchanged, 0.0
		for _, gap := range changed {
			term := gap / (math.Exp(rate*gap) - 1)
			excess += term
			slope += term * (term + gap)
		}
		step := excess / slope
		rate += step
		if step < rate/1000 {
			break
		}
	}
	return rate
}
