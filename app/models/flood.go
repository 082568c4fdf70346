package models

import (
	"cmp"
	"context"
	"crypto/rand"
	"maps"
	"math"
	"slices"
	"time"

	"gorm.io/gorm"
)

// Nobody checks a visitor's name or contact, so anybody could take the stock off sale by reserving it. What visitors hold is
// therefore bounded until staff have dealt with it. Copies past a bound are to be confirmed, and stay on sale.

// The most copies that new lines from the site may hold.
const (
	MaxHeldByOrder   = 20
	maxHeldByNetwork = 40
	maxHeldByAll     = 200
)

// heldForVisitors adds up the copies that new lines from the site hold.
func heldForVisitors(db *gorm.DB) (byNetwork map[string]int, byAll int, err error) {
	var lines []Reservation
	err = db.Select("network", "quantity").
		Find(&lines, "hold IN ? AND status = ? AND network <> ''", []Hold{HoldCounted, HoldMissing}, ReservationNew).Error
	byNetwork = map[string]int{}
	for _, r := range lines {
		byNetwork[r.Network] += r.Quantity
		byAll += r.Quantity
	}
	return byNetwork, byAll, err
}

// roomToHold returns how many copies a new order from a network may hold. Staff's orders have no network, and no bound.
func (t *tx) roomToHold(network string) (int, error) {
	if network == "" {
		return math.MaxInt, nil
	}
	byNetwork, byAll, err := heldForVisitors(t.DB)
	return max(0, min(MaxHeldByOrder, maxHeldByNetwork-byNetwork[network], maxHeldByAll-byAll)), err
}

// flooded reports whether one network, or all together, hold as much as they may.
func flooded(db *gorm.DB) (bool, error) {
	byNetwork, byAll, err := heldForVisitors(db)
	for _, copies := range byNetwork {
		if copies >= maxHeldByNetwork {
			return true, err
		}
	}
	return byAll >= maxHeldByAll, err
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

// untouched selects the new lines from the site that no bookseller has moved or written on.
func untouched(db *gorm.DB) *gorm.DB {
	return db.Model(&Reservation{}).Where("status = ? AND network <> ''", ReservationNew).
		Where("NOT EXISTS (SELECT 1 FROM reservation_events WHERE reservation_id = reservations.id AND who <> '' AND what NOT IN ?)",
			[]string{string(actionDismiss), eventUndone})
}

// Senders lists the networks that have untouched lines, those with most first.
func (s *Store) Senders(ctx context.Context) ([]Sender, error) {
	var lines []Reservation
	err := untouched(s.read(ctx)).Select("id", "order_id", "network", "name", "quantity", "hold", "created_at").Order("order_id, id").Find(&lines).Error
	byNetwork := map[string]Sender{}
	for i, r := range lines {
		sender, known := byNetwork[r.Network]
		if !known {
			sender = Sender{Network: r.Network, FirstAt: r.CreatedAt, FirstOrder: r.Number()}
		}
		sender.Lines++
		sender.LastAt = r.CreatedAt
		sender.LastLine = max(sender.LastLine, r.ID)
		if i == 0 || lines[i-1].OrderID != r.OrderID {
			sender.Orders++
		}
		if r.Hold != "" {
			sender.Held += r.Quantity
		}
		if len(sender.Names) < namesOfSender && !slices.Contains(sender.Names, r.Name) {
			sender.Names = append(sender.Names, r.Name)
		}
		byNetwork[r.Network] = sender
	}
	return slices.SortedFunc(maps.Values(byNetwork), func(a, b Sender) int {
		return cmp.Or(b.Lines-a.Lines, cmp.Compare(a.FirstOrder, b.FirstOrder))
	}), err
}

// DismissSenders cancels the untouched lines of some networks, up to the last that staff saw, in one step that can be undone. It sends
// no mail, since the addresses may be strangers'. It returns how many orders the lines were in.
func (s *Store) DismissSenders(ctx context.Context, networks []string, lastLine int64, by string) (moved Moved, orders int, err error) {
	event := ReservationEvent{What: string(actionDismiss), Who: by, Step: rand.Text()}
	dismissed := map[int64]bool{}
	chosen := func(db *gorm.DB, _ time.Time) *gorm.DB {
		return untouched(db).Where("network IN ? AND id <= ?", networks, lastLine)
	}
	err = s.inBatches(ctx, chosen, func(t *tx, lines []Reservation) error {
		for _, r := range lines {
			dismissed[r.Number()] = true
		}
		moved, err = t.moveInStep(lines, event, OrderTerms{})
		return err
	})
	return moved, len(dismissed), err
}
