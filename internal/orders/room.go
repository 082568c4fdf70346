package orders

import (
	"maps"
	"math"
	"slices"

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

	// Tentative lines have bounds of their own. They last only minutes, and lines that are paid for count against none.
	maxPayingByNetwork = 100
	maxPayingByAll     = 500

	// One network's unpaid seats at one event are also bounded by a third of them, since they are held until the day. A family fits in any case.
	seatsForAFamily = 6
)

// holding is a way in which a line takes copies off sale. Each is bounded by itself.
type holding int

const (
	holdingShelf holding = iota
	holdingPreorder
	holdingSeats
	holdingWhilePaying
)

// bounds has, for each way of holding, the most for one order, for one network and for all. A launch, or a hall, may well be larger than
// maxHeldByAll.
var bounds = map[holding]struct{ order, network, all int }{
	holdingShelf:       {maxHeldByOrder, maxHeldByNetwork, maxHeldByAll},
	holdingPreorder:    {math.MaxInt, maxHeldByNetwork, math.MaxInt},
	holdingSeats:       {maxHeldByOrder, maxHeldByNetwork, math.MaxInt},
	holdingWhilePaying: {math.MaxInt, maxPayingByNetwork, maxPayingByAll},
}

// heldLine is a new line from the site that holds copies.
type heldLine struct {
	ISBN            book.ISBN
	Network         string
	Quantity        int
	Kind            Kind
	Seat, Tentative bool
}

func heldForVisitors(conn *gorm.DB) (lines []heldLine, err error) {
	err = conn.Model(&Line{}).Select("isbn", "network", "quantity", "kind", "seat", "tentative").Joins("JOIN orders ON orders.id = order_id").
		Where("status = ? AND network <> '' AND paid = FALSE", StatusNew).
		Where("hold IN ? AND kind <> ? OR preorder = TRUE AND kind = ?", []Hold{HoldCounted, HoldMissing}, ToOrder, ToOrder).Scan(&lines).Error
	return lines, err
}

// addUp returns the copies that some lines hold, by way and by network.
func addUp(lines []heldLine) map[holding]map[string]int {
	held := map[holding]map[string]int{}
	for way := range bounds {
		held[way] = map[string]int{}
	}
	for _, l := range lines {
		held[holdingOf(l.Tentative, l.Seat, l.Kind == ToOrder)][l.Network] += l.Quantity
	}
	return held
}

func holdingOf(paying, seat, preorder bool) holding {
	switch {
	case paying:
		return holdingWhilePaying
	case seat:
		return holdingSeats
	case preorder:
		return holdingPreorder
	}
	return holdingShelf
}

// room is how many more copies an order may hold.
type room struct {
	left      map[holding]int
	seatsHeld map[book.ISBN]int // by the order's network, at each event
}

// roomBeside returns the room of a new order from a network, beside what is held already.
func roomBeside(lines []heldLine, network string) *room {
	r := &room{left: map[holding]int{}, seatsHeld: map[book.ISBN]int{}}
	held := addUp(lines)
	for way, most := range bounds {
		r.left[way] = max(0, min(most.order, most.network-held[way][network], most.all-sum(held[way])))
	}
	for _, l := range lines {
		if l.Seat && l.Network == network {
			r.seatsHeld[l.ISBN] += l.Quantity
		}
	}
	return r
}

// roomFor returns that of a new order. Staff's orders have no network, and no bound.
func (t *txn) roomFor(network string) (*room, error) {
	if network == "" {
		return nil, nil
	}
	lines, err := heldForVisitors(t.DB)
	return roomBeside(lines, network), err
}

// fit leaves to be confirmed whatever a promise of a book has no room for, and takes the rest out of the room. A nil room has no bound.
func (r *room) fit(promise Promise, b Book, paying bool) Promise {
	if r == nil {
		return promise
	}
	way := holdingOf(paying, b.Listing.IsSeats(), b.Stock == book.Preorder)
	left := r.left[way]
	if way == holdingSeats {
		left = min(left, max(0, max(seatsForAFamily, b.Shelf.Copies/3)-r.seatsHeld[b.ISBN]))
	}
	holds := &promise.Shelf
	if b.Stock == book.Preorder {
		holds = &promise.Order
	}
	over := max(0, *holds-left)
	*holds -= over
	promise.Confirm += over
	r.left[way] -= *holds
	return promise
}

func sum(byNetwork map[string]int) (all int) {
	for _, copies := range byNetwork {
		all += copies
	}
	return all
}

// flooded reports whether one network, or all together, hold as much as they may.
func flooded(conn *gorm.DB) (bool, error) {
	lines, err := heldForVisitors(conn)
	held := addUp(lines)
	for way, most := range bounds {
		byNetwork := slices.Collect(maps.Values(held[way]))
		if sum(held[way]) >= most.all || slices.Max(append(byNetwork, 0)) >= most.network {
			return true, err
		}
	}
	return false, err
}
