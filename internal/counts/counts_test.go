package counts

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
	"time"

	"pgregory.net/rapid"

	"shelftalker/app/book"
	"shelftalker/tests/seeded"
)

func TestMain(m *testing.M) { seeded.Main(m) }

const day = 24 * time.Hour

// monday is a Monday at 00:00.
var monday = time.Date(2026, 3, 2, 0, 0, 0, 0, time.UTC)

func assertNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.4g, want %.4g ± %g", what, got, want, tolerance)
	}
}

func stockOf(copies int) Stock { return Stock{Copies: copies, SoldOut: copies == 0} }

func TestOnlyANumberOrItsEndIsACount(t *testing.T) {
	inStock, three, soldOut := book.Offer{Stock: book.InStock}, book.Offer{Stock: book.InStock, Count: 3}, book.Offer{Stock: book.SoldOut}
	for _, c := range []struct {
		first, second book.Offer
		want          bool
	}{
		{inStock, soldOut, false}, {soldOut, soldOut, false}, {three, inStock, false}, {three, book.Offer{}, false},
		{soldOut, three, true}, {three, soldOut, true}, {three, book.Offer{Stock: book.OnOrder}, true},
	} {
		b, change := Book{}.With(Of(c.first)).Observe(Fetch{Stock: Of(c.second), Gap: day})
		if b.Counted() != c.want || (change != Change{}) != c.want {
			t.Errorf("%v and then %v give %+v and %+v", c.first, c.second, b, change)
		}
	}
}

func TestSellsOutAgreesWithDrawnSales(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		copies int
		days   float64
	}{{1, 1}, {3, 4}, {12, 30}, {200, 450}} {
		const draws = 20_000
		soldOut := 0.0
		for range draws {
			rate := (random.ExpFloat64() + random.ExpFloat64() + random.ExpFloat64()) / 6 // a gamma distribution, of 3 sales in 6 days
			lastSale := 0.0
			for range c.copies {
				lastSale += random.ExpFloat64() / rate
			}
			if lastSale <= c.days {
				soldOut++
			}
		}
		assertNear(t, strconv.Itoa(c.copies)+" copies", SellsOut(c.copies, Tally{3, 6}, c.days), soldOut/draws, 0.02)
	}
}

// A book that sells out and comes back between two fetches looks as if nothing had happened.
func TestThePaceIsLearnedAlthoughDeliveriesHideSales(t *testing.T) {
	const sales, deliveries, books = 0.2, 0.25, 200
	random := rand.New(rand.NewPCG(1, 1))
	var all Book
	for range books {
		copies, next := 1, random.ExpFloat64()/sales
		b := Book{}.With(stockOf(copies))
		for fetch := 3.0; fetch < 240; fetch += 3 {
			for next < fetch {
				copies = 1 - copies
				next += random.ExpFloat64() / []float64{deliveries, sales}[copies]
			}
			b, _ = b.Observe(Fetch{Stock: stockOf(copies), Gap: 3 * day})
		}
		all.Sales = all.Sales.plus(b.Sales)
		all.Deliveries = all.Deliveries.plus(b.Deliveries)
	}
	assertNear(t, "sales a day", all.Sales.PerDay(), sales, 0.03)
	assertNear(t, "deliveries a day", all.Deliveries.PerDay(), deliveries, 0.03)
}

func TestTheFewerCopiesTheSoonerTheStatusIsWrong(t *testing.T) {
	risk := func(copies int) Risk {
		return Book{Stock: stockOf(copies), Most: 12, Sales: Tally{20, 60}}.Risk(nil, 2*day, monday)
	}
	last, few, many := risk(1), risk(3), risk(12)
	if !(last.Wrong > 5*few.Wrong && few.Wrong > many.Wrong && last.DaysCorrected > few.DaysCorrected) {
		t.Errorf("1, 3 and 12 copies give %+v, %+v and %+v", last, few, many)
	}
	assertNear(t, "with 12 copies, the chance of a new price", many.Wrong, 1-math.Exp(-2*defaultOthers), 0.001)
	assertNear(t, "with none, that of a delivery too", risk(0).Wrong, 1-math.Exp(-2*(defaultOthers+defaultDeliveries)), 0.02)
}

