package policy

import "time"

// passHour is the hour of the shop's night at which the source's whole list is read.
const passHour = 3

// NextPass returns when the source's whole list is due to be read again, if the last reading began at last.
func NextPass(last time.Time, zone *time.Location) time.Time {
	year, month, day := last.In(zone).Date()
	next := time.Date(year, month, day, passHour, 0, 0, 0, zone)
	if !next.After(last) {
		next = time.Date(year, month, day+1, passHour, 0, 0, 0, zone)
	}
	return next
}

// Reported returns the observations for a change that a feed, or a reading of the whole list, reported at a time. The book
// was last fetched at previous, and was still unchanged at the reading before, at quietUntil.
//
// Say that the book was fetched on Monday, was unchanged at 09:00 on Friday, and is reported at 10:00. That gives two observations:
// four days without a change, and one hour with one. A single observation would say only that the book changed at some time since
// Monday. Every such gap would end with a change, so Fit would overestimate the rate several times over.
func Reported(name string, previous, quietUntil, at time.Time) []Observation {
	if latest := at.Add(-MinGap); quietUntil.After(latest) { // Fit ignores a shorter gap
		quietUntil = latest
	}
	if quietUntil.Sub(previous) < MinGap {
		return []Observation{{Book: name, At: at, Gap: max(0, at.Sub(previous)), Changed: true}}
	}
	return []Observation{
		{Book: name, At: quietUntil, Gap: quietUntil.Sub(previous)},
		{Book: name, At: at, Gap: at.Sub(quietUntil), Changed: true},
	}
}
