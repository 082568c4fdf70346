package outbox

import (
	"context"
	"errors"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/internal/backoff"
	"shelftalker/internal/db"
)

// ErrUndeliverable is wrapped by a failure after which a message must not be tried again.
var ErrUndeliverable = errors.New("given up")

// ErrOutdated is the failure of a message that was not sent because what it says is no longer true.
var ErrOutdated = errors.New("no longer true")

// lease is longer than any attempt to send, so that two servers do not send the same message.
const lease = 3 * time.Minute

// Batch is the messages that are sent as one. Its Message is the first of them.
type Batch struct {
	Message
	AboutIDs []int64 // of them all
}

// Outcome is how a batch has ended.
type Outcome int

// The outcomes.
const (
	Sent Outcome = iota
	Outdated
	GivenUp
)

func ofKinds(conn *gorm.DB, kinds []Kind) *gorm.DB {
	names := make([]string, len(kinds))
	for i, kind := range kinds {
		names[i] = kind.Name
	}
	return conn.Model(&Message{}).Where("kind IN ?", names)
}

// kindOf returns the zero Kind, which has no hooks, for a message of none of the kinds.
func kindOf(m Message, kinds []Kind) Kind {
	if at := slices.IndexFunc(kinds, func(kind Kind) bool { return m.Is(kind) }); at >= 0 {
		return kinds[at]
	}
	return Kind{}
}

func batchOf(conn *gorm.DB, first Message) *gorm.DB {
	return conn.Model(&Message{}).Where("id = ? OR batch_id = ?", first.ID, first.ID)
}

// ReadBatch returns the batch of a claimed message, without any messages that have been withdrawn since.
func ReadBatch(conn *gorm.DB, first Message) (Batch, error) {
	batch := Batch{Message: first}
	err := batchOf(conn, first).Pluck("about_id", &batch.AboutIDs).Error
	return batch, err
}

// Claim takes the most urgent message of some kinds that is due, with the rest of its group. No other server gets them for
// three minutes. It returns db.ErrNotFound if none is due.
func Claim(ctx context.Context, d *db.DB, kinds []Kind) (batch Batch, err error) {
	err = d.Write(ctx, func(tx *db.Tx) error {
		var first Message
		if err := ofKinds(tx.DB, kinds).Order("priority, due_at, id").Take(&first, "due_at <= ?", tx.Now).Error; err != nil {
			return err
		}
		together := tx.Model(&Message{}).Where("id = ?", first.ID)
		if first.GroupID != 0 {
			together = tx.Model(&Message{}).Where("kind = ? AND group_id = ? AND due_at <= ?", first.Kind, first.GroupID, tx.Now)
		}
		first.Attempts++
		first.DueAt = tx.Now.Add(lease)
		first.BatchID = first.ID
		err := together.Updates(map[string]any{"attempts": first.Attempts, "due_at": first.DueAt, "batch_id": first.BatchID}).Error
		if err != nil {
			return err
		}
		batch, err = ReadBatch(tx.DB, first)
		if err != nil {
			return err
		}
		if claimed := kindOf(first, kinds).Claimed; claimed != nil {
			return claimed(tx, batch)
		}
		return nil
	})
	return batch, err
}

// Finish records how a claimed batch went. One that was sent, or whose failure is ErrOutdated, is deleted. After any other
// failure it is tried again later, unless the failure wraps ErrUndeliverable.
func Finish(ctx context.Context, d *db.DB, kinds []Kind, first Message, failure error) error {
	return d.Write(ctx, func(tx *db.Tx) error {
		batch, err := ReadBatch(tx.DB, first)
		if err != nil {
			return err
		}
		rows := batchOf(tx.DB, first)
		var outcome Outcome
		switch {
		case failure == nil:
			outcome = Sent
			err = rows.Delete(&Message{}).Error
		case errors.Is(failure, ErrOutdated):
			outcome = Outdated
			err = rows.Delete(&Message{}).Error
		case errors.Is(failure, ErrUndeliverable):
			outcome = GivenUp
			err = postpone(rows, never(), db.ErrorText(failure))
		default:
			tx.Announce(db.JobOutbox)
			return postpone(rows, tx.Now.Add(backoff.Usual(first.Attempts)), db.ErrorText(failure))
		}
		ended := kindOf(first, kinds).Ended
		if err != nil || ended == nil {
			return err
		}
		return ended(tx, batch, outcome)
	})
}

func postpone(rows *gorm.DB, until time.Time, lastError string) error {
	return rows.Updates(map[string]any{"due_at": until, "last_error": lastError}).Error
}
