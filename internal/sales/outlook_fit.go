package sales

import (
	"math"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/counts"
)

func newOutlook(conn *gorm.DB, countedAt time.Time) (o Outlook, err error) {
	histories := map[history]int{} // the number of listings that have each
	reader := historyReader{conn: conn, end: countedAt.Unix()}
	err = reader.each(func(_ book.ISBN, h history) {
		histories[h]++
		o.InStock++
	})
	if err != nil {
		return Outlook{}, err
	}
	o.Pace = fitPace(reader.sums, histories, countedAt)
	if !o.Pace.Known() {
		return o, nil
	}
	o.Curve = make([]float64, len(curveDays))
	for h, listings := range histories {
		for i, days := range curveDays {
			o.Curve[i] += float64(listings) * counts.SellsOut(max(h.quantity, 1), o.Pace.salesOf(h), days)
		}
	}
	o.calibrate(reader.sums)
	return o, nil
}

func fitPace(sums map[origin]dropSum, histories map[history]int, countedAt time.Time) Pace {
	pace := Pace{Begin: countedAt.Unix(), End: countedAt.Unix()}
	var sales [counts.Piles]counts.Tally
	for from, sum := range sums {
		pace.Begin = min(pace.Begin, from.since)
		sales[counts.Pile(from.had)].Events += float64(sum.copies)
	}
	days := float64(pace.End-pace.Begin) / secondsInDay
	if days < leastDays {
		return Pace{}
	}
	// Earlier files are not kept, so the shop is taken to have always had as many listings in each pile as it has now.
	for h, listings := range histories {
		sales[counts.Pile(h.quantity)].Days += days * float64(listings)
	}
	pace.ByPile = counts.FitPaces(sales)
	return pace
}

const (
	// curveWeight is the weight of the uncorrected curve in calibrate, counted in listings that sold out.
	curveWeight = 10
	// memoryDays is the time in which a file's weight there falls to 1/e, so that January is not judged by December.
	memoryDays = 10
)

// calibrate scales the curve to the sell-outs that the latest files have really shown. By itself it is up to a quarter too low: a listing
// sells nothing while it is sold out, and a delivery hides sales.
func (o *Outlook) calibrate(sums map[origin]dropSum) {
	files := map[int64]bool{}
	shown := 0.0
	for from, sum := range sums {
		files[from.since] = true
		shown += float64(sum.sellOuts) * math.Exp(-float64(max(0, o.Pace.End-from.since))/secondsInDay/memoryDays)
	}
	// The files are taken to be evenly spaced, since one in which nothing sold has left no drop.
	days := float64(o.Pace.End-o.Pace.Begin) / secondsInDay / float64(len(files))
	expected := 0.0
	for ago := range len(files) {
		expected += o.SoldOut(time.Duration(days*secondsInDay)*time.Second) * math.Exp(-float64(ago+1)*days/memoryDays)
	}
	factor := (shown + curveWeight) / (expected + curveWeight)
	for i := range o.Curve {
		o.Curve[i] = min(factor*o.Curve[i], float64(o.InStock))
	}
}
