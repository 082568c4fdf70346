package sales_test

import (
	"fmt"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/config"
	"shelftalker/internal/db"
	"shelftalker/internal/sales"
	"shelftalker/tests/rig"
)

func openDB(t *testing.T, stored rig.Database, clock *rig.Clock) *db.DB {
	d, err := db.New(t.Context(), stored.Open(t), db.Options{Clock: clock.Now})
	rig.Check(t, err)
	return d
}

func stocked(copies int) book.Offer { return book.Offer{Stock: book.InStock, Count: copies} }

func TestWhatCountsAsADrop(t *testing.T) {
	now := rig.NewClock().Now()
	soldOut := book.Offer{Stock: book.SoldOut}
	for _, c := range []struct {
		before, after book.Offer
		later         time.Duration
		want          int
	}{
		{stocked(5), stocked(3), time.Hour, 2},
		{stocked(5), soldOut, 0, 5},
		{stocked(5), book.Offer{Stock: book.OnOrder}, time.Hour, 5},
		{stocked(0), soldOut, time.Hour, 1},
		{stocked(5), stocked(5), time.Hour, 0},
		{stocked(5), stocked(9), time.Hour, 0},
		{stocked(5), stocked(0), time.Hour, 0},
		{stocked(5), book.Offer{}, time.Hour, 0},
		{book.Offer{}, soldOut, time.Hour, 0},
		{stocked(5), stocked(3), -time.Hour, 0},
	} {
		var drops sales.Drops
		drops.Compare(rig.ISBN(1), sales.Count{Offer: c.before, At: now}, sales.Count{Offer: c.after, At: now.Add(c.later)})
		rig.Equal(t, fmt.Sprint(c), drops.Copies(), c.want)
	}
}

func TestTheHistoryIsBoundedInAgeAndInRows(t *testing.T) {
	rig.EachDatabase(t, func(t *testing.T, stored rig.Database) {
		clock := rig.NewClock()
		d := openDB(t, stored, clock)
		for _, source := range []sales.Source{sales.Till, sales.Supplier} {
			drops := sales.Drops{Source: source}
			for _, ago := range []time.Duration{0, 1, 400, 401} {
				at := clock.Now().Add(-ago * config.Day)
				for _, isbn := range rig.ISBNs(3) {
					drops.Compare(isbn, sales.Count{Offer: stocked(2), At: at}, sales.Count{Offer: stocked(1), At: at})
				}
			}
			rig.Check(t, d.Write(t.Context(), drops.Save))
		}
		days := func(source sales.Source) string {
			var days []string
			rig.Check(t, d.Read(t.Context()).Model(&sales.Drop{}).Where("source = ?", source).Distinct().Order("day").Pluck("day", &days).Error)
			return fmt.Sprint(days)
		}
		rig.Check(t, sales.Prune(t.Context(), d))
		rig.Equal(t, "by age", days(sales.Supplier), "[2025-01-26 2026-03-01 2026-03-02]")
		rig.Check(t, sales.PruneTo(t.Context(), d, sales.Supplier, 8))
		rig.Equal(t, "by rows", days(sales.Supplier), "[2026-03-01 2026-03-02]")
		rig.Equal(t, "the other source", days(sales.Till), "[2025-01-26 2026-03-01 2026-03-02]")
	})
}

func TestTheCurveIsReadBetweenItsPoints(t *testing.T) {
	var o sales.Outlook
	rig.Equal(t, "without a curve", o.SoldOut(config.Day), 0.0)
	for _, days := range sales.CurveDays {
		o.Curve = append(o.Curve, 10*days)
	}
	got := fmt.Sprintf("%.1f %.1f %.1f %.1f", o.SoldOut(-time.Hour), o.SoldOut(4*config.Day), o.SoldOut(9999*config.Day), o.OnAverage(7*config.Day))
	rig.Equal(t, "with one", got, "0.0 40.0 3650.0 35.0")
}
