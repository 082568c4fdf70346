package policy

import (
	"math"
	"time"
)

// Views is an exponentially decaying count of a book's displays. Its times are Unix seconds, because a time.Time may
// not compare equal to itself after being stored.
type Views struct {
	Count float64 `json:"count"`
	At    int64   `json:"at"`    // when Count was last updated
	Since int64   `json:"since"` // when the first view was counted
}

const (
	secondsPerDay = 24 * 60 * 60
	// decayTime is the time, in seconds, in which a view's weight falls to 1/e.
	decayTime = 7 * secondsPerDay
	// agePadding, in seconds, is added to the time since the first view, so that two views in quick succession do
	// not give a high rate.
	agePadding = 2 * secondsPerDay
)

// Add counts n more views.
func (v Views) Add(n float64, now time.Time) Views {
	if v.Count == 0 {
		v.Since = now.Unix()
	}
	return Views{Count: v.decayedCount(now) + n, At: now.Unix(), Since: v.Since}
}

// PerDay estimates μ, the book's views per day:
//
//	μ = n / (T·(1 − e^(−a/T)))
//
// n is the decayed count, T is decayTime, and a is the time since the first view plus agePadding, both in days. The
// bracket corrects for a count that has had little time to build up. That matters because a post is viewed most in
// its first days.
func (v Views) PerDay(now time.Time) float64 {
	builtUp := 1 - decay(max(now.Unix()-v.Since, 0)+agePadding)
	return v.decayedCount(now) / builtUp * secondsPerDay / decayTime
}

func (v Views) decayedCount(now time.Time) float64 { return v.Count * decay(max(now.Unix()-v.At, 0)) }

func decay(seconds int64) float64 { return math.Exp(-float64(seconds) / decayTime) }
