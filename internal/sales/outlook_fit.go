package sales

import (
	"math"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/counts"
)

func newOutlook(conn *gorm.DB, countedAt time.Time) (o Outlook, err error) {
	periods, err := readPeriods(conn, countedAt)
	if err != nil {
		return Outlook{}, err
	}
	periods = ordinary(periods)
	histories := map[history]int{} // the number of listings that have each
	reader := historyReader{conn: conn, spans: spansOf(periods)}
	err = reader.each(func(_ book.ISBN, h history) {
		histories[h]++
		o.InStock++
	})
	if err != nil {
		return Outlook{}, err
	}
	if reader.spans.daysSince(0) < leastDays || reader.soldByPile == [counts.Piles]int{} {
		return o, nil
	}
	o.Pace = fitPace(reader.spans, reader.soldByPile, histories)
	o.Curve = make([]float64, len(curveDays))
	for h, listings := range histories {
		sales := o.Pace.salesOf(h)
		for i, days := range curveDays {
			o.Curve[i] += float64(listings) * counts.SellsOut(max(h.quantity, 1), sales, days)
		}
	}
	o.calibrate(periods)
	return o, nil
}

func fitPace(watched spans, soldByPile [counts.Piles]int, histories map[history]int) Pace {
	var sales [counts.Piles]counts.Tally
	for pile, sold := range soldByPile {
		sales[pile].Events = float64(sold)
	}
	// Earlier files are not kept, so the shop is taken to have always had as many listings in each pile as it has now.
	days := watched.daysSince(0)
	for h, listings := range histories {
		sales[counts.Pile(h.quantity)].Days += days * float64(listings)
	}
	return Pace{Spans: watched, ByPile: counts.FitPaces(sales)}
}

const (
	// curveWeight is the weight of the uncorrected curve in calibrate, counted in listings that sold out.
	curveWeight = 10
	// memoryDays is the time in which a period's weight there falls to 1/e, so that January is not judged by December.
	memoryDays = 10
)

// calibrate scales the curve to the sell-outs that some periods, newest first, have really shown. By itself it is up to a quarter too low: a
// listing sells nothing while it is sold out, and a delivery hides sales.
func (o *Outlook) calibrate(periods []Period) {
	var shown, expected float64
	for _, p := range periods {
		weight := math.Exp(-float64(periods[0].Ended-p.Ended) / secondsInDay / memoryDays)
		shown += weight * float64(p.SoldOut)
		expected += weight * o.SoldOut(p.Length())
	}
	factor := (shown + curveWeight) / (expected + curveWeight)
	for i := range o.Curve {
		o.Curve[i] = min(factor*o.Curve[i], float64(o.InStock))
	}
}
