package counts

import (
	"math"
	"slices"
)

// period is a time in which something did or did not happen to a book.
type period struct {
	begin, end int64   // in Unix seconds
	perDay     float64 // how often it happens to that book
	happened   bool    // at least once
}

const (
	fitRounds = 100
	// Rates are kept between these two, so that no single book decides the week.
	leastPerDay, mostPerDay = 0.001, 10
	// Each factor is blended with an even week, at these weights in events. So a few events make no pattern, and no hour counts for nothing.
	hourWeight, dayWeight = 0.3, 10
)

// fitWeek learns a Week from periods, although none says when in it the event came. It is expectation maximisation: share each
// period's events among its hours by the week so far, weight each hour by the events it got over those that were expected, and repeat.
//
// Say that books which were sold out at 09:00 are often back by 11:00, and those that were sold out at 11:00 never by 17:00. The
// weight then moves, round by round, to the two hours from 09:00.
func fitWeek(periods []period) Week {
	for i := range periods {
		periods[i].perDay = min(max(periods[i].perDay, leastPerDay), mostPerDay)
	}
	var exposure hourSums // the events a day that are expected, summed over the books that were being watched at each hour
	for _, p := range periods {
		exposure.add(p, p.perDay)
	}
	perDay := exposure.totals()

	var byHour [24]float64
	var byDay [7]float64
	for hour := range hoursInWeek {
		byHour[hour%24] = 1
		byDay[hour/24] = 1
	}
	week := newWeek(&byHour, &byDay)
	periods = slices.DeleteFunc(periods, func(p period) bool { return !p.happened || p.end-p.begin < 60 })
	for range fitRounds {
		found := shareEvents(periods, &week)
		var hours [24]comparison
		var days [7]comparison
		var all comparison
		for hour := range hoursInWeek {
			expected := perDay[hour] * week.weight(hour)
			hours[hour%24].add(found[hour], expected)
			days[hour/24].add(found[hour], expected)
			all.add(found[hour], expected)
		}
		level := (all.found + 1) / (all.expected + 1) // the books' rates may all be a little off, which says nothing of the hours
		for hour, c := range hours {
			byHour[hour] *= (c.found + hourWeight) / (level*c.expected + hourWeight*byHour[hour])
		}
		for day, c := range days {
			byDay[day] *= (c.found + dayWeight) / (level*c.expected + dayWeight*byDay[day])
		}
		week = newWeek(&byHour, &byDay)
	}
	return week
}

// comparison has the events that some hours probably had, and those that were expected of them.
type comparison struct{ found, expected float64 }

func (c *comparison) add(found, expected float64) {
	c.found += found
	c.expected += expected
}

// shareEvents returns the events that each hour of the week probably had, of periods that each had at least one.
func shareEvents(periods []period, week *Week) [hoursInWeek]float64 {
	var sums hourSums
	for _, p := range periods {
		// If x events are expected and there was at least one, their mean number is x/(1 − e^(−x)).
		expected := p.perDay * week.Days(p.begin, p.end)
		sums.add(p, p.perDay/-math.Expm1(-expected))
	}
	events := sums.totals()
	for hour := range events {
		events[hour] *= week.weight(hour)
	}
	return events
}

// hourSums adds a value to every hour of the week that a period covers. It stores each hour's difference from the one before, so a
// period of any length takes the same time.
type hourSums [hoursInWeek + 1]float64

func (s *hourSums) add(p period, value float64) {
	s.addUntil(p.end, value)
	s.addUntil(p.begin, -value)
}

// addUntil adds a value to every hour from the start of Unix time, and to a part of the last.
func (s *hourSums) addUntil(at int64, value float64) {
	weeks, hour, part := split(at)
	s[0] += value * float64(weeks+1)
	s[hour] -= value * (1 - part)
	s[hour+1] -= value * part
}

func (s *hourSums) totals() (totals [hoursInWeek]float64) {
	sum := 0.0
	for hour := range totals {
		sum += s[hour]
		totals[hour] = max(0, sum) // rounding may leave a little under zero
	}
	return totals
}
