package outbox

import (
	"shelftalker/internal/db"
)

// InDoubt is the LastError of a restored message that may have gone already. It is an id in the language files.
const InDoubt = "mail_error.restored"

// Unsent is the messages that were in the outbox at some moment.
type Unsent map[identity]Message

// identity has more than the id, which a database that was itself restored may have given to another message.
type identity struct {
	id, aboutID int64
	kind        string
}

// ReadUnsent is called before a restore.
func ReadUnsent(tx *db.Tx) (Unsent, error) {
	var messages []Message
	err := tx.Find(&messages).Error
	unsent := make(Unsent, len(messages))
	for _, m := range messages {
		unsent[identity{m.ID, m.AboutID, m.Kind}] = m
	}
	return unsent, err
}

// KeepOnly follows the restore of the shop's own backup. It deletes the messages that have been sent or withdrawn since that was made,
// and gives up those that have been given up since.
func KeepOnly(tx *db.Tx, unsent Unsent) error {
	restored, err := ReadUnsent(tx)
	if err != nil {
		return err
	}
	for key, m := range restored {
		later, waiting := unsent[key]
		switch {
		case !waiting:
			err = Delete(tx, m)
		case later.GivenUp():
			err = postpone(tx.Model(&m), never(), later.LastError)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// AssumeSent follows a restore after which nobody knows what was sent. It gives up every message, so that staff see it and
// none goes twice.
func AssumeSent(tx *db.Tx) error {
	return postpone(tx.Model(&Message{}).Where("due_at <> ?", never()), never(), InDoubt)
}

// BringDatesBack makes the messages due that a wrong clock has put off.
func BringDatesBack(tx *db.Tx, wrong db.WrongDates) error {
	tx.Announce(db.JobOutbox)
	return tx.Model(&Message{}).Where("due_at > ? AND due_at <> ?", wrong.After, never()).Update("due_at", tx.Now).Error
}
