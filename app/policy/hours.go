package policy

import "math"

// Hours is the part of the day in which the supplier's prices and stock change, such as its
// opening hours. The zero value means that they change round the clock.
type Hours struct {
	From   int `json:"from"` // the hour, in UTC
	Length int `json:"length"`
}

const (
	// offHoursShare is the share of changes supposed to take no notice of the hours.
	offHoursShare = 0.05
	// convincing is the evidence, in standard deviations, that chance all but never gives any of the candidates.
	convincing = 4.5
)

// exposure is the days' worth of changes between two Unix times. Any 24 hours make one day.
func (h Hours) exposure(from, to int64) float64 {
	elapsed := float64(to-from) / secondsPerDay
	if h.Length == 0 {
		return elapsed
	}
	return offHoursShare*elapsed + (1-offHoursShare)*float64(h.open(to)-h.open(from))/float64(h.Length*3600)
}

// open counts the seconds within the hours, from the last day of 1969 to a Unix time.
func (h Hours) open(until int64) int64 {
	until += secondsPerDay - int64(h.From)*3600
	length := int64(h.Length) * 3600
	return until/secondsPerDay*length + min(until%secondsPerDay, length)
}

// fitHours tries every plausible working day. A fetch shows only that a change came somewhere in
// its gap, which is too little to learn 24 separate hours from.
func fitHours(books [][]clue) Hours {
	best, strongest := Hours{}, convincing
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

// evidence is a score test: how much more often a book had changed when more of its gap than
// usual lay within the hours, in standard deviations.
func (h Hours) evidence(books [][]clue) float64 {
	score, variance := 0.0, 0.1 // a little variance keeps a handful of clues from convincing
	for _, clues := range books {
		var weight, shares, squares, surprise float64
		for _, c := range clues {
			share := float64(h.open(c.to)-h.open(c.from)) / float64(c.to-c.from)
			weight += c.weight
			shares += c.weight * share
			squares += c.weight * share * share
			surprise += c.surprise
			score += c.surprise * share
		}
		usual := shares / weight
		score -= surprise * usual
		variance += squares - shares*usual
	}
	return score / math.Sqrt(variance)
}
