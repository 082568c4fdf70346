package counts

import (
	"math"
	"sort"
)

const (
	hoursInWeek   = 7 * 24
	secondsInHour = 60 * 60
	secondsInWeek = hoursInWeek * secondsInHour
)

// Week says how the events of one kind, such as deliveries, are spread over the hours of the week. It measures time in effective days:
// a whole week is always seven of them, but a busy hour counts for more than a quiet one.
type Week struct {
	// upTo has the effective days from the start of the week to that of each hour. Weeks start as Unix time does, on Thursday at 00:00 UTC.
	upTo [hoursInWeek + 1]float64
}

// newWeek weights each hour by the product of a factor for its time of day and one for its day.
func newWeek(byHour *[24]float64, byDay *[7]float64) (w Week) {
	for hour := range hoursInWeek {
		w.upTo[hour+1] = w.upTo[hour] + byHour[hour%24]*byDay[hour/24]
	}
	scale := 7 / w.upTo[hoursInWeek]
	for hour := range w.upTo {
		w.upTo[hour] *= scale
	}
	return w
}

// Days returns the effective days between two Unix times.
func (w *Week) Days(begin, end int64) float64 { return w.sinceEpoch(end) - w.sinceEpoch(begin) }

func (w *Week) sinceEpoch(at int64) float64 {
	weeks, hour, part := split(at)
	return 7*float64(weeks) + w.upTo[hour] + part*w.weight(hour)
}

// split returns the whole weeks in a Unix time, the hour of its week, and the part of that hour which has passed.
func split(at int64) (weeks int64, hour int, part float64) {
	at = max(at, 0)
	return at / secondsInWeek, int(at % secondsInWeek / secondsInHour), float64(at%secondsInHour) / secondsInHour
}

func (w *Week) weight(hour int) float64 { return w.upTo[hour+1] - w.upTo[hour] }

// Place converts effective days since the start of Unix time to real ones. Events that are even in the first are spread as the week says.
func (w *Week) Place(effective float64) (days float64) {
	start := 7 * math.Floor(effective/7)
	rest := effective - start
	hour := sort.Search(hoursInWeek-1, func(hour int) bool { return w.upTo[hour+1] > rest })
	return start + (float64(hour)+(rest-w.upTo[hour])/w.weight(hour))/24
}
