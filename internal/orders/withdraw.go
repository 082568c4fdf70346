package orders

import (
	"context"
	"slices"
	"time"

	"shelftalker/config"
	"shelftalker/internal/outbox"
	"shelftalker/internal/payments"
)

// A customer withdraws from a sale. What the shop has not begun to pack is cancelled and refunded at once. Anything else may
// be in the post or in their hands, whatever its status says, and so is put before staff.

// withdrawWithin is how long after a line has left the shop its customer can ask. The law's 14 days run from when it arrives.
const withdrawWithin = 60 * config.Day

// The mails about a withdrawal. Their payload is the time at which it was asked for.
var (
	// MailWithdrawal acknowledges one.
	MailWithdrawal = outbox.Kind{Name: "withdrawal", About: linesTable, Claimed: recordMoveNews, Ended: recordMail}
	// MailWithdrawalForShop tells the shop of it.
	MailWithdrawalForShop = outbox.Kind{Name: "withdrawal_shop", About: linesTable}
)

// Withdrawable returns the lines from which the customer can withdraw. An order of which nothing is paid or posted is simply cancelled.
func (o *Order) Withdrawable(now time.Time) []Line {
	if !slices.ContainsFunc(o.Lines, func(l Line) bool { return l.Paid || l.Posted() }) {
		return nil
	}
	return o.Where(func(l *Line) bool {
		recent := (l.Paid || l.Posted()) && !l.Seat && l.ClosedAt != nil && now.Sub(*l.ClosedAt) < withdrawWithin
		return l.Allows(actionWithdraw) && (l.Status.Open() || recent)
	})
}

// Withdraw is for some of an order's lines. It passes over those that are not Withdrawable, and so a second click does nothing.
func (s *Store) Withdraw(ctx context.Context, orderID int64, ids []int64, terms Terms) error {
	return s.write(ctx, terms, func(t *txn) error {
		order, err := t.order(orderID)
		if err != nil {
			return err
		}
		return t.withdraw(order, ids)
	})
}

func (t *txn) withdraw(order *Order, ids []int64) error {
	restoredAt, err := payments.RestoredAt(t.DB)
	if err != nil {
		return err
	}
	var cancelled, asked []Line
	for _, l := range order.Withdrawable(t.Now) {
		if !slices.Contains(ids, l.ID) {
			continue
		}
		if err := t.mailWithdrawal(&l); err != nil {
			return err
		}
		// A restore may have lost that the line was posted.
		untouched := l.Status != StatusReady && !l.Seat && l.Paid && !l.Payment().PaidAt.Before(restoredAt)
		if l.Status.Open() && (!l.Paid || untouched) {
			cancelled = append(cancelled, l)
		} else {
			asked = append(asked, l)
		}
	}
	t.terms.Mail = false // the acknowledgement says it all
	if _, err := t.move(asked, newStep(actionWithdraw, "")); err != nil {
		return err
	}
	return t.cancelForVisitor(order, cancelled)
}

func (t *txn) mailWithdrawal(l *Line) error {
	if !t.terms.Mail {
		return nil
	}
	message := outbox.Message{AboutID: l.ID, GroupID: l.OrderID, Payload: t.Now.Format(time.RFC3339)}
	if err := outbox.Add(t.Tx, MailWithdrawalForShop, message); err != nil || !t.canMail(l) {
		return err
	}
	return outbox.Add(t.Tx, MailWithdrawal, message)
}

// CancelForVisitor cancels one open line of an order or, if lineID is 0, all of them. If one is paid for, that is a withdrawal.
// The visitor gets a mail only when nothing is left open, so that a long order cannot be used to send a stranger many. The shop gets
// one if it has ordered the book.
func (s *Store) CancelForVisitor(ctx context.Context, orderID, lineID int64, terms Terms) error {
	return s.write(ctx, terms, func(t *txn) error {
		lines, err := findLines(t.Where("order_id = ?", orderID).Order("id"))
		if err != nil || len(lines) == 0 {
			return err
		}
		order := wholeOrders(lines)[0]
		cancelled := order.ToCancel(lineID)
		if AnyPaid(cancelled) {
			return t.withdraw(order, lineIDs(cancelled))
		}
		for _, l := range order.OrderedIn(lineID) {
			if err := t.mailShop(MailWithdrawn, &l); err != nil {
				return err
			}
		}
		if len(cancelled) < len(order.Open()) {
			t.terms.Mail = false // for the move below, which would otherwise mail the visitor
		}
		return t.cancelForVisitor(order, cancelled)
	})
}

// AnyPaid reports whether the shop has money for any of the lines.
func AnyPaid(lines []Line) bool {
	return slices.ContainsFunc(lines, func(l Line) bool { return l.Paid })
}

// cancelForVisitor also prices the postage of what is left. Otherwise a book could be ordered only to make it free.
func (t *txn) cancelForVisitor(order *Order, lines []Line) error {
	if len(lines) == 0 {
		return nil
	}
	ids := lineIDs(lines)
	rest := Order{Postage: order.Postage, Lines: order.Where(func(l *Line) bool { return !slices.Contains(ids, l.ID) })}
	if postage := rest.postageByRate(); postage > order.Postage.Agreed && order.MayChangeDelivery() {
		if err := t.Model(order).Update("postage_agreed", postage).Error; err != nil {
			return err
		}
	}
	_, err := t.move(lines, newStep(ActionCancel, ""))
	return err
}
