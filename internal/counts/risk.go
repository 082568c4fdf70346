package counts

import (
	"math"
	"time"
)

// lookAhead is how far ahead Risk looks for hours without sales or deliveries.
const lookAhead = 12 * time.Hour

// Risk is what may have happened to a Counted book since it was fetched.
type Risk struct {
	Wrong float64 // the chance that its price, or whether it is in stock, is no longer true
	// DaysCorrected is how many days of being wrong a refresh now prevents: τ·p(τ) − ∫p, where p is Wrong and τ the age.
	DaysCorrected float64
}

// Risk returns the risk of a count that is age old.
func (b Book) Risk(shop *Shop, age time.Duration, now time.Time) Risk {
	shop = shop.OrDefault()
	sales, deliveries, others := shop.Rates(b)
	week := &shop.SalesWeek
	if b.SoldOut {
		week = &shop.DeliveryWeek
	}
	days := week.Days(now.Unix()-int64(age/time.Second), now.Unix())
	wrong := b.statusWrong(sales, deliveries.PerDay(), days)
	halfway := b.statusWrong(sales, deliveries.PerDay(), days/2)
	corrected := days * max(0, 5*wrong-4*halfway) / 6 // the integral is by Simpson's rule

	// A count that is taken after the day's delivery stays right until the next, unlike one that is taken just before.
	ahead := week.Days(now.Unix(), now.Add(lookAhead).Unix())
	corrected *= (days + lookAhead.Hours()/24) / (days + ahead)

	changes := others.PerDay() * age.Hours() / 24
	unchanged := math.Exp(-changes)
	corrected += (1 - (1+changes)*unchanged) / others.PerDay()
	return Risk{Wrong: 1 - (1-wrong)*unchanged, DaysCorrected: corrected}
}

// statusWrong is the chance that "in stock" or "sold out" is false after some days. In the long run a book goes round: it sells its
// Most copies, waits, and comes back. So a status that has become false may be true again.
func (b Book) statusWrong(sales Tally, deliveriesPerDay, days float64) float64 {
	sellOuts := sales.PerDay() / float64(b.Most)
	turns := sellOuts + deliveriesPerDay
	shareSoldOut := sellOuts / turns
	if b.SoldOut {
		return (1 - shareSoldOut) * -math.Expm1(-turns*days)
	}
	// The last copy went late in the period, and the more copies there were, the later.
	since := turns * days * 2 / float64(b.Copies+1)
	stillSoldOut := 1.0
	if since > 0 {
		stillSoldOut = shareSoldOut + (1-shareSoldOut)*-math.Expm1(-since)/since
	}
	return SellsOut(b.Copies, sales, days) * stillSoldOut
}
