package orders

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"time"

	"shelftalker/app/book"

	"gorm.io/gorm"
)

// Nobody checks a visitor's name or contact, so anybody could take the stock off sale by reserving it. What visitors hold is
// therefore bounded until staff have dealt with it. Copies past a bound are to be confirmed, and stay on sale.

// The most copies that new lines from the site may hold.
const (
	maxHeldByOrder   = 20
	maxHeldByNetwork = 40
	maxHeldByAll     = 200
)

// heldForVisitors adds up the copies that new lines from the site hold.
func heldForVisitors(conn *gorm.DB) (byNetwork map[string]int, byAll int, err error) {
	return newCopies(conn.Where("hold IN ? AND kind <> ?", []Hold{HoldCounted, HoldMissing}, ToOrder))
}

// preorderedByVisitors is heldForVisitors for pre-orders, which will hold the copies that arrive. Only each network's are bounded,
// since a launch may well have more than maxHeldByAll.
func preorderedByVisitors(conn *gorm.DB) (byNetwork map[string]int, err error) {
	byNetwork, _, err = newCopies(conn.Where("preorder = TRUE AND kind = ?", ToOrder))
	return byNetwork, err
}

func newCopies(query *gorm.DB) (byNetwork map[string]int, byAll int, err error) {
	var rows []struct {
		Network  string
		Quantity int
	}
	err = query.Model(&Line{}).Select("network", "quantity").Joins("JOIN orders ON orders.id = order_id").
		Where("status = ? AND network <> ''", StatusNew).Scan(&rows).Error
	byNetwork = map[string]int{}
	for _, row := range rows {
		byNetwork[row.Network] += row.Quantity
		byAll += row.Quantity
	}
	return byNetwork, byAll, err
}

// roomToHold returns how many copies a new order from a network may hold. Staff's orders have no network, and no bound.
func (t *txn) roomToHold(network string) (int, error) {
	if network == "" {
		return math.MaxInt, nil
	}
	byNetwork, byAll, err := heldForVisitors(t.DB)
	return max(0, min(maxHeldByOrder, maxHeldByNetwork-byNetwork[network], maxHeldByAll-byAll)), err
}

// roomToPreorder is roomToHold for pre-orders.
func (t *txn) roomToPreorder(network string, books map[book.ISBN]Book) (int, error) {
	anyPreorder := slices.ContainsFunc(slices.Collect(maps.Values(books)), func(b Book) bool { return b.Stock == book.Preorder })
	if network == "" || !anyPreorder {
		return math.MaxInt, nil
	}
	byNetwork, err := preorderedByVisitors(t.DB)
	return max(0, maxHeldByNetwork-byNetwork[network]), err
}

// flooded reports whether one network, or all together, hold as much as they may.
func flooded(conn *gorm.DB) (bool, error) {
	held, byAll, heldErr := heldForVisitors(conn)
	preordered, err := preorderedByVisitors(conn)
	all := slices.AppendSeq(slices.Collect(maps.Values(held)), maps.Values(preordered))
	return byAll >= maxHeldByAll || slices.Max(append(all, 0)) >= maxHeldByNetwork, cmp.Or(heldErr, err)
}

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

// untouched selects the new lines that no bookseller has moved or written on.
func untouched(conn *gorm.DB) *gorm.DB {
	const touched = "EXISTS (SELECT 1 FROM reservation_events WHERE reservation_id = reservations.id AND who <> '' AND what NOT IN ?)"
	return conn.Model(&Line{}).Where("status = ? AND NOT "+touched, StatusNew, []string{string(actionDismiss), eventUndone})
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
