package policy

import "math"

// Hours is the part of the day in which the supplier's prices and stock change, such as its
// opening hours. The zero value means that they change round the clock.
type Hours struct {
	From   int `json:"from"`   // the first hour, in UTC
	Length int `json:"length"` // in hours
}

const (
	// anyTimeShare is the share of changes that is assumed to be spread evenly over all 24 hours.
	anyTimeShare = 0.05
	// minEvidence is the score, in standard deviations, that candidate hours must exceed. It is high enough that
	// none of the 72 candidates is likely to reach it by chance.
	minEvidence = 4.5
)

// effectiveDays is the time between two Unix times, in days, weighted by how many changes fall in it. Time within
// the hours counts for more and time outside them for less, so that any 24 hours count as one day.
func (h Hours) effectiveDays(from, to int64) float64 {
	elapsed := float64(to-from) / secondsPerDay
	if h.Length == 0 {
		return elapsed
	}
	return anyTimeShare*elapsed + (1-anyTimeShare)*float64(h.openSeconds(to)-h.openSeconds(from))/float64(h.Length*3600)
}

// openSeconds counts the seconds that fall within the hours, from 31 December 1969 to a Unix time. Only the
// difference between two results is meaningful.
func (h Hours) openSeconds(until int64) int64 {
	until += secondsPerDay - int64(h.From)*3600
	length := int64(h.Length) * 3600
	return until/secondsPerDay*length + min(until%secondsPerDay, length)
}

// fitHours tries every period of 8, 10 or 12 hours and returns the one with the strongest evidence, or the zero
// value if none has enough. It does not estimate a rate for each hour: a fetch shows only that a change came
// somewhere in its gap, which is too little information for that.
func fitHours(books [][]residual) Hours {
	best, strongest := Hours{}, minEvidence
	for from := range 24 {
		for _, length := range []int{8, 10, 12} {
			h := Hours{from, length}
			if evidence := h.evidence(books); evidence > strongest {
				best, strongest = h, evidence
			}
		}
	}
	return best
}

// evidence measures, in standard deviations, whether books change more often in gaps that overlap h more. It is a
// score test:
//
//	z = Σ r·(s − s̄) / √(0.1 + Σ w·(s − s̄)²)
//
// The sums run over all gaps. r and w are a gap's residual and its variance, s is the share of the gap that lies
// within h, and s̄ is the mean of s for the same book, weighted by w.
func (h Hours) evidence(books [][]residual) float64 {
	score, variance := 0.0, 0.1 // the 0.1 keeps a few gaps from giving a high score
	for _, residuals := range books {
		var weight, shares, squares, residualSum float64
		for _, r := range residuals {
			share := float64(h.openSeconds(r.to)-h.openSeconds(r.from)) / float64(r.to-r.from)
			weight += r.variance
			shares += r.variance * share
			squares += r.variance * share * share
			residualSum += r.value
			score += r.value * share
		}
		meanShare := shares / weight
		score -= residualSum * meanShare
		variance += squares - shares*meanShare
	}
	return score / math.Sqrt(variance)
}
