package policy

import (
	"fmt"
	"math"
	"time"

	"shelftalker/config"
)

// budget spends a number of calls a day where they prevent the most wrong displays.
type budget config.Budget

const (
	// lookAhead is how far a refresh is credited for the quiet hours that follow it.
	lookAhead = 12 * time.Hour
	// seatPrice is what a seat in a call that goes anyway must be worth, beside a call of its own.
	seatPrice = 0.1
	// foreseeable is as far as a forecast looks.
	foreseeable = 60 * config.Day
)

func (budget) Due(s State, shop *Shop, now time.Time, _ func() float64) bool {
	return s.Age(now) == unknownAge || shop.Purse.canSpend() && worthInView(s, shop.Pool, now) > shop.Purse.threshold()
}

// Rides says whether a displayed book that is not due should take a spare seat in a call that
// its view makes anyway. These come before the rest of the shop: a visitor is looking at them.
func Rides(s State, shop *Shop, now time.Time) bool {
	return worthInView(s, shop.Pool, now) > seatPrice*shop.Purse.threshold()
}

// Worth is the number of wrong displays that refreshing the book now is expected to prevent.
func Worth(s State, pool Pool, now time.Time) float64 {
	later, _ := prevented(s, pool, now)
	return later
}

func worthInView(s State, pool Pool, now time.Time) float64 {
	later, onThisPage := prevented(s, pool, now)
	return later + onThisPage
}

func prevented(s State, pool Pool, now time.Time) (later, onThisPage float64) {
	rate, exposure := s.ChangesPerDay(pool), s.exposure(pool, now)
	unchanged := math.Exp(-rate * exposure)
	daysPutRight := (1 - (1+rate*exposure)*unchanged) / rate
	if pool.Hours.Length > 0 {
		// A copy fetched at closing time stays right all evening; one fetched at opening time does not.
		ahead := pool.Hours.exposure(now.Unix(), now.Add(lookAhead).Unix())
		daysPutRight *= (exposure + days(lookAhead)) / (exposure + ahead)
	}
	return s.Views.PerDay(now) * daysPutRight, 1 - unchanged
}

func (b budget) Explain(s State, shop *Shop, now time.Time) Forecast {
	if s.Age(now) == unknownAge {
		return undated(now)
	}
	facts := fmt.Sprintf("It changes %s and is %s", often(s.ChangesPerDay(shop.Pool)), seen(s.Views.PerDay(now)))
	purse := shop.Purse.Advance(now, b.CallsPerDay)
	funded, threshold := fromDays(max(1-purse.Tokens, 0)/purse.PerDay), purse.threshold()
	for wait := funded; wait < foreseeable; wait += max(wait/20, time.Minute) {
		if worthInView(s, shop.Pool, now.Add(wait)) <= threshold {
			continue
		}
		switch wait {
		case 0:
			return Forecast{facts + ", so it is worth a call at its next view.", now}
		case funded:
			return Forecast{facts + ". It is worth a call, and waits for the budget to allow one.", now.Add(wait)}
		}
		return Forecast{fmt.Sprintf("%s, so it should be worth a call in about %s.", facts, roughly(wait)), now.Add(wait)}
	}
	return Forecast{Why: facts + ", so for now the calls do more good on other books."}
}

func seen(perDay float64) string {
	if perDay < 1/days(foreseeable) {
		return "hardly ever seen"
	}
	return "seen " + often(perDay)
}
