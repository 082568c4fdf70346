package orders

import (
	"cmp"
	"reflect"
	"slices"
	"time"

	"shelftalker/internal/db"
	"shelftalker/internal/outbox"
	"shelftalker/internal/payments"
)

// A backup takes the shop back in time, but not its customers: they have had mails and references since, and some have been
// erased. What the replaced content knows of that is carried over. Where it knows nothing, a mail that has fallen due counts as sent.

// CarryOver follows a restore, once the outbox has been carried over.
func (s *Store) CarryOver(tx *db.Tx, replaced, restored Snapshot, known db.Knowledge) error {
	for token, l := range restored.lines {
		if l.Erased {
			continue
		}
		was := *l
		latest, found := replaced.lines[token]
		if found && known != db.KnowsNothing {
			l.carryNews(latest)
		} else {
			l.assumeDueMailsSent(tx.Now)
		}
		if reflect.DeepEqual(was, *l) {
			continue
		}
		if err := tx.Select("told", "day_told", "must_tell", "ready_mailed", "ends_at", "remind_at").Updates(l).Error; err != nil {
			return err
		}
	}
	return cmp.Or(
		carryAlerts(tx),
		payments.CarryOver(tx),
		s.in(tx, Terms{}).eraseOrdersAgain(replaced, restored, known),
		carryReference(tx, replaced, restored, known),
	)
}

// carryNews gives a restored line what its visitor has been told since the backup. Say that Ann has been mailed "ready", and that the
// backup has her book still on order: the line is then flagged, so that staff put one or the other right.
func (l *Line) carryNews(latest *Line) {
	if l.Unreleased() && latest.Unreleased() { // so that the next file, which moves the day again, tells nobody twice
		l.DayTold = latest.DayTold
	}
	collectedSince := l.Status.Open() && latest.Status == StatusCollected
	switch {
	case collectedSince:
		l.Told = newsCollected
		l.MustTell = false
		l.ReadyMailed = latest.ReadyMailed
	case l.Told != latest.Told:
		l.Told = latest.Told
		l.MustTell = latest.Status != StatusCollected && l.Told.misleads(l.news())
		l.ReadyMailed = latest.ReadyMailed
	}
	switch {
	case !l.Status.Open():
	case l.Seat && !l.Tentative: // see SetMissingEnds, after which it is compared with its event
		l.EndsAt, l.RemindAt = nil, nil
	case latest.Status == l.Status && latest.Kind == l.Kind: // it may have been extended, or reminded of
		l.EndsAt, l.RemindAt = latest.EndsAt, latest.RemindAt
	case latest.Status == StatusCancelled:
		l.RemindAt = nil
	default: // it has moved on, so it must not lapse before staff can move it again. See SetMissingEnds
		l.EndsAt, l.RemindAt = nil, nil
	}
}

// assumeDueMailsSent keeps a reminder, or the mail about a lapse, from going a second time.
func (l *Line) assumeDueMailsSent(now time.Time) {
	if l.RemindAt != nil && !l.RemindAt.After(now) && !l.Seat {
		l.RemindAt = nil
	}
	if l.EndsAt != nil && !l.EndsAt.After(now) && l.PaymentID == 0 {
		l.Told = newsCancelled
	}
}

// carryAlerts deletes the restored alerts whose mail may have gone. One whose mail was dropped unsent waits again.
func carryAlerts(tx *db.Tx) error {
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

// erasedSince returns the tokens of the orders that are erased in the replaced content, and not in the backup.
func erasedSince(replaced, restored Snapshot) (tokens []string) {
	for _, lines := range restored.orders {
		token := lines[0].Token // the order's own
		if restored.erasedOrder(token) == nil && replaced.erasedOrder(token) != nil {
			tokens = append(tokens, token)
		}
	}
	return tokens
}

// eraseOrdersAgain erases the restored orders that have a tombstone.
func (t *txn) eraseOrdersAgain(replaced, restored Snapshot, known db.Knowledge) error {
	t.restoring = true
	// An order that is erased for its age gets no tombstone at the time, since it may only seem old in a backup that was restored by mistake.
	if known == db.KnowsAll {
		if err := t.AddTombstones(erasedSince(replaced, restored)...); err != nil {
			return err
		}
	}
	ids := t.Model(&Order{}).Select("id").Where("erased = FALSE").Where(db.HasTombstone)
	lines, err := findLines(t.Where("order_id IN (?)", ids).Order("id"))
	if err != nil {
		return err
	}
	for _, order := range wholeOrders(lines) {
		latest := replaced.erasedOrder(order.Token)
		closedInNewerBackup := known == db.KnowsNothing && len(order.Open()) == 0
		if err := t.closeAndErase(order.Lines); err != nil {
			return err
		}
		if latest == nil || closedInNewerBackup {
			continue
		}
		if err := t.replaceLines(order, latest); err != nil {
			return err
		}
	}
	return nil
}

// replaceLines gives an erased order the lines that it had in the end, so that a copy which was collected is not put on sale again.
func (t *txn) replaceLines(order *Order, latest []*Line) error {
	if err := t.Delete(&Line{}, "order_id = ?", order.ID).Error; err != nil {
		return err
	}
	// What has been made since may have an id that the backup uses for something else, so ids come from the backup.
	restored := map[string]Line{}
	for _, l := range order.Lines {
		restored[l.Token] = l
	}
	paymentIDs := map[int64]int64{}
	for _, last := range latest {
		if old := restored[last.Token]; old.Paid && last.Paid {
			paymentIDs[last.PaymentID] = old.PaymentID
		}
	}
	changed := slices.Clone(order.Lines)
	for _, last := range latest {
		l := *last
		l.OrderID = order.ID
		l.ID = restored[l.Token].ID
		l.RefundID = restored[l.Token].RefundID
		l.PaymentID = paymentIDs[last.PaymentID]
		l.Paid = l.PaymentID != 0
		if err := t.Create(&l).Error; err != nil {
			return err
		}
		changed = append(changed, l)
	}
	return cmp.Or(t.recount(changed...), t.doubtExcess(order.ID))
}

// doubtExcess puts before staff each payment of an order that keeps more than its lines are worth. The restore has lost whether the
// rest was paid back.
func (t *txn) doubtExcess(orderID int64) error {
	order, err := t.order(orderID)
	if err != nil {
		return err
	}
	for _, p := range order.Ledger.Payments {
		if p.State == payments.Paid && order.excessOf(p).Some() {
			p.Doubt = cmp.Or(p.Doubt, payments.NoLines)
			if err := p.Save(t.Tx); err != nil {
				return err
			}
		}
	}
	return nil
}
