package simulator

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// Profile is what a shop has learned of itself.
type Profile struct {
	Posts         []PostProfile
	ChangesPerDay []float64 // by book
}

// PostProfile is one post's books, as indexes into ChangesPerDay, and how often it is viewed.
type PostProfile struct {
	Books       []int
	ViewsPerDay float64
}

// The bounds of a model, which are what keep WhatIf quick.
const (
	modelDays     = 35
	modelListings = 1500 // books in posts
	modelBatch    = 30
	modelDisplays = 300_000 // in all its days
	// modelChanges is the most a day of one book. Any more, and it is nearly always outdated anyway.
	modelChanges = 12
)

// model makes traffic for a shop like the profile's but small, and says how many times smaller.
// The trace is nil if nothing is viewed.
func (p Profile) model() (*trace, float64) {
	posts := p.viewedPosts()
	if len(posts) == 0 {
		return nil, 0
	}
	random := rand.New(rand.NewPCG(1, 3))
	sample := sampleOf(posts)
	scale := float64(distinctBooks(posts)) / float64(distinctBooks(sample))
	// Each book is then displayed as often as the shop's are, however much its posts overlap.
	adjustment := displays(posts) / displays(sample) / scale

	t, numbers, affordable := &trace{}, map[int]int{}, float64(modelDisplays)/modelDays
	for i, post := range slices.Backward(sample) {
		var books []int
		for _, book := range post.Books {
			if _, known := numbers[book]; !known {
				numbers[book] = t.books
				for day := range arrivals(random, min(p.ChangesPerDay[book], modelChanges), modelDays) {
					t.add(day, change, t.books)
				}
				t.books++
			}
			books = append(books, numbers[book])
		}
		// A post with more than its share of what is left is viewed less often, by a crowd at a time.
		perDay := post.ViewsPerDay * adjustment
		replayed := min(perDay, affordable/float64((i+1)*len(books)))
		affordable -= replayed * float64(len(books))
		// Posts come out over the first week, or their books would all fall due together.
		published := 7 * random.Float64()
		t.add(published, publish, len(t.lists))
		for day := range arrivals(random, replayed, modelDays-published) {
			t.add(published+day, view, len(t.lists))
		}
		t.lists = append(t.lists, list{books, perDay / replayed})
	}
	t.sort()
	return t, scale
}

// viewedPosts drops whatever cannot be replayed, and puts the most popular first.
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

// sampleOf takes one post from each band of popularity, and gives it the band's mean views.
func sampleOf(posts []PostProfile) []PostProfile {
	var sample []PostProfile
	for band := range slices.Chunk(posts, 1+(listings(posts)-1)/modelListings) {
		views := 0.0
		for _, post := range band {
			views += post.ViewsPerDay
		}
		books := band[len(band)/2].Books
		sample = append(sample, PostProfile{books[:min(len(books), modelListings)], views / float64(len(band))})
	}
	return sample
}

func listings(posts []PostProfile) (count int) {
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

func displays(posts []PostProfile) (perDay float64) {
	for _, post := range posts {
		perDay += post.ViewsPerDay * float64(len(post.Books))
	}
	return perDay
}
