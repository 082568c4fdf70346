package policy

import (
	"math"
	"strings"
	"time"

	"shelftalker/config"
	"shelftalker/lang"
)

// Forecast tells staff why and when a book will next be refreshed.
type Forecast struct {
	Why    string        // Reason, in English
	At     time.Time     // the earliest time at which a view may refresh the book; zero if unknown
	Reason *lang.Message // for lang.Locale.Text
}

// NewForecast returns a Forecast whose Why is the English text of reason.
func NewForecast(reason *lang.Message, at time.Time) Forecast {
	return Forecast{Why: reason.Error(), At: at, Reason: reason}
}

// forecastForUnknownAge is every policy's forecast for a copy that was never fetched or has an implausible date.
func forecastForUnknownAge(now time.Time) Forecast {
	return NewForecast(lang.M("forecast.unknown_age"), now)
}

// roughly rounds an estimated duration to whole minutes, hours or days, so that it does not look exact.
func roughly(length time.Duration) *lang.Message {
	unit := time.Minute
	switch {
	case length >= 2*config.Day:
		unit = config.Day
	case length >= 2*time.Hour:
		unit = time.Hour
	}
	return config.Duration(max(length.Round(unit), unit)).Message()
}

// frequency describes a rate: "about 3 times a day" or "about once in 10 days".
func frequency(perDay float64) *lang.Message {
	if perDay >= 1.5 {
		return lang.M("forecast.times_a_day", "Times", int64(math.RoundToEven(perDay)))
	}
	return lang.M("forecast.once_in", "Period", roughly(fromDays(1/perDay)))
}

// percentage is Chance.String with the language's own decimal mark and spacing.
func percentage(chance config.Chance) *lang.Message {
	whole, fraction, found := strings.Cut(strings.TrimSuffix(chance.String(), "%"), ".")
	if !found {
		return lang.M("number.percent", "Number", whole)
	}
	return lang.M("number.percent", "Number", lang.M("forecast.decimal", "Whole", whole, "Fraction", fraction))
}
