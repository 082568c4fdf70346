package models

import (
	"context"
	"slices"

	"shelftalker/internal/orders"
	"shelftalker/internal/released"
)

// These queries have moved to internal/orders. They stay for programs that were written against a release.

func releasedOrder(order *orders.Order, err error) (Order, error) {
	if err != nil {
		return nil, err
	}
	return released.FromLines(order.Lines), nil
}

func releasedPage(page orders.Page, err error) (Page[Reservation], error) {
	return Page[Reservation]{Items: released.FromLines(page.Items), Number: page.Number, More: page.More}, err
}

func findReservation(order Order, is func(Reservation) bool) *Reservation {
	if at := slices.IndexFunc(order, is); at >= 0 {
		return &order[at]
	}
	return &Reservation{}
}

// Order returns the order that has a line.
//
// Deprecated: this module uses internal/orders.
func (s *Store) Order(ctx context.Context, lineID int64) (Order, error) {
	return releasedOrder(s.orders.Order(ctx, lineID))
}

// OrderByToken finds an order.
//
// Deprecated: this module uses internal/orders.
func (s *Store) OrderByToken(ctx context.Context, token string) (Order, error) {
	return releasedOrder(s.orders.OrderByToken(ctx, token))
}

// Orders returns the whole orders that have any of the lines, oldest first.
//
// Deprecated: this module uses internal/orders.
func (s *Store) Orders(ctx context.Context, lineIDs []int64) (all []Order, err error) {
	found, err := s.orders.Orders(ctx, lineIDs)
	for _, order := range found {
		all = append(all, released.FromLines(order.Lines))
	}
	return all, err
}

// Reservation finds a reservation.
//
// Deprecated: this module uses internal/orders.
func (s *Store) Reservation(ctx context.Context, id int64) (*Reservation, error) {
	order, err := s.Order(ctx, id)
	return findReservation(order, func(r Reservation) bool { return r.ID == id }), err
}

// ReservationByToken finds a reservation.
//
// Deprecated: this module uses internal/orders.
func (s *Store) ReservationByToken(ctx context.Context, token string) (*Reservation, error) {
	order, err := s.OrderByToken(ctx, token)
	return findReservation(order, func(r Reservation) bool { return r.Token == token }), err
}

// ReservationsByID returns those of the lines that exist, oldest first.
//
// Deprecated: this module uses internal/orders.
func (s *Store) ReservationsByID(ctx context.Context, ids []int64) ([]Reservation, error) {
	lines, err := s.orders.Lines(ctx, ids)
	return released.FromLines(lines), err
}

// Reservations lists the reservations with a status.
//
// Deprecated: this module uses internal/orders.
func (s *Store) Reservations(ctx context.Context, status ReservationStatus, number, size int) (Page[Reservation], error) {
	return releasedPage(s.orders.Tab(ctx, string(status), number, size))
}

// MissingReservations lists the open lines whose copies the count no longer includes.
//
// Deprecated: this module uses internal/orders.
func (s *Store) MissingReservations(ctx context.Context, number, size int) (Page[Reservation], error) {
	return releasedPage(s.orders.Tab(ctx, orders.TabMissing, number, size))
}

// SearchReservations lists the lines that match.
//
// Deprecated: this module uses internal/orders.
func (s *Store) SearchReservations(ctx context.Context, search ReservationSearch, number, size int) (Page[Reservation], error) {
	return releasedPage(s.orders.Search(ctx, search, number, size))
}

// PickList returns the oldest lines that staff must look for in the shop.
//
// Deprecated: this module uses internal/orders.
func (s *Store) PickList(ctx context.Context, limit int) (Page[Reservation], error) {
	return releasedPage(s.orders.PickList(ctx, limit))
}

// PutBackList is PickList for the parcels that nobody will collect.
//
// Deprecated: this module uses internal/orders.
func (s *Store) PutBackList(ctx context.Context, limit int) (Page[Reservation], error) {
	return releasedPage(s.orders.PutBackList(ctx, limit))
}

// ToOrderList returns the oldest lines that the shop has yet to order.
//
// Deprecated: this module uses internal/orders.
func (s *Store) ToOrderList(ctx context.Context, limit int) (Page[Reservation], error) {
	return releasedPage(s.orders.ToOrderList(ctx, limit))
}

// DeskCounts counts the open lines.
//
// Deprecated: this module uses internal/orders.
func (s *Store) DeskCounts(ctx context.Context) (DeskCounts, error) {
	c, err := s.orders.Counts(ctx)
	return DeskCounts{New: c.New, Ordered: c.Ordered, Ready: c.Ready, Missing: c.Missing}, err
}

// OrderHistory returns the events of each of an order's lines, oldest first.
//
// Deprecated: this module uses internal/orders.
func (s *Store) OrderHistory(ctx context.Context, order Order) (map[int64][]ReservationEvent, error) {
	return s.orders.History(ctx, &orders.Order{Lines: released.ToLines(order)})
}

// Step returns the lines that moved together.
//
// Deprecated: this module uses internal/orders.
func (s *Store) Step(ctx context.Context, step string) ([]MovedLine, error) {
	lines, err := s.orders.Step(ctx, step)
	moved := make([]MovedLine, len(lines))
	for i, l := range lines {
		moved[i] = MovedLine{Reservation: released.FromLine(l.Line), Event: l.Event}
	}
	return moved, err
}
