package booklist

import (
	"slices"
	"strings"
)

// maxBlocks bounds the work, since each block goes through every row.
const maxBlocks = 20

// block is one list of a table that may have several side by side. Its header has roles for its own columns only.
type block struct {
	header
	from, to int // its first column, and the one after its last
}

// blocks splits a table where its titles or its identifiers start again. The table
// stays whole unless the parts are shaped like separate lists and hold different books.
func (h header) blocks(g grid) []block {
	whole := []block{{h, 0, maxColumns}}
	starts := h.blockStarts()
	if len(starts) < 2 || len(starts) > maxBlocks {
		return whole
	}
	var blocks []block
	for i, from := range starts {
		to := maxColumns
		if i+1 < len(starts) {
			to = starts[i+1]
		}
		roles := make([]role, len(h.roles))
		copy(roles[from:], h.roles[from:min(to, len(roles))])
		b := block{h.withRoles(roles), from, to}
		if b.printed == 0 || i > 0 && !b.standsApartFrom(blocks[0]) {
			return whole
		}
		blocks = append(blocks, b)
	}
	if blocks[0].sharesBooksWith(g, blocks[1]) {
		return whole
	}
	return blocks
}

// blockStarts starts a block at each role that comes again, or after the unnamed column before that.
func (h header) blockStarts() []int {
	starts := []int{0}
	for column, r := range h.roles {
		start := starts[len(starts)-1]
		seen := h.roles[start:column]
		if !r.identifies() && r != titleColumn && r != bookTitleColumn || !slices.Contains(seen, r) || !slices.ContainsFunc(seen, role.identifies) {
			continue
		}
		next := column
		for gap := column - 1; !h.roles[gap].identifies(); gap-- {
			if h.name(gap) == "" {
				next = gap + 1
				break
			}
		}
		starts = append(starts, next)
	}
	return starts
}

// standsApartFrom tells a second list from the second edition of "Title, Hardback ISBN, Paperback ISBN".
func (b block) standsApartFrom(first block) bool {
	unnumbered := func(x block) string { return strings.Trim(fold(x.name(x.identifiers[0])), " 0123456789") }
	titled, firstTitled := b.titleColumn() >= 0, first.titleColumn() >= 0
	sameName := unnumbered(b) == unnumbered(first)
	if titled != firstTitled {
		return sameName && b.name(b.from-1) == ""
	}
	return titled || sameName || b.name(b.from-1) == ""
}

// sharesBooksWith reports whether most rows have the same book in both blocks, as with ISBN-10s beside ISBN-13s.
func (b block) sharesBooksWith(g grid, other block) bool {
	same, different := 0, 0
	for _, cells := range g.below(b.header) {
		switch left, right := b.namedISBN(cells), other.namedISBN(cells); {
		case left == "" || right == "":
		case left == right:
			same++
		default:
			different++
		}
	}
	return same > different
}
