package orders

import (
	"context"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/internal/db"
)

// Event is one entry in a line's history.
type Event struct {
	ID            int64
	ReservationID int64 // the line
	At            time.Time
	What          string // an Action, or one of the constants below
	Who           string // the bookseller's name; "" for the visitor, or for what happened by itself

	// Only a move has these.
	Step        string    // shared by all the lines that moved together
	Mailed      bool      // it queued a mail
	StateBefore lineState `gorm:"serializer:json"`
	Lines       int       `gorm:"-"` // how many moved in its step; set by Store.History
}

// TableName implements schema.Tabler.
func (Event) TableName() string { return "reservation_events" }

const (
	eventPlaced     = "placed"
	eventMissing    = "missing"
	eventUndone     = "undone"
	eventNoted      = "noted"
	eventIdentified = "identified"
	eventSplit      = "split"
	eventJoined     = "joined"
	eventDescribed  = "described"
	eventMarkedPaid = "marked_paid"
	eventVoided     = "voided"
	eventAsked      = "asked"
	eventWaived     = "waived"
	eventUnwaived   = "unwaived"
	eventAddressed  = "addressed"
	eventTracked    = "tracked"
	eventMailed     = "mailed_" // followed by the kind of mail
)

// Undoable reports whether the event is a bookseller's move. Only a line's latest move can in fact be undone.
func (e Event) Undoable() bool {
	return e.Step != "" && e.Who != "" && e.What != eventUndone
}

// reopens reports whether the event may have made a line stand again.
func (e Event) reopens() bool { return e.What == eventUndone || Action(e.What) == ActionReopen }

// ByVisitor reports whether the visitor did it. They can only order, cancel and withdraw.
func (e Event) ByVisitor() bool {
	return e.Who == "" && (e.What == eventPlaced || e.What == string(ActionCancel) || e.What == string(actionWithdraw))
}

func record(tx *db.Tx, lineID int64, what, who string) error {
	return tx.Create(&Event{ReservationID: lineID, At: tx.Now, What: what, Who: who}).Error
}

// History is the events of some lines, by line and oldest first.
type History map[int64][]Event

// LatestMove returns the event of a line's last move, or the zero value if it has none.
func (h History) LatestMove(lineID int64) Event {
	for _, event := range slices.Backward(h[lineID]) {
		if event.Step != "" {
			return event
		}
	}
	return Event{}
}

func readHistory(conn *gorm.DB, lineIDs []int64) (History, error) {
	var events []Event
	err := conn.Order("id").Find(&events, "reservation_id IN ?", lineIDs).Error
	history := History{}
	for _, event := range events {
		history[event.ReservationID] = append(history[event.ReservationID], event)
	}
	return history, err
}

// History returns the events of an order's lines.
func (s *Store) History(ctx context.Context, order *Order) (History, error) {
	conn := s.db.Read(ctx)
	ids := lineIDs(order.Lines)
	history, err := readHistory(conn, ids)
	if err != nil {
		return nil, err
	}
	var sizes []struct {
		Step string
		Size int
	}
	steps := conn.Model(&Event{}).Select("step").Where("reservation_id IN ? AND step <> ''", ids)
	err = conn.Model(&Event{}).Select("step, COUNT(*) AS size").Where("step IN (?)", steps).Group("step").Scan(&sizes).Error
	linesInStep := map[string]int{}
	for _, row := range sizes {
		linesInStep[row.Step] = row.Size
	}
	for _, events := range history {
		for i := range events {
			events[i].Lines = linesInStep[events[i].Step]
		}
	}
	return history, err
}

// MovedLine is a line as it is now, and what a step did to it.
type MovedLine struct {
	Line
	Event Event
}

// Step returns the lines that moved together, or the first few hundred of them.
func (s *Store) Step(ctx context.Context, step string) ([]MovedLine, error) {
	var events []Event
	if err := s.db.Read(ctx).Order("id").Limit(linesInWrite).Find(&events, "step = ? AND step <> ''", step).Error; err != nil {
		return nil, err
	}
	var ids []int64
	byLine := map[int64]Event{}
	for _, event := range events {
		ids = append(ids, event.ReservationID)
		byLine[event.ReservationID] = event
	}
	lines, err := s.Lines(ctx, ids)
	moved := make([]MovedLine, len(lines))
	for i, l := range lines {
		moved[i] = MovedLine{l, byLine[l.ID]}
	}
	return moved, err
}

// RefundGone reports whether the step has made the line stand again, too late to stop its refund.
func (l MovedLine) RefundGone() bool { return l.Event.reopens() && l.Stands() && l.RefundID != 0 }

// LastMove is what a bookseller's last click did.
type LastMove struct {
	Moved       []MovedLine
	Skipped     []Line // the first of the lines that it left as they were
	MoreSkipped int
	Tracking    string // that was typed with the click
}

// ToTell returns one line for each visitor who has not been told of the move, and should be.
func (m LastMove) ToTell() []Line {
	return m.onePerOrder(func(l MovedLine) bool {
		action := Action(l.Event.What)
		mustBeOrdered := (action == ActionToOrder || action == ActionOrdered) && l.Event.StateBefore.Kind != ToOrder
		isNews := action == ActionReady && l.readyIsNews() || action == ActionCollect && l.Posted() && l.Told != newsPosted || action == ActionCancel || mustBeOrdered
		untold := l.MustTell || isNews && !l.Event.Mailed
		return untold && l.reachable()
	})
}

// ForWhom returns one line of each order that was moved, unless that was as part of a flood.
func (m LastMove) ForWhom() []Line {
	return m.onePerOrder(func(l MovedLine) bool { return Action(l.Event.What) != actionDismiss })
}

func (m LastMove) onePerOrder(keep func(MovedLine) bool) (lines []Line) {
	listed := map[int64]bool{}
	for _, l := range m.Moved {
		if !listed[l.OrderID] && keep(l) {
			listed[l.OrderID] = true
			lines = append(lines, l.Line)
		}
	}
	return lines
}
