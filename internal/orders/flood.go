package orders

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"gorm.io/gorm"
)

// This file lets staff clear the orders that somebody has made up. room.go bounds what those can hold meanwhile.

// Sender is the new lines from one network that staff have not touched.
type Sender struct {
	Network              string
	Orders, Lines, Held  int
	Names                []string // the first few
	FirstAt, LastAt      time.Time
	FirstOrder, LastLine int64
}

// namesOfSender is enough to tell made-up people from a regular customer.
const namesOfSender = 3

// untouched selects the new lines that no bookseller has moved or written on, and whose orders nobody has paid for.
func untouched(conn *gorm.DB) *gorm.DB {
	const touched = "EXISTS (SELECT 1 FROM reservation_events WHERE reservation_id = reservations.id AND who <> '' AND what NOT IN ?)"
	return conn.Model(&Line{}).Where("sold = FALSE AND (payment_id = 0 OR tentative = TRUE)").
		Where("status = ? AND NOT "+touched, StatusNew, []string{string(actionDismiss), eventUndone})
}

// Senders lists the networks that have untouched lines, those with most first.
func (s *Store) Senders(ctx context.Context) ([]Sender, error) {
	fromSite := untouched(s.db.Read(ctx)).Where("order_id IN (SELECT id FROM orders WHERE network <> '')")
	lines, err := findLines(fromSite.Select("id", "order_id", "quantity", "hold").Order("order_id, id"))
	byNetwork := map[string]Sender{}
	for _, order := range wholeOrders(lines) {
		sender, known := byNetwork[order.Network]
		if !known {
			sender = Sender{Network: order.Network, FirstAt: order.CreatedAt, FirstOrder: order.ID}
		}
		sender.add(order)
		byNetwork[order.Network] = sender
	}
	return slices.SortedFunc(maps.Values(byNetwork), func(a, b Sender) int {
		return cmp.Or(b.Lines-a.Lines, cmp.Compare(a.FirstOrder, b.FirstOrder))
	}), err
}

func (s *Sender) add(order *Order) {
	s.Orders++
	s.LastAt = order.CreatedAt
	if len(s.Names) < namesOfSender && !slices.Contains(s.Names, order.Name) {
		s.Names = append(s.Names, order.Name)
	}
	for _, l := range order.Lines {
		s.Lines++
		s.LastLine = max(s.LastLine, l.ID)
		if l.Hold != "" {
			s.Held += l.Quantity
		}
	}
}

// dismissSenders cancels the untouched lines of some networks, up to the last that staff saw, in one step that can be undone. It sends
// no mail, since the addresses may be strangers'. It returns how many orders the lines were in.
func (s *Store) dismissSenders(ctx context.Context, networks []string, lastLine int64, by string) (moved Moved, orders int, err error) {
	step := newStep(actionDismiss, by)
	dismissed := map[int64]bool{}
	chosen := func(conn *gorm.DB, _ time.Time) *gorm.DB {
		return untouched(conn).Where("id <= ? AND order_id IN (SELECT id FROM orders WHERE network IN ? AND network <> '')", lastLine, networks)
	}
	err = s.inBatches(ctx, Terms{}, chosen, func(t *txn, lines []Line) error {
		for _, l := range lines {
			dismissed[l.OrderID] = true
		}
		moved, err = t.move(lines, step)
		return err
	})
	return moved, len(dismissed), err
}
