package simulator

import (
	"cmp"
	"math"
	"slices"
	"time"

	"shelftalker/app/policy"
)

// Measure describes a shop from what its server has learned. states holds each book that has been fetched or viewed.
// With wholeStock, the viewed books that no post holds are on the site too.
//
// Views are counted by book, not by post, and a book may be in several posts. So a post's view rate is estimated as
// that of its least viewed book.
func Measure[K cmp.Ordered](posts [][]K, states map[K]policy.State, stats policy.ShopStats, wholeStock bool, now time.Time) Shop {
	shop := Shop{OnlySynced: map[int]bool{}, stats: stats}
	index := map[K]int{}
	add := func(books []K, viewsPerDay float64) {
		post := PostProfile{ViewsPerDay: viewsPerDay}
		for _, key := range books {
			if _, known := index[key]; !known {
				index[key] = len(shop.ChangesPerDay)
				shop.ChangesPerDay = append(shop.ChangesPerDay, states[key].ChangesPerDay(stats))
				shop.known = append(shop.known, states[key])
			}
			post.Books = append(post.Books, index[key])
		}
		shop.Posts = append(shop.Posts, post)
	}
	views := make(map[K]float64, len(states))
	for key, state := range states {
		views[key] = state.Views.PerDay(now)
	}
	for _, books := range posts {
		least := math.Inf(1)
		for _, key := range books {
			least = min(least, views[key])
		}
		if len(books) > 0 && least > 0 {
			add(books, least)
		}
	}
	if !wholeStock {
		return shop
	}

	// The other books are mostly seen in lists, so they are replayed in groups with like numbers of views.
	var others []K
	for key, perDay := range views {
		if _, inPost := index[key]; !inPost && perDay > 0 {
			others = append(others, key)
		}
	}
	slices.SortFunc(others, func(a, b K) int { return cmp.Or(cmp.Compare(views[a], views[b]), cmp.Compare(a, b)) })
	for group := range slices.Chunk(others, booksPerPost) {
		total := 0.0
		for _, key := range group {
			total += views[key]
		}
		add(group, total/float64(len(group)))
		for _, key := range group {
			shop.OnlySynced[index[key]] = true
		}
	}
	return shop
}
