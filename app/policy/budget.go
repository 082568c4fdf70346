package policy

import (
	"fmt"
	"math"
	"time"

	"shelftalker/config"
)

// budget spends a fixed number of supplier calls a day on the refreshes that prevent the most wrong displays. A
// wrong display is a book shown with an outdated price or stock.
type budget config.Budget

const (
	// lookAhead is how far ahead wrongDisplaysPrevented looks for hours in which the supplier changes nothing.
	lookAhead = 12 * time.Hour
	// fillerShare is the fraction of the threshold that a book must exceed to fill a free slot in a batch.
	fillerShare = 0.1
	// forecastHorizon is how far ahead Explain searches for the next refresh.
	forecastHorizon = 60 * config.Day
)

func (budget) Due(s State, shop *Shop, now time.Time, _ func() float64) bool {
	return s.Age(now) == unknownAge || shop.Purse.canSpend() && valueWhileDisplayed(s, shop.Pool, now) > shop.Purse.threshold()
}

// FillsBatch reports whether a displayed book that is not due should fill a free slot in a batch call that the same
// view makes anyway. Such books get the slots before the rest of the shop, because a visitor is looking at them.
func FillsBatch(s State, shop *Shop, now time.Time) bool {
	return valueWhileDisplayed(s, shop.Pool, now) > fillerShare*shop.Purse.threshold()
}

// RefreshValue is the expected number of future wrong displays that refreshing the book now prevents.
func RefreshValue(s State, stats ShopStats, now time.Time) float64 {
	later, _ := wrongDisplaysPrevented(s, stats, now)
	return later
}

// valueWhileDisplayed is RefreshValue plus the wrong display that may be prevented on the page being viewed.
func valueWhileDisplayed(s State, stats ShopStats, now time.Time) float64 {
	later, onThisPage := wrongDisplaysPrevented(s, stats, now)
	return later + onThisPage
}

// wrongDisplaysPrevented returns the expected number of wrong displays that a refresh now prevents:
//
//	later      = (μ/λ)·(1 − (1 + x)·e^(−x))
//	onThisPage = 1 − e^(−x)
//
// μ is the book's views per day, λ its changes per day, τ the copy's effective age in days, and x = λτ. The section
// "budget" of docs/policies.md derives both.
func wrongDisplaysPrevented(s State, stats ShopStats, now time.Time) (later, onThisPage float64) {
	rate, age := s.ChangesPerDay(stats), s.effectiveAge(stats, now)
	unchanged := math.Exp(-rate * age)
	daysCorrected := (1 - (1+rate*age)*unchanged) / rate
	if stats.Hours.Length > 0 {
		// A copy fetched at closing time stays right all evening, unlike one fetched at opening time. So scale by (τ
		// + h)/(τ + h′), where h is lookAhead in days and h′ is the same period in effective days.
		ahead := stats.Hours.effectiveDays(now.Unix(), now.Add(lookAhead).Unix())
		daysCorrected *= (age + days(lookAhead)) / (age + ahead)
	}
	return s.Views.PerDay(now) * daysCorrected, 1 - unchanged
}

func (b budget) Explain(s State, shop *Shop, now time.Time) Forecast {
	if s.Age(now) == unknownAge {
		return forecastForUnknownAge(now)
	}
	facts := fmt.Sprintf("It changes %s and is %s", frequency(s.ChangesPerDay(shop.Pool)), seen(s.Views.PerDay(now)))
	balance := shop.Purse.Advance(now, b.CallsPerDay)
	untilToken, threshold := fromDays(max(1-balance.Tokens, 0)/balance.PerDay), balance.threshold()
	for wait := untilToken; wait < forecastHorizon; wait += max(wait/20, time.Minute) {
		if valueWhileDisplayed(s, shop.Pool, now.Add(wait)) <= threshold {
			continue
		}
		switch wait {
		case 0:
			return Forecast{facts + ", so it is worth a call at its next view.", now}
		case untilToken:
			return Forecast{facts + ". It is worth a call, and waits for the budget to allow one.", now.Add(wait)}
		}
		return Forecast{fmt.Sprintf("%s, so it should be worth a call in about %s.", facts, roughly(wait)), now.Add(wait)}
	}
	return Forecast{Why: facts + ", so for now the calls do more good on other books."}
}

func seen(perDay float64) string {
	if perDay < 1/days(forecastHorizon) {
		return "hardly ever seen"
	}
	return "seen " + frequency(perDay)
}
