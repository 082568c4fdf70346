package booklist

import (
	"slices"
	"strings"

	"shelftalker/internal/tabular"
)

// maxBlocks limits the work, because every row is read again for each block.
const maxBlocks = 20

// block is a range of columns that holds one list. A table may have several side by side, as in "Title, ISBN, Title, ISBN".
// The block's header gives roles only to the columns in the range.
type block struct {
	header
	from, to int // its first column, and the one after its last
}

// blocks splits a table wherever a title or identifier column is repeated. It returns the whole table as one block unless
// the parts look like separate lists and hold different books.
func (h header) blocks(g grid) []block {
	whole := []block{{h, 0, tabular.MaxColumns}}
	starts := h.blockStarts()
	if len(starts) < 2 || len(starts) > maxBlocks {
		return whole
	}
	var blocks []block
	for i, from := range starts {
		to := tabular.MaxColumns
		if i+1 < len(starts) {
			to = starts[i+1]
		}
		roles := make([]role, len(h.roles))
		copy(roles[from:], h.roles[from:min(to, len(roles))])
		b := block{h.withRoles(roles), from, to}
		if b.printed == 0 || i > 0 && !b.isSeparateFrom(blocks[0]) {
			return whole
		}
		blocks = append(blocks, b)
	}
	if blocks[0].sharesBooksWith(g, blocks[1]) {
		return whole
	}
	return blocks
}

// blockStarts returns the first column of each block. A block starts at a repeated title or identifier column or, if an
// unnamed column separates that from the previous identifier, just after the unnamed column.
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

// isSeparateFrom reports whether b is a list of its own, and not another edition of the books in first, as the last column
// is in "Title, Hardback ISBN, Paperback ISBN".
func (b block) isSeparateFrom(first block) bool {
	unnumbered := func(x block) string { return strings.Trim(fold(x.name(x.identifiers[0])), " 0123456789") }
	titled := b.titleColumn() >= 0
	firstTitled := first.titleColumn() >= 0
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
		left, right := b.namedISBN(cells), other.namedISBN(cells)
		switch {
		case left == "" || right == "":
		case left == right:
			same++
		default:
			different++
		}
	}
	return same > different
}
