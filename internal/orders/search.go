package orders

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/app/words"
	"shelftalker/internal/db"
)

// Search is the ways in which a search can be meant. The first of them that finds something counts.
type Search struct {
	ISBN   book.ISBN
	Number int64  // of an order
	Words  string // parts of a name, a contact or a title
}

const openFirst = "closed_at IS NOT NULL, CASE WHEN closed_at IS NULL THEN id ELSE -id END"

// Search lists the open lines that match, oldest first, and then the closed ones, newest first.
func (s *Store) Search(ctx context.Context, search Search, number, size int) (Page, error) {
	var ways []*gorm.DB
	if search.ISBN != "" {
		keys, err := s.Scanned(ctx, string(search.ISBN))
		if err != nil {
			return Page{}, err
		}
		ways = append(ways, s.db.Read(ctx).Where("isbn IN ?", append(keys, search.ISBN)))
	}
	if search.Number != 0 {
		ways = append(ways, s.db.Read(ctx).Where("order_id = ?", search.Number))
	}
	for _, way := range ways {
		page, err := s.page(ctx, way, openFirst, number, size)
		if err != nil || len(page.Items) > 0 {
			return page, err
		}
	}
	return s.searchWords(ctx, strings.Fields(words.Fold(search.Words)), number, size)
}

// Scanned returns the listings that have a barcode, which may be the till's own.
func (s *Store) Scanned(ctx context.Context, barcode string) ([]book.ISBN, error) {
	return s.books.Scanned(ctx, barcode)
}

// searchWords finds the lines that have each word in their book or in their order's person.
//
// Looking up the order of every line is slow. So it finds a word, such as a surname, whose orders are few enough for one IN list,
// trying the longest first. It looks for the other words only in the lines that this leaves. If every word is as common as "gmail",
// it reads the lines in turn until the page is full.
func (s *Store) searchWords(ctx context.Context, all []string, number, size int) (Page, error) {
	if len(all) == 0 {
		return Page{Number: number}, nil
	}
	slices.SortStableFunc(all, func(a, b string) int { return cmp.Compare(len(b), len(a)) })
	for i, word := range all {
		var orderIDs []int64
		if err := withWords(s.db.Read(ctx), word).Model(&Order{}).Limit(db.MaxInList).Pluck("id", &orderIDs).Error; err != nil {
			return Page{}, err
		}
		if len(orderIDs) < db.MaxInList {
			some := s.db.Read(ctx).Where("INSTR(reservations.search_key, ?) > 0 OR order_id IN ?", word, orderIDs)
			return s.page(ctx, linesWithWords(some, slices.Delete(all, i, i+1)), openFirst, number, size)
		}
	}
	return s.searchCommonWords(ctx, all, number, size)
}

func (s *Store) searchCommonWords(ctx context.Context, all []string, number, size int) (Page, error) {
	var ids []int64
	skipped := max(0, number-1) * size
	wanted := skipped + size + 1
	for _, part := range [][2]string{{"closed_at IS NULL", "id"}, {"closed_at IS NOT NULL", "id DESC"}} {
		if len(ids) == wanted {
			break
		}
		var found []int64
		query := linesWithWords(s.db.Read(ctx).Table(linesTable).Where(part[0]), all)
		if err := query.Order(part[1]).Limit(wanted-len(ids)).Pluck("id", &found).Error; err != nil {
			return Page{}, err
		}
		ids = append(ids, found...)
	}
	onPage := ids[min(len(ids), skipped):min(len(ids), skipped+size)]
	lines, err := s.linesToShow(ctx, s.db.Read(ctx).Where("id IN ?", onPage).Order(openFirst))
	return Page{Items: lines, Number: number, More: len(ids) == wanted}, err
}

// linesWithWords filters a query of lines to those that have each word in their book or in their order's person.
func linesWithWords(query *gorm.DB, all []string) *gorm.DB {
	const inOrder = "INSTR((SELECT orders.search_key FROM orders WHERE orders.id = reservations.order_id), ?) > 0"
	for _, word := range all {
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
