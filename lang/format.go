package lang

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/bojanz/currency"

	"shelftalker/app/book"
)

// Price writes an amount with its currency; "" for no price.
func (l *Locale) Price(m book.Money) string {
	amount, err := currency.NewAmountFromInt64(m.Minor, m.Currency)
	if err != nil {
		return ""
	}
	return l.money.Format(amount)
}

// Decimal writes an amount for machines: "12.50".
func Decimal(m book.Money) string {
	amount, err := currency.NewAmountFromInt64(m.Minor, m.Currency)
	if err != nil {
		return ""
	}
	return amount.Number()
}

// Amount writes an amount for a form's field: "12,50" in French.
func (l *Locale) Amount(m book.Money) string {
	return strings.Replace(Decimal(m), ".", l.T("number.decimal"), 1)
}

// Number writes a number with the given count of decimals. If decimals is -1, it uses as many as the number needs.
func (l *Locale) Number(value float64, decimals int) string {
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(value, 'f', decimals, 64), ".")
	if digits := len(strings.TrimPrefix(whole, "-")); digits > 3 {
		// The message is "1,000" and not just ",", because a message cannot be empty and some languages have no separator.
		separator := strings.Trim(l.T("number.thousand"), "10")
		for at := len(whole) - 3; at > len(whole)-digits; at -= 3 {
			whole = whole[:at] + separator + whole[at:]
			digits += len(separator)
		}
	}
	if fraction == "" {
		return whole
	}
	return whole + l.T("number.decimal") + fraction
}

// Percent writes a share from 0 to 1 as a percentage. decimals means the same as in Number.
func (l *Locale) Percent(share float64, decimals int) string {
	percent := math.Round(share*1e8) / 1e6 // so that 0.07 is 7, and not 7.000000000000001
	return l.T("number.percent", "Number", l.Number(percent, decimals))
}

// Date writes a day in full: 1 August 2026.
func (l *Locale) Date(t time.Time) string { return l.date("date.day", "date.months", t.In(l.Zone)) }

// Weekday is Date with the day of the week: Saturday 1 August 2026.
func (l *Locale) Weekday(t time.Time) string {
	return l.T("date.weekday"+l.variant, "Weekday", strings.Fields(l.T("date.weekdays"))[t.In(l.Zone).Weekday()], "Date", l.Date(t))
}

// Time writes the time of day: 14:05.
func (l *Locale) Time(t time.Time) string { return l.date("date.time", "date.months", t.In(l.Zone)) }

// ShortMonth writes the month briefly, in t's own time zone: Aug.
func (l *Locale) ShortMonth(t time.Time) string {
	return strings.Fields(l.T("date.short_months"))[t.Month()-1]
}

// DateTime writes a moment briefly: 1 Aug 2026, 14:05.
func (l *Locale) DateTime(t time.Time) string {
	return l.date("date.moment", "date.short_months", t.In(l.Zone))
}

// Moment is DateTime, or Date for a time at midnight, which stands for a day whose hour is not known.
func (l *Locale) Moment(t time.Time) string {
	if hour, minute, second := t.In(l.Zone).Clock(); hour+minute+second+t.Nanosecond() == 0 {
		return l.Date(t)
	}
	return l.DateTime(t)
}

// DayAndMonth writes a day briefly, in t's own time zone: 1 Aug.
func (l *Locale) DayAndMonth(t time.Time) string {
	return l.date("date.day_month", "date.short_months", t)
}

func (l *Locale) date(form, months string, t time.Time) string {
	day := strconv.Itoa(t.Day())
	if t.Day() == 1 {
		day = l.T("date.first")
	}
	return l.T(form+l.variant, "Day", day, "Month", strings.Fields(l.T(months))[t.Month()-1], "Year", strconv.Itoa(t.Year()),
		"Time", t.Format("15:04"), "Time12", t.Format("3:04 pm"))
}

// Stock describes an offer's availability, such as "3 in stock".
func (l *Locale) Stock(offer book.Offer) string {
	switch {
	case offer.Stock == book.InStock && offer.Count > 0:
		return l.T("stock.counted", "Count", offer.Count)
	case offer.Stock == book.Unknown:
		return l.T("stock.unknown")
	}
	return l.T("stock." + string(offer.Stock))
}
