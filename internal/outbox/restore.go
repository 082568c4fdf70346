package outbox

import (
	"shelftalker/internal/db"
)

// InDoubt is the LastError of a restored message that may have gone already. It is an id in the language files.
const InDoubt = "mail_error.restored"

// Snapshot is the messages that were in the outbox at some moment, whether waiting or given up.
type Snapshot map[identity]Message

// identity has more than the id, which a database that was itself restored may have given to another message.
type identity struct {
	id, aboutID int64
	kind        string
}

// TakeSnapshot is called before and after a restore.
func TakeSnapshot(tx *db.Tx) (Snapshot, error) {
	var messages []Message
	err := tx.Find(&messages).Error
	snapshot := make(Snapshot, len(messages))
	for _, m := range messages {
		snapshot[identity{m.ID, m.AboutID, m.Kind}] = m
	}
	return snapshot, err
}

// CarryOver follows a restore, and leaves waiting only the messages that were still waiting before it. One that is known to have been
// sent or withdrawn is deleted. One of which nothing is known is given up, so that staff see it and it does not go twice.
func CarryOver(tx *db.Tx, replaced, restored Snapshot, known db.Knowledge) (err error) {
	if known == db.KnowsNothing {
		replaced = nil
	}
	for key, m := range restored {
		latest, stillThere := replaced[key]
		switch {
		case stillThere && latest.GivenUp():
			err = postpone(tx.Model(&m), never(), latest.LastError)
		case stillThere:
		case known == db.KnowsAll:
			err = Delete(tx, m)
		case !m.GivenUp():
			err = postpone(tx.Model(&m), never(), InDoubt)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// BringDatesBack makes the messages due that a wrong clock has put off.
func BringDatesBack(tx *db.Tx, wrong db.WrongDates) error {
	tx.Announce(db.JobOutbox)
	return tx.Model(&Message{}).Where("due_at > ? AND due_at <> ?", wrong.After, never()).Update("due_at", tx.Now).Error
}
