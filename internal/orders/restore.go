package orders

import (
	"cmp"

	"shelftalker/internal/db"
	"shelftalker/internal/outbox"
)

// A backup takes the shop back in time, but not its customers: they have had mails and references since, and some have been
// erased. What is known of that, from the content that is being replaced, is carried over. For the rest, the worst is assumed.

// Snapshot is what a restore compares. Its lines have only the columns that it needs.
type Snapshot struct {
	lines         map[string]Line // by token
	alerts        map[string]bool // the same
	nextReference int64
}

// TakeSnapshot is called before a restore. It also gives the erased orders their tombstones, since the restore may drop their rows.
func TakeSnapshot(tx *db.Tx) (s Snapshot, err error) {
	var lines []Line
	var alerts []string
	err = db.FirstError(
		tx.Select("id", "token", "kind", "status", "hold", "closed_at", "lapsed", "told", "ready_mailed", "remind_at", "erased").Find(&lines),
		tx.Model(&StockAlert{}).Pluck("token", &alerts),
	)
	if err != nil {
		return s, err
	}
	if err := db.ReadShared(tx.DB, firstReferenceKey, &s.nextReference); err != nil {
		return s, err
	}
	s.lines = make(map[string]Line, len(lines))
	for _, l := range lines {
		s.lines[l.Token] = l
		s.nextReference = max(s.nextReference, l.ID+1)
	}
	s.alerts = make(map[string]bool, len(alerts))
	for _, token := range alerts {
		s.alerts[token] = true
	}
	return s, tx.AddTombstones("orders", "erased = TRUE")
}

// CarryOver follows a restore over what the snapshot was taken of, once the outbox has been carried over.
func (s *Store) CarryOver(tx *db.Tx, before Snapshot, known db.Knowledge) error {
	restored, err := TakeSnapshot(tx)
	if err != nil {
		return err
	}
	for token, l := range restored.lines {
		later, found := before.lines[token]
		if !found || l.Erased {
			continue
		}
		if err := carryNews(tx, l, later, known); err != nil {
			return err
		}
	}
	if known != db.KnowsAll {
		if err := assumeDueMailsSent(tx); err != nil {
			return err
		}
	}
	return cmp.Or(
		carryAlerts(tx, restored, before, known),
		s.in(tx, Terms{}).eraseAgain(before),
		carryReference(tx, restored, before, known),
	)
}

// carryNews gives a restored line what its visitor has been told since. Staff are asked to tell them if that is not true again.
func carryNews(tx *db.Tx, l, later Line, known db.Knowledge) error {
	remindedSince := known == db.KnowsAll && l.RemindAt != nil && later.RemindAt == nil
	if later.Told == l.Told && !remindedSince {
		return nil
	}
	changes := map[string]any{
		"told":         later.Told,
		"must_tell":    later.Status != StatusCollected && later.Told.misleads(l.news()),
		"ready_mailed": later.ReadyMailed,
	}
	if remindedSince {
		changes["remind_at"] = nil
	}
	return tx.Model(&l).Updates(changes).Error
}

// assumeDueMailsSent takes the reminders and the mails of a lapse that have fallen due since the backup as sent.
func assumeDueMailsSent(tx *db.Tx) error {
	return db.FirstError(
		tx.Model(&Line{}).Where("remind_at <= ?", tx.Now).Update("remind_at", nil),
		tx.Model(&Line{}).Where("status IN ? AND ends_at <= ?", openStatuses(), tx.Now).Update("told", newsCancelled),
	)
}

// carryAlerts deletes the restored alerts that have ended since, or whose mail may have gone. One whose mail was dropped unsent waits again.
func carryAlerts(tx *db.Tx, restored, before Snapshot, known db.Knowledge) error {
	for token := range restored.alerts {
		if known != db.KnowsAll || before.alerts[token] {
			continue
		}
		if err := deleteStockAlertsForGood(tx, "token = ?", token); err != nil {
			return err
		}
	}
	var queued []StockAlert
	if err := tx.Find(&queued, "queued = TRUE").Error; err != nil {
		return err
	}
	for _, alert := range queued {
		same := tx.Model(&StockAlert{}).Select("id").Where(sameAlert, alert.ISBN, alert.ContactKey) // they share one mail
		mails, err := outbox.About(tx.DB, alertsTable, same)
		switch {
		case err != nil:
		case len(mails) == 0:
			err = tx.Model(&alert).Update("queued", false).Error
		case mails[0].GivenUp():
			err = deleteStockAlerts(tx, sameAlert, alert.ISBN, alert.ContactKey)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// eraseAgain erases the restored orders that have a tombstone.
func (t *txn) eraseAgain(before Snapshot) error {
	ids := t.Model(&Order{}).Select("id").Where(db.HasTombstone)
	lines, err := findLines(t.Where("order_id IN (?) AND erased = FALSE", ids).Order("id"))
	if err != nil {
		return err
	}
	for _, order := range wholeOrders(lines) {
		if err := t.closeAsBefore(order.Lines, before); err != nil {
			return err
		}
		if err := t.closeAndErase(order.Lines); err != nil {
			return err
		}
	}
	return nil
}

// closeAsBefore closes an order's open lines in the way that the snapshot has them, so that a copy which was collected is not
// put on sale again. It leaves those of which the snapshot says nothing.
func (t *txn) closeAsBefore(lines []Line, before Snapshot) error {
	byBook := map[string]Line{}
	for i := range lines {
		l := &lines[i]
		later, found := before.lines[l.Token]
		if found {
			byBook[BookKey(l.Title, l.Description)] = later
		} else { // it may have been joined into an earlier line
			later = byBook[BookKey(l.Title, l.Description)]
		}
		if !l.Status.Open() || later.ClosedAt == nil {
			continue
		}
		l.apply(Action(later.Status), true, t.terms, *later.ClosedAt)
		l.Lapsed = later.Lapsed
		if later.Status == StatusCancelled {
			l.Hold = later.Hold
		}
		if err := t.saveLine(l); err != nil {
			return err
		}
	}
	return t.recount(lines...)
}
