// Package outbox holds what the shop has yet to send: mail, and calls to outside services. A message is queued in the transaction
// of its cause, so it is sent if and only if that commits, and no call is made while the write lock is held.
//
// Start at Kind and Add. worker.go sends the messages.
package outbox

import (
	"context"
	"time"

	"gorm.io/gorm"

	"shelftalker/internal/db"
)

// Priority decides which of the messages that are due goes first.
type Priority int

// The priorities. The zero value is the usual one.
const (
	Urgent Priority = -1 // somebody is watching their inbox
	Usual  Priority = 0
	Bulk   Priority = 1 // one event may queue hundreds
)

// Kind declares a kind of message. It belongs in the package that queues it.
type Kind struct {
	Name     string // stored, so it must never change; at most 40 characters
	About    string // the table that Message.AboutID refers to; "" for none
	Priority Priority

	// Claimed, if set, runs in the transaction that claims a batch, just before that is sent.
	Claimed func(*db.Tx, Batch) error
	// Ended, if set, runs in the transaction that records how a batch ended, unless it will be tried again.
	Ended func(*db.Tx, Batch, Outcome) error
}

// PasswordLink is an invitation, or a way back in for a bookseller. It is declared here because app/models, which queues it,
// exports nothing new.
var PasswordLink = Kind{Name: "password", About: "users", Priority: Urgent}

// Message is a row of the outbox. A mail's text is written only when it is sent, so that it is true then, and so that the outbox
// holds no address.
//
// It has no status. A worker takes it when DueAt has come, and puts DueAt three minutes on, so that it comes round again if that
// server dies. If it is sent, it is deleted. If it fails, it gets a LastError, and a later DueAt or one that never comes.
type Message struct {
	ID      int64
	AboutID int64 // the row that it is about, in the table that its Kind names
	// GroupID, if not 0, makes one Batch of the due messages that share it and a kind, such as those of one order's lines.
	GroupID int64
	// Payload is whatever the sender cannot read from that row, in any form that the kind likes. It must name no customer.
	Payload string
	DueAt   time.Time

	// Add copies these from the Kind.
	Kind     string
	About    string
	Priority Priority

	BatchID   int64 // shared by the messages that were last claimed together
	Attempts  int
	LastError string
}

// TableName implements schema.Tabler.
func (Message) TableName() string { return "outbox" }

// never is the DueAt of a message that will not be tried again. It stays in the outbox, so that staff can see its error.
func never() time.Time { return time.Date(9000, time.January, 1, 0, 0, 0, 0, time.UTC) }

// Is reports whether the message is of any of the kinds.
func (m Message) Is(kinds ...Kind) bool {
	for _, kind := range kinds {
		if m.Kind == kind.Name {
			return true
		}
	}
	return false
}

// GivenUp reports that the message was not delivered, and will not be tried again.
func (m Message) GivenUp() bool { return m.DueAt.Equal(never()) }

// OnFirstTry reports that a server has claimed the message for the first time, and has not said how that ended. It has probably
// arrived, so deleting it cannot be counted on to stop it.
func (m Message) OnFirstTry() bool { return m.Attempts > 0 && m.LastError == "" }

// Add queues a message. If it has no DueAt, it is due at once.
func Add(tx *db.Tx, kind Kind, m Message) error {
	m.Kind = kind.Name
	m.About = kind.About
	m.Priority = kind.Priority
	if m.DueAt.IsZero() {
		m.DueAt = tx.Now
	}
	tx.Announce(db.JobOutbox)
	return tx.Create(&m).Error
}

// Copy queues the same message about another row. If it is part of a batch that is being sent, the copy is too.
func Copy(tx *db.Tx, m Message, aboutID int64) error {
	m.ID = 0
	m.AboutID = aboutID
	return tx.Create(&m).Error
}

// About returns the messages about some rows of a table, oldest first. ids is a slice, or a query that selects them.
func About(conn *gorm.DB, table string, ids any) (messages []Message, err error) {
	err = conn.Order("id").Find(&messages, "about = ? AND about_id IN (?)", table, ids).Error
	return messages, err
}

// DeleteAbout deletes what About would return.
func DeleteAbout(tx *db.Tx, table string, ids any) error {
	return tx.Delete(&Message{}, "about = ? AND about_id IN (?)", table, ids).Error
}

// Delete withdraws one message.
func Delete(tx *db.Tx, m Message) error { return tx.Delete(&m).Error }

// Failed returns the messages that have failed at least once, oldest first.
func Failed(conn *gorm.DB) (messages []Message, err error) {
	err = conn.Order("id").Find(&messages, "last_error <> ''").Error
	return messages, err
}

// LastFailures returns, for each of some rows of a table, its latest message that has failed. keep, if not nil, chooses among them.
func LastFailures(ctx context.Context, d *db.DB, table string, ids []int64, keep func(Message) bool) (map[int64]Message, error) {
	messages, err := About(d.Read(ctx).Where("last_error <> ''"), table, ids)
	latest := map[int64]Message{}
	for _, m := range messages {
		if keep == nil || keep(m) {
			latest[m.AboutID] = m
		}
	}
	return latest, err
}
