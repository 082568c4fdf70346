package simulator

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"time"
)

// syntheticShop holds the parameters of a generated trace.
type syntheticShop struct {
	days, books, posts int
	viewsPerDay        float64
	counted            bool // the supplier gives counts
}

const booksPerPost = 12

// sampleShop is replayed when no trace is given.
func sampleShop() syntheticShop {
	return syntheticShop{days: 120, books: 900, posts: 100, viewsPerDay: 400, counted: true}
}

// trace generates traffic that is as uneven as a real shop's: a few posts get most of the views, new posts get extra
// views for some days, a few books have most of the changes, and little happens at night.
func (shop syntheticShop) trace(seed uint64) *trace {
	random := rand.New(rand.NewPCG(seed, 2))
	t := &trace{books: shop.books}
	published := make([]float64, shop.posts)
	for post := range published {
		if post >= shop.posts/2 {
			published[post] = float64(random.IntN(shop.days))
		}
		t.lists = append(t.lists, bookList{books: random.Perm(shop.books)[:booksPerPost:booksPerPost], visitors: 1})
		t.add(published[post], publish, post)
	}
	shop.addViews(t, published, random)
	for book := range shop.books {
		perDay := 0.08 * math.Exp(1.3*random.NormFloat64())
		var days []float64
		for day := range poissonTimes(random, perDay, float64(shop.days)) {
			days = append(days, math.Floor(day)+hourBetween(random, 8, 19))
		}
		if shop.counted {
			shop.addCounts(t, book, perDay, days, random)
			continue
		}
		for _, day := range days {
			t.add(day, change, book)
		}
	}
	t.sort()
	return t
}

// addCounts adds a book of which the shop keeps about ten days' sales, and reorders at a quarter of that. Deliveries come on weekday
// mornings, mostly within the week. The price changes about once a year.
func (shop syntheticShop) addCounts(t *trace, book int, perDay float64, sales []float64, random *rand.Rand) {
	slices.Sort(sales)
	copies := max(1, int(math.Round(10*perDay)))
	s := shelf{copies: copies, sales: sales, perSale: 1, reorderAt: copies / 4, refill: copies}
	s.delivery = func(ordered float64) float64 {
		day := math.Floor(ordered + 1 + 3*random.ExpFloat64())
		for weekday(day) == time.Saturday || weekday(day) == time.Sunday {
			day++
		}
		return day + hourBetween(random, 8, 13)
	}
	s.addTo(t, book, float64(shop.days))
	for day := range poissonTimes(random, 1.0/365, float64(shop.days)) {
		t.add(day, change, book)
	}
}

func weekday(day float64) time.Weekday { return start.AddDate(0, 0, int(day)).Weekday() }

func (shop syntheticShop) addViews(t *trace, published []float64, random *rand.Rand) {
	ranks := random.Perm(shop.posts)
	cumulative := make([]float64, shop.posts)
	for day := range shop.days {
		total := 0.0
		for post, since := range published {
			if age := float64(day) - since; age >= 0 {
				total += (1 + 8*math.Exp(-age/5)) / float64(ranks[post]+2)
			}
			cumulative[post] = total
		}
		for range int(shop.viewsPerDay) {
			post, _ := slices.BinarySearch(cumulative, (1-random.Float64())*total)
			t.add(float64(day)+hourBetween(random, 6, 24), view, post)
		}
	}
}

// hourBetween returns a random time of day between two hours, as a fraction of a day. The middle is the likeliest.
func hourBetween(random *rand.Rand, from, to float64) float64 {
	return (from + (to-from)*(random.Float64()+random.Float64())/2) / 24
}

// poissonTimes yields the times, in days from 0 to length, of random events that average perDay a day.
func poissonTimes(random *rand.Rand, perDay, length float64) iter.Seq[float64] {
	return func(yield func(float64) bool) {
		if !(perDay > 0) {
			return
		}
		for day := random.ExpFloat64() / perDay; day < length && yield(day); {
			day += random.ExpFloat64() / perDay
		}
	}
}
