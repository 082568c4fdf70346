package policy

import (
	"math"
	"time"

	"shelftalker/config"
	"shelftalker/lang"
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
// "budget" of docs/policies.md derives both. For a book with a count, package counts gives them instead.
func wrongDisplaysPrevented(s State, stats ShopStats, now time.Time) (later, onThisPage float64) {
	daysCorrected, outdated := refreshGain(s, stats, now)
	return s.Views.PerDay(now) * daysCorrected, outdated
}

// refreshGain returns the two numbers of wrongDisplaysPrevented for a book that is viewed once a day.
func refreshGain(s State, stats ShopStats, now time.Time) (daysCorrected, outdated float64) {
	if age := s.Age(now); s.goesByCount() && age != unknownAge {
		risk := s.Counts.Risk(stats.Counts, age, now)
		return risk.DaysCorrected, risk.Wrong
	}
	rate := s.ChangesPerDay(stats)
	age := s.effectiveAge(stats, now)
	unchanged := math.Exp(-rate * age)
	daysCorrected = (1 - (1+rate*age)*unchanged) / rate
	if stats.Hours.Length > 0 {
		// A copy fetched at closing time stays right all evening, unlike one fetched at opening time.
		// So scale by (τ + h)/(τ + h′), where h is lookAhead in days and h′ is the same period in effective days.
		ahead := stats.Hours.effectiveDays(now.Unix(), now.Add(lookAhead).Unix())
		daysCorrected *= (age + days(lookAhead)) / (age + ahead)
	}
	return daysCorrected, 1 - unchanged
}

func (b budget) Explain(s State, shop *Shop, now time.Time) Forecast {
	if s.Age(now) == unknownAge {
		return forecastForUnknownAge(now)
	}
	forecast := b.nextRefresh(s, shop, now)
	if !s.goesByCount() {
		return forecast
	}
	sales, deliveries, _ := shop.Pool.Counts.OrDefault().Rates(s.Counts)
	if s.Counts.SoldOut {
		return NewForecast(lang.M("forecast.sold_out", "Wait", roughly(fromDays(1/deliveries.PerDay())), "Rest", forecast.Reason), forecast.At)
	}
	return NewForecast(lang.M("forecast.copies", "Count", s.Counts.Copies, "Pace", frequency(sales.PerDay()), "Rest", forecast.Reason), forecast.At)
}

func (b budget) nextRefresh(s State, shop *Shop, now time.Time) Forecast {
	changes := s.ChangesPerDay(shop.Pool)
	views := s.Views.PerDay(now)
	// Each sentence has a second version, for a book with too few views to state a rate.
	reason := func(id, rarelySeenID string, wait time.Duration) *lang.Message {
		if views < 1/days(forecastHorizon) {
			return lang.M(rarelySeenID, "Changes", frequency(changes), "Wait", roughly(wait))
		}
		return lang.M(id, "Changes", frequency(changes), "Views", frequency(views), "Wait", roughly(wait))
	}
	balance := shop.Purse.Advance(now, b.CallsPerDay)
	untilToken := fromDays(max(1-balance.Tokens, 0) / balance.PerDay)
	threshold := balance.threshold()
	// Step forward in time, 5% further each step, until the refresh is worth more than today's threshold.
	for wait := untilToken; wait < forecastHorizon; wait += max(wait/20, time.Minute) {
		if valueWhileDisplayed(s, shop.Pool, now.Add(wait)) <= threshold {
			continue
		}
		switch wait {
		case 0:
			return NewForecast(reason("forecast.budget_due", "forecast.budget_due_rarely_seen", wait), now)
		case untilToken:
			return NewForecast(reason("forecast.budget_spent", "forecast.budget_spent_rarely_seen", wait), now.Add(wait))
		}
		return NewForecast(reason("forecast.budget_later", "forecast.budget_later_rarely_seen", wait), now.Add(wait))
	}
	return NewForecast(reason("forecast.budget_never", "forecast.budget_never_rarely_seen", 0), time.Time{})
}
