package orders

import (
	"context"
	"slices"
	"time"

	"shelftalker/internal/db"
	"shelftalker/internal/outbox"
)

// The mails about an order. Each is queued for a line, and those of one order that are due together make one message.
// app/mailer writes them.
var (
	// MailNewOrder tells the shop of a new order.
	MailNewOrder = outbox.Kind{Name: "shop", About: linesTable}
	// MailWithdrawn tells the shop that a visitor has cancelled a book that was ordered for them.
	MailWithdrawn = outbox.Kind{Name: "withdrawn", About: linesTable}
	// MailReceipt tells the visitor what was promised.
	MailReceipt = outbox.Kind{Name: "receipt", About: linesTable, Claimed: recordReceiptNews, Ended: recordMail}
	// MailReady tells the visitor that books can be collected.
	MailReady = outbox.Kind{Name: "visitor", About: linesTable, Claimed: recordMoveNews, Ended: recordMail}
	// MailReminder tells the visitor that a hold will soon lapse.
	MailReminder = outbox.Kind{Name: "reminder", About: linesTable, Ended: recordMail}
	// MailCancelled tells the visitor that lines were cancelled, or have lapsed.
	MailCancelled = outbox.Kind{Name: "cancelled", About: linesTable, Claimed: recordMoveNews, Ended: recordMail}
	// MailPosted tells the customer that a parcel is on its way.
	MailPosted = outbox.Kind{Name: "posted", About: linesTable, Claimed: recordMoveNews, Ended: recordMail}
	// MailPleasePay tells the customer that staff ask for payment now.
	MailPleasePay = outbox.Kind{Name: "please_pay", About: linesTable, Ended: recordMail}
)

// forShop reports whether a mail goes to the shop's own address.
func forShop(m outbox.Message) bool { return m.Is(MailNewOrder, MailWithdrawn, MailWithdrawalForShop) }

// AboutStatus reports whether a mail tells the visitor of a line's new status.
func AboutStatus(m outbox.Message) bool { return m.Is(MailReady, MailCancelled, MailPosted) }

// LinesInMail returns the lines that a mail should tell of, as they stand now, or outbox.ErrOutdated if there are none.
//
// A visitor's mail has only the ISBN of a book that is not on the site, unless staff have chosen it or made it ready. Its title comes
// from a catalogue that anybody may be able to write in.
func (s *Store) LinesInMail(ctx context.Context, order *Order, mail outbox.Batch) ([]Line, error) {
	lines := slices.DeleteFunc(slices.Clone(order.Lines), func(l Line) bool { return !l.belongsIn(mail) })
	if len(lines) == 0 {
		return nil, outbox.ErrOutdated
	}
	if forShop(mail.Message) {
		return lines, nil
	}
	return s.WithSafeTitles(ctx, lines)
}

// WithSafeTitles removes from some lines the titles that a visitor's mail may not have.
func (s *Store) WithSafeTitles(ctx context.Context, lines []Line) ([]Line, error) {
	public, err := s.books.FindPublic(ctx, ISBNs(lines))
	for i, l := range lines {
		if _, onSite := public[l.ISBN]; !onSite && !l.TitleVetted && l.Status != StatusReady && !l.Sold && !l.Seat {
			lines[i].Title = ""
		}
	}
	return lines, err
}

func (l *Line) belongsIn(mail outbox.Batch) bool {
	queued := slices.Contains(mail.AboutIDs, l.ID)
	switch {
	case mail.Is(MailReady):
		return queued && l.Status == StatusReady && l.readyIsNews()
	case mail.Is(MailPosted):
		return queued && l.Posted()
	case mail.Is(MailPleasePay):
		return l.IsDue()
	case mail.Is(MailWithdrawal, MailWithdrawalForShop):
		return queued
	case mail.Is(MailDayMoved, MailEventMoved):
		return queued && l.Status.Open()
	case mail.Is(MailReminder):
		return queued && l.OnHold() && l.needsReminder()
	case mail.Is(MailCancelled, MailWithdrawn):
		return queued && l.Status == StatusCancelled
	}
	return l.Status.Open()
}

