package orders

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"gorm.io/gorm"

	"shelftalker/internal/db"
	"shelftalker/internal/outbox"
	"shelftalker/internal/payments"
)

// findLines runs a query for lines, and gives each its Order.
func findLines(query *gorm.DB) ([]Line, error) {
	var lines []Line
	if err := query.Find(&lines).Error; err != nil {
		return nil, err
	}
	byID := map[int64]*Order{}
	for ids := range slices.Chunk(orderIDs(lines), db.MaxInList) {
		var orders []*Order
		if err := query.Session(&gorm.Session{NewDB: true}).Find(&orders, "id IN ?", ids).Error; err != nil {
			return nil, err
		}
		ledgers, err := payments.ReadLedgers(query.Session(&gorm.Session{NewDB: true}), ids)
		if err != nil {
			return nil, err
		}
		for _, order := range orders {
			order.Ledger = ledgers[order.ID]
			byID[order.ID] = order
		}
	}
	for i := range lines {
		l := &lines[i]
		l.Order = byID[l.OrderID]
		if l.Order == nil {
			return nil, fmt.Errorf("line %d is in order %d, which is not in the orders table", l.ID, l.OrderID)
		}
	}
	return lines, nil
}

// findLine is findLines for one.
func findLine(query *gorm.DB) (*Line, error) {
	lines, err := findLines(query.Limit(1))
	if err != nil || len(lines) == 0 {
		return nil, db.NotFoundUnless(false, err)
	}
	return &lines[0], nil
}

// wholeOrders gathers lines into their orders. They must be all the lines of those, by order and then oldest first.
func wholeOrders(lines []Line) (orders []*Order) {
	for _, l := range lines {
		if len(l.Order.Lines) == 0 {
			orders = append(orders, l.Order)
		}
		l.Order.Lines = append(l.Order.Lines, l)
	}
	return orders
}

// orders returns whole orders, by their ids or by a query that selects those.
func (t *txn) orders(ids any) ([]*Order, error) {
	lines, err := findLines(t.Where("order_id IN (?)", ids).Order("order_id, id"))
	return wholeOrders(lines), err
}

func (t *txn) order(id int64) (*Order, error) { return onlyOrder(t.orders([]int64{id})) }

// linesToShow is findLines, with the fields that come from books and from the outbox.
func (s *Store) linesToShow(ctx context.Context, query *gorm.DB) ([]Line, error) {
	lines, err := findLines(query)
	if err != nil {
		return nil, err
	}
	books, err := s.books.Find(ctx, ISBNs(lines))
	if err != nil {
		return nil, err
	}
	doubted, err := s.doubtsFor(ctx, lines, books)
	if err != nil {
		return nil, err
	}
	toVisitor := func(m outbox.Message) bool { return !forShop(m) }
	failed, err := outbox.LastFailures(ctx, s.db, linesTable, lineIDs(lines), toVisitor)
	for i := range lines {
		l := &lines[i]
		b := books[l.ISBN]
		l.Title = cmp.Or(l.Title, b.Title) // the book may have been looked up after the line was closed
		l.Of, l.TillID = b.Of, b.TillID
		l.EventNow = cmp.Or(b.Listing.Event, l.Event)
		l.Authors = b.Byline()
		l.Section = b.Section
		l.FreeCopies = b.Count
		l.NoneFree = b.MustBeOrdered()
		l.Doubt = doubted[l.ISBN].Doubt
		l.FailedMail = failed[l.ID]
	}
	return lines, err
}

// Lines returns those of the lines that exist, oldest first.
func (s *Store) Lines(ctx context.Context, ids []int64) ([]Line, error) {
	return s.linesToShow(ctx, s.db.Read(ctx).Where("id IN ?", ids).Order("id"))
}

// LinesInOrders is Lines, each with its whole order.
func (s *Store) LinesInOrders(ctx context.Context, ids []int64) ([]Line, error) {
	lines, err := s.Lines(ctx, ids)
	if err != nil {
		return nil, err
	}
	return lines, s.completeOrders(ctx, lines)
}

// Orders returns the whole orders that have any of the lines, oldest first.
func (s *Store) Orders(ctx context.Context, lineIDs []int64) ([]*Order, error) {
	return s.ordersWith(ctx, "id IN ?", lineIDs)
}

// Order returns the order that has a line.
func (s *Store) Order(ctx context.Context, lineID int64) (*Order, error) {
	return onlyOrder(s.ordersWith(ctx, "id = ?", lineID))
}

// OrderByToken finds an order by its own token, or by that of any of its lines.
func (s *Store) OrderByToken(ctx context.Context, token string) (*Order, error) {
	return onlyOrder(s.ordersWith(ctx, "token = ?", token))
}

// ordersWith returns the whole orders of the lines that meet a condition.
func (s *Store) ordersWith(ctx context.Context, condition string, value any) ([]*Order, error) {
	var ids []int64
	if err := s.db.Read(ctx).Model(&Line{}).Where(condition, value).Pluck("order_id", &ids).Error; err != nil || len(ids) == 0 {
		return nil, err
	}
	return s.ordersToShow(ctx, ids)
}

func (s *Store) ordersToShow(ctx context.Context, ids []int64) ([]*Order, error) {
	lines, err := s.linesToShow(ctx, s.db.Read(ctx).Where("order_id IN ?", ids).Order("order_id, id"))
	return wholeOrders(lines), err
}

func onlyOrder(orders []*Order, err error) (*Order, error) {
	if err != nil || len(orders) == 0 {
		return nil, db.NotFoundUnless(false, err)
	}
	return orders[0], nil
}

// Placed reports whether a token has been used.
func (s *Store) Placed(ctx context.Context, token string) (bool, error) {
	return placed(s.db.Read(ctx), token)
}

func placed(conn *gorm.DB, token string) (bool, error) {
	return db.Found(conn.Select("id").Take(&Line{}, "token = ?", token).Error)
}
