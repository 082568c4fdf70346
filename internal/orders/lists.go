package orders

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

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
	TabPaying   = "paying"    // their orders are Tentative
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
		list.Page, err = s.tabByOrder(ctx, list.Tab, number, size)
	} else {
		list.Query = query
		list.Page, list.Scanned, err = s.searchOrScan(ctx, query, number, size)
	}
	if err != nil {
		return list, err
	}
	if err := s.completeOrders(ctx, list.Items); err != nil {
		return list, err
	}
	list.Counts, err = s.Counts(ctx)
	return list, err
}

// ByOrder gathers the list's lines by their orders, in the order of the first line of each.
func (list List) ByOrder() (groups [][]Line) {
	places := map[int64]int{}
	for _, l := range list.Items {
		if _, listed := places[l.OrderID]; !listed {
			places[l.OrderID] = len(groups)
			groups = append(groups, nil)
		}
		groups[places[l.OrderID]] = append(groups[places[l.OrderID]], l)
	}
	return groups
}

// completeOrders gives the Order of each line all its lines.
func (s *Store) completeOrders(ctx context.Context, lines []Line) error {
	if len(lines) == 0 {
		return nil
	}
	var all []Line
	err := s.db.Read(ctx).Order("id").Find(&all, "order_id IN ?", orderIDs(lines)).Error
	byID := map[int64]*Order{}
	for _, l := range lines {
		byID[l.OrderID] = l.Order
	}
	for _, l := range all {
		l.Order = byID[l.OrderID]
		l.Order.Lines = append(l.Order.Lines, l)
	}
	return err
}

// tabByOrder is Tab, except that a page of open lines has size orders, so that none is cut in two.
func (s *Store) tabByOrder(ctx context.Context, tab string, number, size int) (Page, error) {
	where := s.db.Read(ctx).Where("status = ? AND off_desk = FALSE", tab)
	if tab == TabPaying {
		where = s.db.Read(ctx).Where(beingPaid)
	} else if !Status(tab).Open() {
		return s.Tab(ctx, tab, number, size)
	}
	where = where.Session(&gorm.Session{})
	ids, err := db.Paginate[int64](where.Table(linesTable).Distinct("order_id").Order("order_id"), number, size)
	if err != nil {
		return Page{}, err
	}
	lines, err := s.linesToShow(ctx, where.Where("order_id IN ?", ids.Items).Order("order_id, id"))
	return Page{Items: lines, Number: number, More: ids.More}, err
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

// needsFollowUp selects the lines whose visitors must be told something or have asked to withdraw, those that were ordered for nothing,
// and those that are Overdue. It takes the time.
const needsFollowUp = "must_tell = TRUE OR withdrawing = TRUE OR hold = '" + string(holdUnwanted) + "' OR " + paidAndOverdue

const (
	paidAndOverdue = "ends_at <= ? AND paid = TRUE AND seat = FALSE"
	beingPaid      = "status = 'new' AND off_desk = TRUE AND tentative = TRUE"
)

// Overdue reports whether the line would have lapsed, had it not been paid for.
func (l *Line) Overdue(now time.Time) bool {
	return l.Paid && !l.Seat && l.EndsAt != nil && !l.EndsAt.After(now)
}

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
		return s.page(ctx, query.Where(needsFollowUp, s.db.Now()), "id", number, size)
	case Status(tab).Open():
		return s.page(ctx, query.Where("status = ?", tab), "id", number, size)
	}
	return s.page(ctx, query.Where("status = ?", tab), "closed_at DESC, id DESC", number, size)
}

// ToOrderList returns the oldest lines that the shop has yet to order.
func (s *Store) ToOrderList(ctx context.Context, limit int) (Page, error) {
	return s.page(ctx, s.db.Read(ctx).Where("status = ? AND kind = ? AND hold <> ? AND tentative = FALSE", StatusNew, ToOrder, HoldCounted), "id", 1, limit)
}

// PickList returns the oldest lines that staff must look for in the shop, in the order of a walk along the shelves.
func (s *Store) PickList(ctx context.Context, limit int) (Page, error) {
	var toFetch, arrived []int64
	ids := s.db.Read(ctx).Model(&Line{}).Order("id").Limit(limit + 1).Session(&gorm.Session{})
	err := db.FirstError(
		ids.Where("status = ? AND (kind <> ? AND release_day = '' OR hold <> '') AND tentative = FALSE AND seat = FALSE", StatusNew, ToOrder).Pluck("id", &toFetch),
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
		if l.Tentative {
			continue
		}
		if l.claim() == onOrder {
			return &oldestFirst[i]
		}
		if next == nil && l.Status == StatusNew && l.Hold != HoldCounted {
			next = &oldestFirst[i]
		}
	}
	return next
}
