package sales

import (
	"cmp"
	"math"
	"time"

	"gorm.io/gorm"

	"shelftalker/internal/counts"
)

// group is the listings in stock that have the same history.
type group struct {
	History  history `gorm:"embedded"`
	Listings int
}

// dropSum is the drops that began at the same file and the same count.
type dropSum struct {
	Since            int64
	Had              int
	Copies, SellOuts int
}

func newOutlook(conn *gorm.DB, countedAt time.Time) (Outlook, error) {
	drops := Pace{End: countedAt.Unix()}.drops(conn)
	var sums []dropSum
	var groups []group
	err := cmp.Or(
		drops.Select("since, had, SUM(copies) AS copies, SUM(CASE WHEN copies >= had THEN 1 ELSE 0 END) AS sell_outs").Group("since, had").Scan(&sums).Error,
		inStock(conn, drops).Select(historyColumns+", COUNT(*) AS listings").Group("1, 2, 3").Scan(&groups).Error,
	)
	if err != nil {
		return Outlook{}, err
	}
	o := Outlook{Pace: fitPace(sums, groups, countedAt)}
	for _, g := range groups {
		o.InStock += g.Listings
	}
	if !o.Pace.Known() {
		return o, nil
	}
	o.Curve = make([]float64, len(curveDays))
	for _, g := range groups {
		for i, days := range curveDays {
			o.Curve[i] += float64(g.Listings) * counts.SellsOut(max(g.History.Quantity, 1), o.Pace.salesOf(g.History), days)
		}
	}
	o.calibrate(sums)
	return o, nil
}

func fitPace(sums []dropSum, groups []group, countedAt time.Time) Pace {
	pace := Pace{Begin: countedAt.Unix(), End: countedAt.Unix()}
	var sales [counts.Piles]counts.Tally
	for _, sum := range sums {
		pace.Begin = min(pace.Begin, sum.Since)
		sales[counts.Pile(sum.Had)].Events += float64(sum.Copies)
	}
	days := float64(pace.End-pace.Begin) / secondsInDay
	if days < leastDays {
		return Pace{}
	}
	// Earlier files are not kept, so the shop is taken to have always had as many listings in each pile as it has now.
	for _, g := range groups {
		sales[counts.Pile(g.History.Quantity)].Days += days * float64(g.Listings)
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
func (o *Outlook) calibrate(sums []dropSum) {
	files := map[int64]bool{}
	shown := 0.0
	for _, sum := range sums {
		files[sum.Since] = true
		shown += float64(sum.SellOuts) * math.Exp(-float64(max(0, o.Pace.End-sum.Since))/secondsInDay/memoryDays)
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