// deliveredAt returns gaps of random lengths, in a shop whose deliveries come at the times for which due is true.
func deliveredAt(due func(time.Time) bool, chance float64) *Shop {
	random := rand.New(rand.NewPCG(1, 1))
	gaps := make([]Gap, 3000)
	for i := range gaps {
		g := Gap{Book: strconv.Itoa(i % 50), Begin: monday.Add(time.Duration(random.IntN(8*hoursInWeek)) * time.Hour)}
		g.End = g.Begin.Add(time.Duration(1+random.IntN(60)) * time.Hour)
		copies := 0
		for at := g.Begin; at.Before(g.End); at = at.Add(time.Hour) {
			if due(at) && random.Float64() < chance {
				copies = 2
			}
		}
		_, g.Change = Book{Stock: stockOf(0), Most: 2}.Observe(Fetch{Stock: stockOf(copies), Gap: g.End.Sub(g.Begin)})
		gaps[i] = g
	}
	return FitShop(gaps)
}

func TestTheHoursAndDaysOfDeliveriesAreLearned(t *testing.T) {
	shop := deliveredAt(func(at time.Time) bool { return at.Hour() == 14 && at.Weekday()%3 == 2 }, 0.5) // Tuesdays and Fridays
	between := func(from, to time.Duration) float64 {
		return shop.DeliveryWeek.Days(monday.Add(from).Unix(), monday.Add(to).Unix())
	}
	assertNear(t, "a week", between(0, 7*day), 7, 1e-6)
	assertNear(t, "Tuesday from 13:00 to 16:00", between(day+13*time.Hour, day+16*time.Hour), 3.5, 0.8)
	assertNear(t, "Saturday to Monday", between(5*day, 8*day), 0, 0.6)

	soldOut := Book{Stock: stockOf(0), Most: 2}
	before := soldOut.Risk(shop, 6*time.Hour, monday.Add(day+12*time.Hour))
	after := soldOut.Risk(shop, 6*time.Hour, monday.Add(day+17*time.Hour))
	if after.DaysCorrected < 20*before.DaysCorrected {
		t.Errorf("before the van %+v, and after it %+v", before, after)
	}
}

func TestDeliveriesAtAnyTimeMakeNoPattern(t *testing.T) {
	week := deliveredAt(func(time.Time) bool { return true }, 0.01).DeliveryWeek
	for start := time.Duration(0); start < 7*day; start += 12 * time.Hour {
		assertNear(t, "half a day", week.Days(monday.Add(start).Unix(), monday.Add(start+12*time.Hour).Unix()), 0.5, 0.25)
	}
}

func TestAnyCountsGiveUsableNumbers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var b Book
		var gaps []Gap
		now := monday
		for range rapid.IntRange(1, 12).Draw(t, "fetches") {
			g := Gap{Book: "b", Begin: now}
			now = now.Add(rapid.SampledFrom([]time.Duration{0, 1, time.Second, time.Hour, 3 * day, 3650 * day}).Draw(t, "gap"))
			g.End = now
			copies := rapid.SampledFrom([]int{0, 0, 1, 2, 33, math.MaxInt32}).Draw(t, "copies")
			b, g.Change = b.Observe(Fetch{stockOf(copies), rapid.Bool().Draw(t, "repriced"), g.End.Sub(g.Begin), rapid.Bool().Draw(t, "watched")})
			if g.Change != (Change{}) {
				gaps = append(gaps, g)
			}
		}
		shop := FitShop(gaps)
		risk := b.With(stockOf(1)).With(b.Stock).Risk(shop, time.Duration(rapid.Int64Range(0, int64(36500*day)).Draw(t, "age")), now)
		if !(risk.Wrong >= 0 && risk.Wrong <= 1 && risk.DaysCorrected > -1e-6 && risk.DaysCorrected < math.MaxFloat64) {
			t.Fatalf("%+v gives %+v", b, risk)
		}
		days := rapid.Float64Range(0, 100).Draw(t, "days")
		if again := shop.SalesWeek.Place(shop.SalesWeek.Days(0, int64(days*day.Seconds()))); !(math.Abs(again-days) < 0.001) {
			t.Fatalf("%v days come back as %v", days, again)
		}
	})
}
