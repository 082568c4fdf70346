package orders

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/app/words"
)

// Search is the ways in which a search can be meant. The first of them that finds something counts.
type Search struct {
	ISBN   book.ISBN
	Number int64  // of an order
	Words  string // parts of a name, a contact or a title
}

// Search lists the open lines that match, oldest first, and then the closed ones, newest first.
func (s *Store) Search(ctx context.Context, search Search, number, size int) (Page, error) {
	const openFirst = "closed_at IS NOT NULL, CASE WHEN closed_at IS NULL THEN id ELSE -id END"
	var ways []*gorm.DB
	if search.ISBN != "" {
		ways = append(ways, s.db.Read(ctx).Where("isbn = ?", search.ISBN))
	}
	if search.Number != 0 {
		ways = append(ways, s.db.Read(ctx).Where("order_id = ?", search.Number))
	}
	if words.Fold(search.Words) != "" {
		ways = append(ways, linesWithWords(s.db.Read(ctx), search.Words))
	}
	for _, way := range ways {
		page, err := s.page(ctx, way, openFirst, number, size)
		if err != nil || len(page.Items) > 0 {
			return page, err
		}
	}
	return Page{Number: number}, nil
}

// linesWithWords selects the lines that have each word in their book or in their order's person. All the orders are searched only
// for the longest word, which is likely to be the rarest. The other words are looked for in what that finds.
func linesWithWords(query *gorm.DB, text string) *gorm.DB {
	all := strings.Fields(words.Fold(text))
	slices.SortStableFunc(all, func(a, b string) int { return cmp.Compare(len(b), len(a)) })
	const inAnyOrder = "order_id IN (SELECT id FROM orders WHERE INSTR(orders.search_key, ?) > 0)"
	const inOwnOrder = "INSTR((SELECT orders.search_key FROM orders WHERE orders.id = reservations.order_id), ?) > 0"
	for i, word := range all {
		inOrder := inOwnOrder
		if i == 0 {
			inOrder = inAnyOrder
		}
		query = query.Where("INSTR(reservations.search_key, ?) > 0 OR "+inOrder, word, word)
	}
	return query.Where("reservations.search_key <> ''") // it is empty in a line that is erased
}

// withWords filters a query to the rows whose search_key has every word of text. INSTR takes half as long as LIKE.
func withWords(query *gorm.DB, text string) *gorm.DB {
	for word := range strings.FieldsSeq(words.Fold(text)) {
		query = query.Where("INSTR(search_key, ?) > 0", word)
	}
	return query
}
