package models

import (
	"context"
	"time"
)

// ReservationEvent is one entry in a reservation's history.
type ReservationEvent struct {
	ID            int64
	ReservationID int64
	At            time.Time
	What          string // an Action, one of the constants below, or "mailed_" and a MailKind
	Who           string // the bookseller's name; "" for the visitor, or for what happened by itself

	// Only a move has these.
	Step        string    // shared by all the lines that moved together
	Mailed      bool      // it queued a mail
	StateBefore lineState `gorm:"serializer:json"`
	Lines       int       `gorm:"-"` // how many moved in its step; set by OrderHistory
}

const (
	eventPlaced     = "placed"
	eventMissing    = "missing"
	eventUndone     = "undone"
	eventNoted      = "noted"
	eventIdentified = "identified"
	eventSplit      = "split"
	eventJoined     = "joined"
	eventDescribed  = "described"
)

// Undoable reports whether the event is a bookseller's move. Only a line's latest move can in fact be undone.
func (e ReservationEvent) Undoable() bool {
	return e.Step != "" && e.Who != "" && e.What != eventUndone
}

// ByVisitor reports whether the visitor did it. They can only order and cancel.
func (e ReservationEvent) ByVisitor() bool {
	return e.Who == "" && (e.What == eventPlaced || e.What == string(ActionCancel))
}

func (t *tx) record(reservationID int64, what, who string) error {
	return t.Create(&ReservationEvent{ReservationID: reservationID, At: t.now, What: what, Who: who}).Error
}

// OrderHistory returns the events of each of an order's lines, oldest first.
func (s *Store) OrderHistory(ctx context.Context, order Order) (map[int64][]ReservationEvent, error) {
	var events []ReservationEvent
	if err := s.read(ctx).Order("id").Find(&events, "reservation_id IN ?", reservationIDs(order)).Error; err != nil {
		return nil, err
	}
	var steps []string
	for _, event := range events {
		if event.Step != "" {
			steps = append(steps, event.Step)
		}
	}
	var sizes []struct {
		Step string
		Size int
	}
	err := s.read(ctx).Model(&ReservationEvent{}).Select("step, COUNT(*) AS size").Where("step IN ?", steps).Group("step").Scan(&sizes).Error
	linesInStep := map[string]int{}
	for _, row := range sizes {
		linesInStep[row.Step] = row.Size
	}
	byLine := map[int64][]ReservationEvent{}
	for _, event := range events {
		event.Lines = linesInStep[event.Step]
		byLine[event.ReservationID] = append(byLine[event.ReservationID], event)
	}
	return byLine, err
}

// MovedLine is a line as it is now, and what a step did to it.
type MovedLine struct {
	Reservation
	Event ReservationEvent
}

// Step returns the lines that moved together, or the first few hundred of them.
func (s *Store) Step(ctx context.Context, step string) ([]MovedLine, error) {
	var events []ReservationEvent
	if err := s.read(ctx).Order("id").Limit(linesInWrite).Find(&events, "step = ? AND step <> ''", step).Error; err != nil {
		return nil, err
	}
	byLine, ids := map[int64]ReservationEvent{}, []int64{}
	for _, event := range events {
		byLine[event.ReservationID], ids = event, append(ids, event.ReservationID)
	}
	lines, err := s.ReservationsByID(ctx, ids)
	moved := make([]MovedLine, len(lines))
	for i, line := range lines {
		moved[i] = MovedLine{line, byLine[line.ID]}
	}
	return moved, err
}
