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

// Page is one page of a list of lines.
type Page = db.Page[Line]

// The desk's tabs that are not statuses.
const (
	TabMissing  = "missing"   // the count no longer includes their copies
	TabFollowUp = "follow_up" // somebody must be told something, or a book was ordered for nothing
)

// List is a page of the desk: a tab, or else what a search found.
type List struct {
	Page
	Tab     string // a Status, or one of the constants above
	Query   string
	Scanned book.ISBN // the listing, if the query is a barcode
	Counts  Counts
}

// List returns what query finds or, if that is empty, the lines of a tab.
func (s *Store) List(ctx context.Context, tab, query string, number, size int) (list List, err error) {
	if query == "" {
		list.Tab = cmp.Or(tab, string(StatusNew))
		list.Page, err = s.Tab(ctx, list.Tab, number, size)
	} else {
		list.Query = query
		list.Page, list.Scanned, err = s.searchOrScan(ctx, query, number, size)
	}
	if err != nil {
		return list, err
	}
	list.Counts, err = s.Counts(ctx)
	return list, err
}

// searchOrScan takes the query for a till's own barcode only if it finds nothing else, since that may look like anything.
func (s *Store) searchOrScan(ctx context.Context, query string, number, size int) (page Page, scanned book.ISBN, err error) {
	search := ParseSearch(query)
	page, err = s.Search(ctx, search, number, size)
	if err != nil || search.ISBN != "" || len(page.Items) > 0 {
		return page, search.ISBN, err
	}
	keys, err := s.Scanned(ctx, query)
	if err != nil || len(keys) == 0 {
		return page, "", err
	}
	page, err = s.page(ctx, s.db.Read(ctx).Where("isbn IN ?", keys), openFirst, number, size)
	return page, keys[0], err
}

// needsFollowUp selects the lines whose visitors must be told something, and those that were ordered for nothing.
const needsFollowUp = "must_tell = TRUE OR hold = '" + string(holdUnwanted) + "'"

// page finds the page's ids first. Those come from an index alone, which is several times quicker than reading
// every row that is passed over.
func (s *Store) page(ctx context.Context, where *gorm.DB, order string, number, size int) (Page, error) {
	ids, err := db.Paginate[int64](where.Table(linesTable).Select("id").Order(order), number, size)
	if err != nil {
		return Page{}, err
	}
	lines, err := s.linesToShow(ctx, s.db.Read(ctx).Where("id IN ?", ids.Items).Order(order))
	return Page{Items: lines, Number: number, More: ids.More}, err
}

// Tab lists the lines of a tab, oldest first. Closed lines are listed by the latest to close.
func (s *Store) Tab(ctx context.Context, tab string, number, size int) (Page, error) {
	query := s.db.Read(ctx)
	switch {
	case tab == TabMissing:
		return s.page(ctx, query.Where("hold = ?", HoldMissing), "id", number, size)
	case tab == TabFollowUp:
		return s.page(ctx, query.Where(needsFollowUp), "id", number, size)
	case Status(tab).Open():
		return s.page(ctx, query.Where("status = ?", tab), "id", number, size)
	}
	return s.page(ctx, query.Where("status = ?", tab), "closed_at DESC, id DESC", number, size)
}

// ToOrderList returns the oldest lines that the shop has yet to order.
func (s *Store) ToOrderList(ctx context.Context, limit int) (Page, error) {
	return s.page(ctx, s.db.Read(ctx).Where("status = ? AND kind = ? AND hold <> ?", StatusNew, ToOrder, HoldCounted), "id", 1, limit)
}

// PickList returns the oldest lines that staff must look for in the shop, in the order of a walk along the shelves.
func (s *Store) PickList(ctx context.Context, limit int) (Page, error) {
	var toFetch, arrived []int64
	ids := s.db.Read(ctx).Model(&Line{}).Order("id").Limit(limit + 1).Session(&gorm.Session{})
	err := db.FirstError(
		ids.Where("status = ? AND (kind <> ? AND release_day = '' OR hold <> '')", StatusNew, ToOrder).Pluck("id", &toFetch),
		ids.Where("status = ? AND hold <> ''", StatusOrdered).Pluck("id", &arrived),
	)
	if err != nil {
		return Page{}, err
	}
	page, err := s.page(ctx, s.db.Read(ctx).Where("id IN ?", append(toFetch, arrived...)), "id", 1, limit)
	sortByShelf(page.Items)
	return page, err
}

// PutBackList is PickList for the parcels that nobody will collect.
func (s *Store) PutBackList(ctx context.Context, limit int) (Page, error) {
	page, err := s.page(ctx, s.db.Read(ctx).Where("hold = ?", holdPutBack), "id", 1, limit)
	sortByShelf(page.Items)
	return page, err
}

// sortByShelf sorts by section, and then by the first author's surname.
func sortByShelf(lines []Line) {
	places := make(map[int64]string, len(lines))
	for _, l := range lines {
		author, _, _ := strings.Cut(l.Authors, ",")
		author = words.Fold(author)
		surname := author[strings.LastIndexByte(author, ' ')+1:]
		places[l.ID] = words.Fold(l.Section) + "\n" + surname + "\n" + words.Fold(l.Title)
	}
	slices.SortStableFunc(lines, func(a, b Line) int { return strings.Compare(places[a.ID], places[b.ID]) })
}

// NextInLine returns, of one book's lines, the one that a copy which has just arrived is for; nil if nobody waits. It prefers a line
// that was ordered, and then one whose copy has gone missing or is still to be ordered.
func NextInLine(oldestFirst []Line) (next *Line) {
	for i, l := range oldestFirst {
		if l.claim() == onOrder {
			return &oldestFirst[i]
		}
		if next == nil && l.Status == StatusNew && l.Hold != HoldCounted {
			next = &oldestFirst[i]
		}
	}
	return next
}
