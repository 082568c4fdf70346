package released

import (
	"time"

	"shelftalker/internal/orders"
	"shelftalker/internal/outbox"
)

// MailKind is the name of an outbox.Kind.
type MailKind string

// Mail is an outbox.Message, with a field for each table that it may be about.
type Mail struct {
	ID            int64
	ReservationID int64
	AlertID       int64
	UserID        int64
	BatchID       int64
	Kind          MailKind
	Attempts      int
	DueAt         time.Time
	LastError     string
}

// GivenUp is outbox.Message.GivenUp.
func (m Mail) GivenUp() bool { return ToMessage(m).GivenUp() }

// MailKinds lists the kinds that a Mail can stand for.
func MailKinds() []outbox.Kind {
	return []outbox.Kind{
		orders.MailNewOrder, orders.MailWithdrawn, orders.MailReceipt, orders.MailReady, orders.MailReminder, orders.MailCancelled,
		orders.MailBackInStock, outbox.PasswordLink,
	}
}

// FromMessage converts a message.
func FromMessage(m outbox.Message) Mail {
	mail := Mail{ID: m.ID, BatchID: m.BatchID, Kind: MailKind(m.Kind), Attempts: m.Attempts, DueAt: m.DueAt, LastError: m.LastError}
	switch {
	case m.Is(orders.MailBackInStock):
		mail.AlertID = m.AboutID
	case m.Is(outbox.PasswordLink):
		mail.UserID = m.AboutID
	default:
		mail.ReservationID = m.AboutID
	}
	return mail
}

// ToMessage is the reverse of FromMessage.
func ToMessage(m Mail) outbox.Message {
	return outbox.Message{
		ID: m.ID, AboutID: max(m.ReservationID, m.AlertID, m.UserID), BatchID: m.BatchID,
		Kind: string(m.Kind), Attempts: m.Attempts, DueAt: m.DueAt, LastError: m.LastError,
	}
}
