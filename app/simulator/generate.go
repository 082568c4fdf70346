package simulator

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"
)

// imagined describes a made-up shop.
type imagined struct {
	days, books, posts int
	viewsPerDay        float64
}

const booksPerPost = 12

// sampleShop is replayed when no trace is given.
func sampleShop() imagined { return imagined{days: 120, books: 900, posts: 100, viewsPerDay: 400} }

// trace makes traffic with the unevenness of a real shop: a few posts draw most views, a new post
// has its moment, a few books make most changes, and nothing much happens at night.
func (shop imagined) trace(seed uint64) *trace {
	random := rand.New(rand.NewPCG(seed, 2))
	t := &trace{books: shop.books}
	published := make([]float64, shop.posts)
	for post := range published {
		if post >= shop.posts/2 {
			published[post] = float64(random.IntN(shop.days))
		}
		t.lists = append(t.lists, list{random.Perm(shop.books)[:booksPerPost:booksPerPost], 1})
		t.add(published[post], publish, post)
	}
	shop.addViews(t, published, random)
	for book := range shop.books {
		perDay := 0.08 * math.Exp(1.3*random.NormFloat64())
		for day := range arrivals(random, perDay, float64(shop.days)) {
			t.add(math.Floor(day)+hourBetween(random, 8, 19), change, book)
		}
	}
	t.sort()
	return t
}

func (shop imagined) addViews(t *trace, published []float64, random *rand.Rand) {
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

// hourBetween is a time of day, in days, likeliest midway between the two hours.
func hourBetween(random *rand.Rand, from, to float64) float64 {
	return (from + (to-from)*(random.Float64()+random.Float64())/2) / 24
}

// arrivals yields the times, in days, of something that happens at random at a steady rate.
func arrivals(random *rand.Rand, perDay, length float64) iter.Seq[float64] {
	return func(yield func(float64) bool) {
		if !(perDay > 0) {
			return
		}
		for day := random.ExpFloat64() / perDay; day < length && yield(day); {
			day += random.ExpFloat64() / perDay
		}
	}
}
