package policy

import (
	"math"
	"time"
)

// Views is a count of a book's displays in which old ones fade.
type Views struct {
	Count float64 `json:"count"`
	At    int64   `json:"at"` // Unix seconds: unlike a time.Time, equal to itself after storage
}

// viewMemory is the days in which a view fades to 1/e.
const viewMemory = 7.0

// Add counts n more views.
func (v Views) Add(n float64, now time.Time) Views {
	return Views{Count: v.faded(now) + n, At: now.Unix()}
}

// PerDay is the recent rate of views.
func (v Views) PerDay(now time.Time) float64 { return v.faded(now) / viewMemory }

func (v Views) faded(now time.Time) float64 {
	return v.Count * math.Exp(-float64(max(now.Unix()-v.At, 0))/86400/viewMemory)
}
