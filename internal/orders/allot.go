package orders

import (
	"math"
	"slices"
	"time"

	"shelftalker/app/book"
)

// The till, the supplier or staff give a book's count, and know nothing of orders. What can be promised, and what pages show,
// is the count less its Claims. Those are computed anew, and never adjusted, whenever a line moves or a count changes.

// Count is the shop's own stock of a book, before anything is held.
type Count struct {
	Stock  book.Availability
	Copies int       // 0 while in stock means that they are not counted
	At     time.Time // when they were counted
	// Special copies are used or signed, and so are not what anybody is waiting for who has ordered a new one.
	Special bool
}

// Claims are the copies that a Count includes, but that cannot be promised.
type Claims struct {
	Held      int // for open lines
	Collected int // since the count was taken
	// Preordered is the number of pre-ordered copies, which a cap limits. They need not be in the count.
	Preordered int
}

// Hold says where a line's copies are, as far as its book's count goes.
type Hold string

// The holds. The zero value means that the count is not known to include the line's copies, as for a book that is on order.
const (
	HoldCounted Hold = "counted" // the count includes the copies, and they are held
	HoldPartial Hold = "partial" // the line was ordered, and the count has only some of its copies
	HoldMissing Hold = "missing" // the count included them and no longer does, so the till may have sold them

	// These are for closed lines.
	holdPutBack  Hold = "put_back" // the copies are free, but still lie among the parcels
	holdUnwanted Hold = "unwanted" // the copies were ordered, and the line was cancelled before they came
	holdTaken    Hold = "taken"    // they were collected, and any count from before that includes them
)

// claim is how strong a line's claim on the count is.
type claim int

// The claims, strongest first.
const (
	collected      claim = iota
	readyFromShelf       // put aside, so the least likely to have been sold
	readyCounted         // put aside too, and a copy of the count was free for it
	paidOnShelf          // paid for, and not yet fetched
	heldOnShelf          // promised, and not yet fetched
	readyUncounted       // it came from the wholesaler, and the till may never count it
	onOrder              // a free copy may be the one that has arrived for it
	noClaim
)

func (l *Line) claim() claim {
	switch {
	case l.Hold == holdTaken:
		return collected
	case l.Status == StatusOrdered, l.Status == StatusNew && l.Kind == ToOrder && l.Preorder:
		return onOrder
	case l.Status == StatusReady && l.Kind == FromShelf:
		return readyFromShelf
	case l.Status == StatusReady && (l.Hold == HoldCounted || l.Hold == HoldMissing):
		return readyCounted
	case l.Status == StatusReady:
		return readyUncounted
	case l.Status == StatusNew && l.Hold != "" && l.Paid:
		return paidOnShelf
	case l.Status == StatusNew && l.Hold != "":
		return heldOnShelf
	}
	return noClaim
}

// allot shares a book's count among its lines, which are oldest first. It returns the claims on the count, and by line the holds
// that have changed. fell means that the count is lower than the one before.
//
// The strongest claims are served first, and among equals the oldest. Say that the count is 2, that one copy has been collected
// since, and that Ann and then Bob each hold one. One copy is left, so Ann keeps hers and Bob's is missing. Both still count as
// held, which makes 3 claims on 2 copies, and the book shows as sold out. allot_test.go has more worked cases.
func allot(count Count, fell bool, lines []Line) (Claims, map[int64]Hold) {
	if count.Stock == book.Unknown {
		return Claims{}, nil
	}
	total := count.Copies
	if count.Stock == book.InStock && count.Copies == 0 {
		total = math.MaxInt // not counted, so nothing shows that a copy is missing
	}
	lines = slices.Clone(lines)
	slices.SortStableFunc(lines, func(a, b Line) int { return int(a.claim() - b.claim()) })

	var claims Claims
	covered := 0 // of the promised copies, those that the count has
	changed := map[int64]Hold{}
	for _, l := range lines {
		hold := l.Hold
		switch l.claim() {
		case collected:
			if !l.ClosedAt.Before(count.At) {
				claims.Collected += l.Quantity
			}
		case readyFromShelf, readyCounted, paidOnShelf, heldOnShelf: // promised from the count, and so held even if it lacks them
			hold = l.holdGiven(total-claims.Collected-covered, fell)
			claims.Held += l.Quantity
			if hold == HoldCounted {
				covered += l.Quantity
			}
		case readyUncounted, onOrder: // these hold only what is left over
			free := max(0, total-claims.Collected-claims.Held)
			if l.claim() == onOrder && count.Copies == 0 { // "in stock" without a count does not show that its copy has come
				free = 0
			}
			if count.Special && !l.Traits.Special() {
				free = 0
			}
			hold = l.holdGiven(free, fell)
			claims.Held += min(free, l.Quantity)
		}
		if hold != l.Hold {
			changed[l.ID] = hold
		}
	}
	if count.Stock != book.InStock {
		return Claims{}, changed
	}
	return claims, changed
}

// holdGiven returns the hold of a line for which some copies are free.
//
// HoldMissing sends staff to look for a copy, so it is only for one that may really be gone. Say that Cy's ordered copy has come,
// and the count is 1. If the count falls to 0, his copy is missing. If instead an undo gives that copy back to Ann, who had it
// first, nothing is missing: Cy is simply waiting again.
func (l *Line) holdGiven(free int, fell bool) Hold {
	hadCopies := l.Hold == HoldCounted
	switch {
	case free >= l.Quantity:
		return HoldCounted
	case l.Hold == HoldMissing, hadCopies && fell, hadCopies && l.Kind == FromShelf:
		return HoldMissing
	case free > 0 && l.Kind != FromShelf:
		return HoldPartial
	}
	return ""
}
