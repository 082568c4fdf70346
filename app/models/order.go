package models

import (
	"cmp"
	"context"
	"slices"

	"shelftalker/app/book"
)

// Order is the reservations that one form made, oldest first. It has at least one line.
type Order []Reservation

// Number identifies the order to staff and to its visitor.
func (o Order) Number() int64 { return o[0].Number() }

// Token is the secret in the address of the order's status page.
func (o Order) Token() string { return o[0].Token }

// Person returns a line that still has the visitor's name and contact, or an erased one if there is none.
func (o Order) Person() *Reservation {
	return &o[max(0, slices.IndexFunc(o, func(r Reservation) bool { return !r.Erased }))]
}

// Open returns the lines that are neither collected nor cancelled.
func (o Order) Open() []Reservation {
	return slices.DeleteFunc(slices.Clone(o), func(r Reservation) bool { return !r.Status.Open() })
}

// reservationIDs lists the lines' ids in order.
func reservationIDs(lines []Reservation) []int64 {
	ids := make([]int64, len(lines))
	for i := range lines {
		ids[i] = lines[i].ID
	}
	return ids
}

// ReservedISBNs lists the lines' books, each once.
func ReservedISBNs(lines []Reservation) []book.ISBN {
	isbns := make([]book.ISBN, len(lines))
	for i := range lines {
		isbns[i] = lines[i].ISBN
	}
	slices.Sort(isbns)
	return slices.Compact(isbns)
}

// Order returns the order that has a line.
func (s *Store) Order(ctx context.Context, lineID int64) (Order, error) {
	orders, err := s.Orders(ctx, []int64{lineID})
	if err := notFoundUnless(len(orders) > 0, err); err != nil {
		return nil, err
	}
	return orders[0], nil
}

// OrderByToken finds an order.
func (s *Store) OrderByToken(ctx context.Context, token string) (Order, error) {
	r, err := s.ReservationByToken(ctx, token)
	if err != nil {
		return nil, err
	}
	return s.Order(ctx, r.ID)
}

// Orders returns the whole orders that have any of the lines, oldest first.
func (s *Store) Orders(ctx context.Context, lineIDs []int64) (orders []Order, err error) {
	var lines []Reservation
	if err := s.read(ctx).Select("id", "order_id").Find(&lines, "id IN ?", lineIDs).Error; err != nil {
		return nil, err
	}
	numbers := make([]int64, len(lines))
	for i := range lines {
		numbers[i] = lines[i].Number()
	}
	if lines, err = s.findReservations(ctx, s.read(ctx).Where("id IN ? OR order_id IN ?", numbers, numbers)); err != nil {
		return nil, err
	}
	slices.SortFunc(lines, func(a, b Reservation) int {
		return cmp.Or(cmp.Compare(a.Number(), b.Number()), cmp.Compare(a.ID, b.ID))
	})
	for i, line := range lines {
		if i == 0 || line.Number() != lines[i-1].Number() {
			orders = append(orders, nil)
		}
		orders[len(orders)-1] = append(orders[len(orders)-1], line)
	}
	return orders, nil
}
