package orders

import (
	"slices"

	"shelftalker/internal/db"
)

// Snapshot is the orders as a restore compares them, without anything that a person typed.
type Snapshot struct {
	lines         map[string]*Line  // by token
	orders        map[int64][]*Line // by the order's id
	lastEvents    map[int64]int64   // the id of each line's latest event, by the line's id
	nextReference int64
}

// TakeSnapshot is called before and after a restore.
func TakeSnapshot(tx *db.Tx) (Snapshot, error) {
	var lines []*Line
	var events []Event
	err := db.FirstError(
		tx.Omit("description", "dedication", "note", "tracking", "search_key").Order("id").Find(&lines),
		tx.Select("reservation_id, MAX(id) AS id").Group("reservation_id").Find(&events),
	)
	if err != nil {
		return Snapshot{}, err
	}
	s := Snapshot{lines: map[string]*Line{}, orders: map[int64][]*Line{}, lastEvents: map[int64]int64{}}
	err = db.ReadShared(tx.DB, firstReferenceKey, &s.nextReference)
	for _, l := range lines {
		s.lines[l.Token] = l
		s.orders[l.OrderID] = append(s.orders[l.OrderID], l)
		s.nextReference = max(s.nextReference, l.ID+1)
	}
	for _, event := range events {
		s.lastEvents[event.ReservationID] = event.ID
	}
	return s, err
}

// Lacks reports whether other has an order, or a step in a line's history, that s has never seen. Orders are never deleted, and a
// history only when its line is erased, so s then cannot be the later of the two.
func (s Snapshot) Lacks(other Snapshot) bool {
	for token, theirs := range other.lines {
		mine, found := s.lines[token]
		if !found && theirs.ID == theirs.OrderID { // any line but the first may have been joined into another
			return true
		}
		if found && !mine.Erased && s.lastEvents[mine.ID] < other.lastEvents[theirs.ID] {
			return true
		}
	}
	return false
}

// erasedOrder returns the lines of the order that has a token, if they are all erased.
func (s Snapshot) erasedOrder(token string) []*Line {
	first, found := s.lines[token]
	if !found {
		return nil
	}
	lines := s.orders[first.OrderID]
	if slices.ContainsFunc(lines, func(l *Line) bool { return !l.Erased }) {
		return nil
	}
	return lines
}
