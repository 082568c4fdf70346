package policy

import (
	"math"
	"time"
)

// Views is a count of a book's displays in which old ones fade. Times are Unix seconds, which
// unlike a time.Time are equal to themselves after storage.
type Views struct {
	Count float64 `json:"count"`
	At    int64   `json:"at"`
	Since int64   `json:"since"` // the first view
}

const (
	secondsPerDay = 24 * 60 * 60
	// viewMemory is the time in which a view fades to 1/e.
	viewMemory = 7 * secondsPerDay
	// viewCaution is added to a new book's time on show, so that two quick views are not a trend.
	viewCaution = 2 * secondsPerDay
)

// Add counts n more views.
func (v Views) Add(n float64, now time.Time) Views {
	if v.Count == 0 {
		v.Since = now.Unix()
	}
	return Views{Count: v.faded(now) + n, At: now.Unix(), Since: v.Since}
}

// PerDay is the recent rate of views. It allows for a count that has had little time to build
// up, since a post is never so popular as in its first days.
func (v Views) PerDay(now time.Time) float64 {
	builtUp := 1 - fade(max(now.Unix()-v.Since, 0)+viewCaution)
	return v.faded(now) / builtUp * secondsPerDay / viewMemory
}

func (v Views) faded(now time.Time) float64 { return v.Count * fade(max(now.Unix()-v.At, 0)) }

func fade(seconds int64) float64 { return math.Exp(-float64(seconds) / viewMemory) }
