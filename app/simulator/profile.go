package simulator

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"shelftalker/config"
	"shelftalker/internal/counts"
)

// Profile describes a real shop by its measured rates of views and changes.
type Profile struct {
	Posts         []PostProfile
	ChangesPerDay []float64 // by book
}

// PostProfile is one post's books, as indexes into ChangesPerDay, and how often it is viewed.
type PostProfile struct {
	Books       []int
	ViewsPerDay float64
}

// Limits on the scaled-down shop, which keep WhatIf fast.
const (
	modelDays     = 35
	modelListings = 1500    // the sum of the posts' numbers of books
	modelBatch    = 30      // books per call
	modelDisplays = 300_000 // over all of modelDays
	// modelChanges caps a book's changes per day. A book that changes more often is nearly always outdated anyway.
	modelChanges = 12
)

// scaledTrace generates a trace for a smaller shop with the profile's rates. It also returns the scale: how many
// real books each simulated book represents. The trace is nil if no post has views.
func (shop Shop) scaledTrace(seed uint64) (*trace, float64) {
	posts := shop.viewedPosts()
	if len(posts) == 0 {
		return nil, 0
	}
	random := rand.New(rand.NewPCG(seed, 3))
	sample := samplePosts(posts)
	scale := float64(distinctBooks(posts)) / float64(distinctBooks(sample))
	// Adjust the views so that a sampled book is displayed as often as a real one, however much the posts overlap.
	adjustment := displaysPerDay(posts) / displaysPerDay(sample) / scale

	t := &trace{}
	numbers := map[int]int{}
	displaysLeft := float64(modelDisplays) / modelDays
	for i, post := range slices.Backward(sample) {
		var books []int
		for _, book := range post.Books {
			if _, known := numbers[book]; !known {
				numbers[book] = t.books
				shop.addBook(t, book, random)
			}
			books = append(books, numbers[book])
		}
		// To stay within modelDisplays, a post gets at most an equal share of the remaining displays. A more popular
		// post is replayed with fewer views, each of which represents several visitors.
		perDay := post.ViewsPerDay * adjustment
		replayed := min(perDay, displaysLeft/float64((i+1)*len(books)))
		displaysLeft -= replayed * float64(len(books))
		// Spread publication over the first week. Otherwise all books would become due at the same time.
		published := 7 * random.Float64()
		t.add(published, publish, len(t.lists))
		for day := range poissonTimes(random, replayed, modelDays-published) {
			t.add(shop.viewTime(published, published+day, random), view, len(t.lists))
		}
		t.lists = append(t.lists, bookList{books: books, visitors: perDay / replayed, onlySynced: shop.OnlySynced[post.Books[0]]})
	}
	t.sort()
	return t, scale
}

// addBook adds a book and its changes to a trace.
func (shop Shop) addBook(t *trace, book int, random *rand.Rand) {
	switch {
	case shop.known == nil:
		shop.addChanges(t, shop.ChangesPerDay[book], random)
	case shop.known[book].Counts.Counted() && shop.known[book].Counts.Learned():
		shop.addCounts(t, shop.known[book].Counts, random)
	default:
		shop.addChanges(t, drawRate(shop.ChangesPerDay[book], shop.known[book].Habit.Changes+0.5, random), random)
	}
	if shop.known != nil {
		t.known = append(t.known, shop.known[book])
	}
	t.books++
}

// drawRate returns a rate that fits an estimate from some events. The server's rate is only an estimate, and a policy must not seem to
// know the truth. The rates that fit have a gamma distribution, here as Wilson and Hilferty approximate it.
func drawRate(estimate, events float64, random *rand.Rand) float64 {
	spread := 1 / (9 * events)
	return estimate * math.Pow(max(0, 1-spread+math.Sqrt(spread)*random.NormFloat64()), 3)
}

func (shop Shop) addChanges(t *trace, perDay float64, random *rand.Rand) {
	for day := range poissonTimes(random, min(perDay, modelChanges), modelDays) {
		if h := shop.stats.Hours; h.Length > 0 {
			day = math.Floor(day) + (float64(h.From)+float64(h.Length)*random.Float64())/24
		}
		t.add(day, change, t.books)
	}
}

// addCounts sells and restocks a book at the rates, and in the hours, that the server has learned.
func (shop Shop) addCounts(t *trace, b counts.Book, random *rand.Rand) {
	learned := shop.stats.Counts.OrDefault()
	sales, deliveries, others := learned.Rates(b)
	for day := range poissonTimes(random, min(drawRate(others.PerDay(), others.Events, random), modelChanges), modelDays) {
		t.add(day, change, t.books)
	}
	salesPerDay := drawRate(sales.PerDay(), sales.Events, random)
	s := shelf{copies: b.Copies, refill: b.Most, perSale: max(1, int(math.Ceil(salesPerDay/modelChanges)))}
	for day := range poissonTimes(random, salesPerDay/float64(s.perSale), modelDays) {
		s.sales = append(s.sales, learned.SalesWeek.Place(day))
	}
	s.delivery = func(ordered float64) float64 {
		week := &learned.DeliveryWeek
		return week.Place(week.Days(0, int64(ordered*config.Day.Seconds())) + random.ExpFloat64()/deliveries.PerDay())
	}
	s.addTo(t, t.books, modelDays)
}

// viewTime moves a view into the daytime, if the supplier's hours show when that is. Visitors are assumed to come from a
// little before those hours until late in the evening.
func (shop Shop) viewTime(published, day float64, random *rand.Rand) float64 {
	h := shop.stats.Hours
	if h.Length == 0 {
		return day
	}
	return max(published, math.Floor(day)+hourBetween(random, float64(h.From-2), float64(h.From+h.Length+5)))
}

// viewedPosts returns the posts that have views and valid books, most viewed first.
func (p Profile) viewedPosts() []PostProfile {
	var posts []PostProfile
	for _, post := range p.Posts {
		books := slices.Compact(slices.Sorted(slices.Values(post.Books)))
		books = slices.DeleteFunc(books, func(book int) bool { return book < 0 || book >= len(p.ChangesPerDay) })
		if len(books) > 0 && post.ViewsPerDay > 0 {
			posts = append(posts, PostProfile{books, min(post.ViewsPerDay, 1e9)})
		}
	}
	slices.SortStableFunc(posts, func(a, b PostProfile) int { return cmp.Compare(b.ViewsPerDay, a.ViewsPerDay) })
	return posts
}

// samplePosts splits the sorted posts into equal groups, and returns the middle post of each with its group's mean
// views.
func samplePosts(posts []PostProfile) []PostProfile {
	var sample []PostProfile
	for band := range slices.Chunk(posts, 1+(countListings(posts)-1)/modelListings) {
		views := 0.0
		for _, post := range band {
			views += post.ViewsPerDay
		}
		books := band[len(band)/2].Books
		sample = append(sample, PostProfile{books[:min(len(books), modelListings)], views / float64(len(band))})
	}
	return sample
}

func countListings(posts []PostProfile) (count int) {
	for _, post := range posts {
		count += len(post.Books)
	}
	return count
}

func distinctBooks(posts []PostProfile) int {
	seen := map[int]bool{}
	for _, post := range posts {
		for _, book := range post.Books {
			seen[book] = true
		}
	}
	return len(seen)
}

func displaysPerDay(posts []PostProfile) (perDay float64) {
	for _, post := range posts {
		perDay += post.ViewsPerDay * float64(len(post.Books))
	}
	return perDay
}
