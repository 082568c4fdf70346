package models

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/app/words"
)

// findReservations runs a query, and adds what the lines need in order to be shown.
func (s *Store) findReservations(ctx context.Context, query *gorm.DB) (lines []Reservation, err error) {
	if err := query.Find(&lines).Error; err != nil {
		return nil, err
	}
	return lines, s.describe(ctx, lines)
}

// ReservationsByID returns those of the lines that exist, oldest first.
func (s *Store) ReservationsByID(ctx context.Context, ids []int64) ([]Reservation, error) {
	return s.findReservations(ctx, s.read(ctx).Where("id IN ?", ids).Order("id"))
}

// pageOfReservations finds the page's ids first. Those come from an index alone, which is several times quicker than reading
// every row that is passed over.
func (s *Store) pageOfReservations(ctx context.Context, where *gorm.DB, order string, number, size int) (Page[Reservation], error) {
	ids, err := paginate[int64](where.Table("reservations").Select("id").Order(order), number, size)
	if err != nil {
		return Page[Reservation]{}, err
	}
	lines, err := s.findReservations(ctx, s.read(ctx).Where("id IN ?", ids.Items).Order(order))
	return Page[Reservation]{lines, number, ids.More}, err
}

// describe sets the fields that come from other tables, and the title of a book that was looked up after it was reserved.
func (s *Store) describe(ctx context.Context, lines []Reservation) error {
	books, err := s.Books(ctx, ReservedISBNs(lines))
	if err != nil {
		return err
	}
	for i := range lines {
		if b := books[lines[i].ISBN]; b != nil {
			c := b.Copy()
			r := &lines[i]
			r.Title, r.Authors, r.Section, r.FreeCopies = cmp.Or(r.Title, c.Title), c.Byline(), c.Section, c.Count
		}
	}
	return s.loadFailedMail(ctx, lines)
}

// Reservations lists the reservations with a status: open ones oldest first, closed ones by the latest to close.
func (s *Store) Reservations(ctx context.Context, status ReservationStatus, number, size int) (Page[Reservation], error) {
	order := "closed_at DESC, id DESC"
	if status.Open() {
		order = "id"
	}
	return s.pageOfReservations(ctx, s.read(ctx).Where("status = ?", status), order, number, size)
}

// MissingReservations lists the open lines whose copies the count no longer includes, oldest first.
func (s *Store) MissingReservations(ctx context.Context, number, size int) (Page[Reservation], error) {
	return s.pageOfReservations(ctx, s.read(ctx).Where("hold = ?", HoldMissing), "id", number, size)
}

// FollowUps lists, oldest first, the lines whose visitors must be told something, and those that were ordered for nothing.
func (s *Store) FollowUps(ctx context.Context, number, size int) (Page[Reservation], error) {
	return s.pageOfReservations(ctx, s.read(ctx).Where(needsFollowUp, holdUnwanted), "id", number, size)
}

const needsFollowUp = "must_tell = TRUE OR hold = ?"

// ReservationSearch is the ways in which a search can be meant. The first of them that finds something counts.
type ReservationSearch struct {
	ISBN   book.ISBN
	Number int64  // of an order
	Words  string // parts of a name, a contact or a title
}

// SearchReservations lists the open lines that match, oldest first, and then the closed ones, newest first.
func (s *Store) SearchReservations(ctx context.Context, search ReservationSearch, number, size int) (Page[Reservation], error) {
	const openFirst = "closed_at IS NOT NULL, CASE WHEN closed_at IS NULL THEN id ELSE -id END"
	if search.ISBN != "" {
		page, err := s.pageOfReservations(ctx, s.read(ctx).Where("isbn = ?", search.ISBN), openFirst, number, size)
		if err != nil || len(page.Items) > 0 {
			return page, err
		}
	}
	if n := search.Number; n != 0 {
		page, err := s.pageOfReservations(ctx, s.read(ctx).Where("order_id = ? OR id = ? AND order_id = 0", n, n), openFirst, number, size)
		if err != nil || len(page.Items) > 0 {
			return page, err
		}
	}
	if words.Fold(search.Words) == "" {
		return Page[Reservation]{Number: number}, nil
	}
	return s.pageOfReservations(ctx, whereSearchKey(s.read(ctx), search.Words), openFirst, number, size)
}

// whereSearchKey is whereWords for the column search_key. INSTR takes half as long as LIKE.
func whereSearchKey(query *gorm.DB, text string) *gorm.DB {
	for word := range strings.FieldsSeq(words.Fold(text)) {
		query = query.Where("INSTR(search_key, ?) > 0", word)
	}
	return query
}

// DeskCounts is how many lines wait at each stage.
type DeskCounts struct{ New, Ordered, Ready, Missing, FollowUp int64 }

// DeskCounts counts the open lines.
func (s *Store) DeskCounts(ctx context.Context) (c DeskCounts, err error) {
	lines := s.read(ctx).Model(&Reservation{}).Session(&gorm.Session{})
	err = firstError(
		lines.Where("status = ?", ReservationNew).Count(&c.New), lines.Where("status = ?", ReservationOrdered).Count(&c.Ordered),
		lines.Where("status = ?", ReservationReady).Count(&c.Ready), lines.Where("hold = ?", HoldMissing).Count(&c.Missing),
		lines.Where(needsFollowUp, holdUnwanted).Count(&c.FollowUp),
	)
	return c, err
}

// PickList returns the oldest lines that staff must look for in the shop, in the order of a walk along the shelves.
func (s *Store) PickList(ctx context.Context, limit int) (Page[Reservation], error) {
	var toFetch, arrived []int64
	ids := s.read(ctx).Model(&Reservation{}).Order("id").Limit(limit + 1).Session(&gorm.Session{})
	err := firstError(
		ids.Where("status = ? AND kind <> ?", ReservationNew, ToOrder).Pluck("id", &toFetch),
		ids.Where("status = ? AND hold <> ''", ReservationOrdered).Pluck("id", &arrived),
	)
	if err != nil {
		return Page[Reservation]{}, err
	}
	page, err := s.pageOfReservations(ctx, s.read(ctx).Where("id IN ?", append(toFetch, arrived...)), "id", 1, limit)
	sortByShelf(page.Items)
	return page, err
}

// PutBackList is PickList for the parcels that nobody will collect.
func (s *Store) PutBackList(ctx context.Context, limit int) (Page[Reservation], error) {
	page, err := s.pageOfReservations(ctx, s.read(ctx).Where("hold = ?", holdPutBack), "id", 1, limit)
	sortByShelf(page.Items)
	return page, err
}

// sortByShelf sorts by section, and then by the first author's surname.
func sortByShelf(lines []Reservation) {
	places := make(map[int64]string, len(lines))
	for _, r := range lines {
		author, _, _ := strings.Cut(r.Authors, ",")
		author = words.Fold(author)
		places[r.ID] = strings.Join([]string{words.Fold(r.Section), author[strings.LastIndexByte(author, ' ')+1:], words.Fold(r.Title)}, "\n")
	}
	slices.SortStableFunc(lines, func(a, b Reservation) int { return strings.Compare(places[a.ID], places[b.ID]) })
}

// ToOrderList returns the oldest lines that the shop has yet to order.
func (s *Store) ToOrderList(ctx context.Context, limit int) (Page[Reservation], error) {
	return s.pageOfReservations(ctx, s.read(ctx).Where("status = ? AND kind = ?", ReservationNew, ToOrder), "id", 1, limit)
}
