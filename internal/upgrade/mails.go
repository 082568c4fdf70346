package upgrade

import "time"

type oldMail struct {
	ID            int64     `json:"id"`
	ReservationID int64     `json:"reservation_id"`
	AlertID       int64     `json:"alert_id"`
	UserID        int64     `json:"user_id"`
	BatchID       int64     `json:"batch_id"`
	Kind          string    `json:"kind"`
	Attempts      int       `json:"attempts"`
	DueAt         time.Time `json:"due_at"`
	LastError     string    `json:"last_error"`
}

// message is a row of outbox.
type message struct {
	ID, AboutID, GroupID, BatchID   int64
	Kind, About, Payload, LastError string
	Priority, Attempts              int
	DueAt                           time.Time
}

func (old oldMail) converted(orderOfLine map[int64]int64) message {
	m := message{ID: old.ID, Kind: old.Kind, BatchID: old.BatchID, Attempts: old.Attempts, DueAt: old.DueAt, LastError: old.LastError}
	switch old.Kind {
	case "back":
		m.About, m.AboutID = "stock_alerts", old.AlertID
		m.Priority = 1
	case "password":
		m.About, m.AboutID = "users", old.UserID
		m.Priority = -1
	default:
		m.About, m.AboutID = "reservations", old.ReservationID
		m.GroupID = orderOfLine[old.ReservationID]
	}
	return m
}
