package models

import "cmp"

// A visitor acts on the last thing that they heard. So each line keeps that in Told, and after every move it is compared with
// where the line stands. For example, a line is mailed as ready, and then goes back on the order list. No mail says so, and the
// visitor would come for nothing: the line has MustTell until staff have told them, or until a mail is on its way that is true.

// news is where a line stands, as far as its visitor needs to know.
type news string

const (
	newsHeld      news = "held"
	newsAwaited   news = "awaited" // it is ordered, or is to be ordered or confirmed
	newsReady     news = "ready"
	newsCollected news = "collected" // never stored, since the click may be a mistake
	newsCancelled news = "cancelled"
)

// news returns what is true now. A missing copy counts as held, since it has a warning of its own.
func (r *Reservation) news() news {
	switch {
	case r.Status == ReservationCancelled:
		return newsCancelled
	case r.Status == ReservationCollected:
		return newsCollected
	case r.Status == ReservationReady:
		return newsReady
	case r.OnHold():
		return newsHeld
	}
	return newsAwaited
}

// lastNews is Told or, for a line from before that was stored, what is true of it. It must be read before the line moves.
func (r *Reservation) lastNews() news {
	if r.Status == ReservationCollected {
		return cmp.Or(r.Told, newsReady)
	}
	return cmp.Or(r.Told, r.news())
}

// misleads reports whether somebody who has heard told would be wrong about a line that stands at now.
func (told news) misleads(now news) bool {
	switch {
	case told == now, now == newsCollected:
		return false
	case told == newsReady, told == newsCancelled, now == newsCancelled:
		return true
	}
	return told == newsHeld && now == newsAwaited
}

// updateMustTell sets the flag of a line that has moved, once its mails are queued or withdrawn.
func (t *tx) updateMustTell(r *Reservation) error {
	r.MustTell = r.Told.misleads(r.news()) && r.Email+r.Phone != ""
	if !r.MustTell {
		return nil
	}
	// A receipt is written when it is sent, and so will be true of any open line.
	correcting := []MailKind{MailToVisitor, MailCancelled}
	if r.Status.Open() && r.Told != newsCancelled && r.Told != newsReady {
		correcting = append(correcting, mailReceipt)
	}
	waiting := t.Select("id").Where("kind IN ? AND due_at <> ? AND (attempts = 0 OR last_error <> '')", correcting, never())
	coming, err := found(waiting.Take(&Mail{}, "reservation_id = ? OR kind = ? AND reservation_id = ?", r.ID, mailReceipt, r.Number()).Error)
	r.MustTell = !coming
	return err
}

// recordNews notes what a mail that is about to be sent tells of its lines. It counts as heard even if the sending then fails,
// since a server may deliver a mail without saying so. A mail that fails has a warning of its own.
func (t *tx) recordNews(mail *Mail) error {
	var lines []Reservation
	var err error
	switch mail.Kind {
	case mailReceipt:
		err = t.Find(&lines, "order_id = ? AND status IN ?", mail.ReservationID, openStatuses()).Error
	case MailToVisitor, MailCancelled:
		err = t.Find(&lines, "id IN (?)", batchOf(t.DB, mail).Select("reservation_id")).Error
	}
	if err != nil {
		return err
	}
	for _, r := range lines {
		if err := t.Model(&r).Updates(map[string]any{"told": r.news(), "must_tell": false}).Error; err != nil {
			return err
		}
	}
	return nil
}
