package catalogue

import (
	"maps"
	"slices"

	"shelftalker/app/book"
)

// ranking groups hits by score. There are few distinct scores, so this is cheaper than sorting all the hits.
type ranking map[int][]hit

func (r ranking) add(score int, h hit) {
	if score > 0 {
		r[score] = append(r[score], h)
	}
}

// best returns up to limit hits, highest score first, and each book only once. Ties stay in the order added.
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
