package models

import (
	"math"
	"slices"

	"shelftalker/app/book"
)

// allotCopies shares a book's count among its lines, which are oldest first, and flags the held ones that it does not cover.
// With a count of 2, one copy collected since and two lines on hold, the older line keeps its copy and the newer is flagged.
func (t *tx) allotCopies(b *Book, lines []Reservation, before shelf) error {
	s := b.shelf()
	b.Held, b.Collected = 0, 0
	if s.stock == book.Unknown {
		return nil
	}
	total := s.count
	if s.stock == book.InStock && s.count == 0 {
		total = math.MaxInt // not counted, so nothing shows that a copy is missing
	}
	fell := s.count < before.count
	covered := 0 // of the held copies, those that the count has
	slices.SortStableFunc(lines, func(a, b Reservation) int { return a.claim() - b.claim() })
	for _, r := range lines {
		hold := r.Hold
		free := max(0, total-b.Collected-b.Held)
		switch claim := r.claim(); {
		case claim == collected && !r.ClosedAt.Before(s.countedAt):
			b.Collected += r.Quantity
		case claim > collected && claim <= heldOnShelf:
			hold = r.holdOf(total-b.Collected-covered, fell)
			b.Held += r.Quantity
			if hold == HoldCounted {
				covered += r.Quantity
			}
		case claim == readyUncounted, claim == onOrder && s.count > 0:
			hold = r.holdOf(free, fell)
			b.Held += min(free, r.Quantity)
		case claim == onOrder: // "in stock" without a count does not show that its copy has come
			hold = r.holdOf(0, fell)
		}
		if err := t.setHold(&r, hold); err != nil {
			return err
		}
	}
	if s.stock != book.InStock {
		b.Held, b.Collected = 0, 0
	}
	return nil
}

// holdOf returns the hold of a line for which free copies are left. A line that had copies and has lost them is flagged if they were
// promised from the shelf, or if the count has just fallen. An ordered line that only gives way to a stronger claim is not.
func (r *Reservation) holdOf(free int, fell bool) Hold {
	switch held := r.storedHold(); {
	case free >= r.Quantity:
		return HoldCounted
	case held == HoldMissing, held == HoldCounted && (fell || r.Kind == FromShelf):
		return HoldMissing
	case free > 0 && r.Kind != FromShelf:
		return HoldPartial
	}
	return ""
}

// The claims that a line may have on the count, strongest first.
const (
	collected      = iota
	readyFromShelf // put aside, so the least likely to have been sold
	readyCounted   // put aside too, and a copy of the count was free for it
	heldOnShelf    // promised, and not yet fetched
	readyUncounted // it came from the wholesaler, and the till may never count it
	onOrder        // a free copy may be the one that has arrived for it
	noClaim
)

func (r *Reservation) claim() int {
	switch hold := r.storedHold(); {
	case hold == holdTaken:
		return collected
	case r.Status == ReservationOrdered:
		return onOrder
	case r.Status == ReservationReady && r.Kind == FromShelf:
		return readyFromShelf
	case r.Status == ReservationReady && (hold == HoldCounted || hold == HoldMissing):
		return readyCounted
	case r.Status == ReservationReady:
		return readyUncounted
	case r.Status == ReservationNew && hold != "":
		return heldOnShelf
	}
	return noClaim
}

// storedHold is Hold, or what it would be for a row of release 1, which stored none.
func (r *Reservation) storedHold() Hold {
	switch {
	case r.OrderID != 0, r.Hold != "":
		return r.Hold
	case r.Kind == FromShelf && r.Status.Open():
		return HoldCounted
	case r.Kind == FromShelf && r.Status == ReservationCollected:
		return holdTaken
	}
	return ""
}

func (t *tx) setHold(r *Reservation, hold Hold) error {
	if hold == r.Hold {
		return nil
	}
	if err := t.Model(r).Update("hold", hold).Error; err != nil || hold != HoldMissing {
		return err
	}
	return t.record(r.ID, eventMissing, "")
}
