package orders

import (
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/internal/db"
	"shelftalker/internal/outbox"
)

// A visitor acts on the last thing that they heard. So each line keeps that in Told, and after every move it is compared with
// where the line stands. For example, a line is mailed as ready, and then goes back on the order list. No mail says so, and the
// visitor would come for nothing: the line has MustTell until staff have told them, or until a mail is on its way that is true.

// News is where a line stands, as far as its visitor needs to know.
type News string

const (
	newsHeld       News = "held"
	newsAwaited    News = "awaited" // it is ordered, or is to be ordered or confirmed
	newsReady      News = "ready"
	newsCollected  News = "collected" // recorded by a restore, and not when staff click, since the click may be a mistake
	newsCancelled  News = "cancelled"
	newsPosted     News = "posted"
	newsOtherEvent News = "other_event" // never true: it is what a guest has heard once their event has moved
)

// news returns what is true now. A missing copy counts as held, since it has a warning of its own.
func (l *Line) news() News {
	switch {
	case l.Status == StatusCancelled:
		return newsCancelled
	case l.Posted():
		return newsPosted
	case l.Status == StatusCollected:
		return newsCollected
	case l.Unreleased():
		return newsAwaited
	case l.Status == StatusReady:
		return newsReady
	case l.OnHold():
		return newsHeld
	}
	return newsAwaited
}

// misleads reports whether somebody who has heard told would be wrong about a line that stands at now.
func (told News) misleads(now News) bool {
	switch {
	case told == now, now == newsCollected, now == newsPosted, told == newsCollected:
		return false
	case told == newsReady, told == newsCancelled, told == newsPosted, told == newsOtherEvent, now == newsCancelled:
		return true
	}
	return told == newsHeld && now == newsAwaited
}

// knownWithoutMail reports whether the visitor can be taken to know of a move, though no mail has told them yet.
func (e Event) knownWithoutMail(l *Line, wasOnHold bool) bool {
	action := Action(e.What)
	switch {
	case action == ActionCancel && e.Who == "": // they did it themselves
		return true
	case action == actionDismiss: // there is probably nobody to tell
		return true
	case e.Mailed:
		return false
	case action == actionLapse: // their page gave the last day of the hold
		return wasOnHold
	}
	return action == ActionReady && l.readyIsNews() || action == ActionCancel // the desk asks staff to ring, at once
}

// readyIsNews reports whether the customer has something to do once the line is ready. One whose parcel is paid for has not.
func (l *Line) readyIsNews() bool { return !l.Unreleased() && (!l.ByPost() || l.IsDue()) }

// reachable reports whether there is anybody to tell about the line.
func (l *Line) reachable() bool { return !l.Erased && !l.Tentative && l.Order.Contact() != "" }

// wasNeverSaid reports whether the news of a move that is being undone was only assumed to have reached the visitor.
// Where no mail goes, staff are asked to ring: if they undo at once they have not, and later they may have.
func (e Event) wasNeverSaid(getsMail bool, undoTime time.Duration, now time.Time) bool {
	action := Action(e.What)
	switch {
	case e.StateBefore.Told == "": // the event is from before that was stored
		return false
	case action == ActionTold, action == actionDismiss:
		return true
	}
	return !getsMail && now.Sub(e.At) <= undoTime
}

// updateMustTell sets the flag of a line that has moved, once its mails are queued or withdrawn.
func (t *txn) updateMustTell(l *Line) error {
	misled := l.Told.misleads(l.news())
	l.MustTell = l.reachable() && (misled || l.DayUntold())
	if !l.MustTell {
		return nil
	}
	mails, err := outbox.About(t.DB, linesTable, []int64{l.ID, l.OrderID})
	tellsDay := func(mail outbox.Message) bool {
		return mail.Is(MailDayMoved) && mail.AboutID == l.ID && !mail.GivenUp()
	}
	l.MustTell = misled && !slices.ContainsFunc(mails, l.correctedBy) || l.DayUntold() && !slices.ContainsFunc(mails, tellsDay)
	return err
}

// correctedBy reports whether a mail about the line's order will tell its visitor how it stands.
func (l *Line) correctedBy(mail outbox.Message) bool {
	switch {
	case mail.GivenUp(), mail.OnFirstTry():
		return false
	case mail.Is(MailReceipt): // it is written when it is sent, and so will be true of any open line
		return l.Status.Open() && l.Told != newsCancelled && l.Told != newsReady
	}
	return (AboutStatus(mail) || mail.Is(MailDayMoved, MailEventMoved, MailWithdrawal)) && mail.AboutID == l.ID
}

func recordReceiptNews(tx *db.Tx, mail outbox.Batch) error {
	return recordNews(tx, tx.Where("order_id = ? AND status IN ?", mail.GroupID, openStatuses()))
}

func recordMoveNews(tx *db.Tx, mail outbox.Batch) error {
	return recordNews(tx, tx.Where("id IN ?", mail.AboutIDs))
}

// recordNews notes what a mail that is about to be sent tells of some lines. It counts as heard even if the sending then fails,
// since a server may deliver a mail without saying so. A mail that fails has a warning of its own.
func recordNews(tx *db.Tx, query *gorm.DB) error {
	lines, err := findLines(query)
	if err != nil {
		return err
	}
	for _, l := range lines {
		if err := tx.Model(&l).Updates(map[string]any{"told": l.news(), "must_tell": false}).Error; err != nil {
			return err
		}
	}
	return nil
}
