package catalogue

import (
	"maps"
	"slices"

	"shelftalker/app/book"
)

// ranking groups hits by score. Scores are few, so a query that matches the whole shop needs no big sort.
type ranking map[int][]hit

func (r ranking) add(score int, h hit) {
	if score > 0 {
		r[score] = append(r[score], h)
	}
}

// best returns the top hits, equal ones in the order added, and each book once.
func (r ranking) best(limit int) []hit {
	var best []hit
	seen := map[book.ISBN]bool{}
	for _, score := range slices.Backward(slices.Sorted(maps.Keys(r))) {
		for _, h := range r[score] {
			if len(best) == limit {
				return best
			}
			if h.isbn == "" || !seen[h.isbn] {
				best, seen[h.isbn] = append(best, h), true
			}
		}
	}
	return best
}