// needsReminder reports whether it is the customer who has to act: to collect the line, or to pay for its parcel.
func (l *Line) needsReminder() bool { return !l.Withdrawing && (!l.ByPost() || l.IsDue()) }

// mailNewOrder queues the receipt and, unless a bookseller entered the order, the shop's notice.
func (t *txn) mailNewOrder(order *Order, by string) error {
	first := &order.Lines[0]
	if first.Tentative { // see confirm
		return nil
	}
	if by == "" {
		if err := t.mailShop(MailNewOrder, first); err != nil {
			return err
		}
	}
	_, err := t.mailVisitor(MailReceipt, first, 0)
	return err
}

func (t *txn) mailShop(kind outbox.Kind, l *Line) error {
	if !t.terms.Mail {
		return nil
	}
	return outbox.Add(t.Tx, kind, outbox.Message{AboutID: l.ID, GroupID: l.OrderID})
}

// mailVisitor queues a mail about a line, to go after a delay, and reports whether one can be sent.
func (t *txn) mailVisitor(kind outbox.Kind, l *Line, delay time.Duration) (bool, error) {
	if !t.canMail(l) {
		return false, nil
	}
	return true, outbox.Add(t.Tx, kind, outbox.Message{AboutID: l.ID, GroupID: l.OrderID, DueAt: t.Now.Add(delay)})
}

func (t *txn) canMail(l *Line) bool { return t.terms.Mail && l.Order.Email != "" && !l.Tentative }

// mailAfterMove queues the mail about a line's new status, if there is one, and reports whether it did.
func (t *txn) mailAfterMove(l *Line) (queued bool, err error) {
	switch {
	case l.Lapsed && (l.Told == newsCancelled || l.Told == newsCollected): // a restore has reopened it, and the visitor knows that it is over
	case l.Status == StatusCancelled:
		queued, err = t.mailVisitor(MailCancelled, l, t.terms.UndoTime)
	case l.Posted() && l.Told != newsPosted && l.Told != newsCollected:
		queued, err = t.mailVisitor(MailPosted, l, t.terms.UndoTime)
	case l.Status == StatusReady && !l.ReadyMailed && l.readyIsNews():
		queued, err = t.mailVisitor(MailReady, l, t.terms.UndoTime)
	}
	if queued {
		l.ReadyMailed = l.Status == StatusReady
	}
	return queued, err
}

// withdrawMail deletes the unsent mails that a move has made wrong, and those that were given up. before is the line's old state.
// It reports whether the mail about the old status was among them, and so will never arrive.
func (t *txn) withdrawMail(l *Line, before lineState) (withdrawn bool, err error) {
	mails, err := outbox.About(t.DB, linesTable, []int64{l.ID})
	if err != nil {
		return false, err
	}
	newStatus := l.Status != before.Status
	for _, mail := range mails {
		outdated := newStatus && (AboutStatus(mail) || mail.GivenUp())
		if mail.Is(MailReminder) {
			outdated = newStatus || l.RemindAt != nil // the hold has a new end
		}
		if !outdated {
			continue
		}
		if AboutStatus(mail) && !mail.OnFirstTry() {
			withdrawn = true
		}
		if err := outbox.Delete(t.Tx, mail); err != nil {
			return false, err
		}
	}
	if withdrawn && before.Status == StatusReady {
		l.ReadyMailed = false
	}
	return withdrawn, nil
}

// recordMail adds a mail that was sent to the history of its lines.
func recordMail(tx *db.Tx, mail outbox.Batch, outcome outbox.Outcome) error {
	if outcome != outbox.Sent {
		return nil
	}
	for _, lineID := range mail.AboutIDs {
		if err := record(tx, lineID, eventMailed+mail.Kind, ""); err != nil {
			return err
		}
	}
	return nil
}
