package orders

import (
	"context"
	"crypto/rand"

	"shelftalker/internal/db"
)

// Move is an action on some lines.
type Move struct {
	IDs    []int64
	Action Action
	By     string // the bookseller's name; "" for the visitor
	// Unseen means that the lines were ticked in a list. One whose copies are not in the shop is then not collected, but skipped.
	Unseen bool
	// Early means that staff know that the books are not out. Otherwise such a line is not collected, but skipped.
	Early bool
}

// Moved is the result of a Move, or of undoing one.
type Moved struct {
	Step     string  // names the move in the history, for undoing it; "" if no line was moved
	Skipped  []int64 // the lines whose state did not allow it
	CopyGone bool    // a reopened line's copy has gone to somebody else, so the line is now to be confirmed
	MailGone bool    // the mail about an undone move had been sent already
}

// Move applies an action to each line that allows it, and queues the mails that follow.
func (s *Store) Move(ctx context.Context, move Move, terms Terms) (moved Moved, err error) {
	err = s.write(ctx, terms, func(t *txn) error {
		lines, err := findLines(t.Where("id IN ?", move.IDs).Order("id"))
		if err != nil || len(lines) == 0 {
			return db.NotFoundUnless(false, err)
		}
		var skipped []int64
		if move.Action == ActionCollect && !move.Early {
			lines, skipped = without(lines, func(l Line) bool { return l.Unreleased() || move.Unseen && l.Status.Open() && !l.inShop() })
		}
		moved, err = t.move(lines, newStep(move.Action, move.By))
		moved.Skipped = append(moved.Skipped, skipped...)
		return err
	})
	return moved, err
}

// without takes some lines out, and returns their ids.
func without(lines []Line, leaveOut func(Line) bool) (rest []Line, leftOut []int64) {
	for _, l := range lines {
		if leaveOut(l) {
			leftOut = append(leftOut, l.ID)
		} else {
			rest = append(rest, l)
		}
	}
	return rest, leftOut
}

// CancelForVisitor cancels one open line of an order or, if lineID is 0, all of them. The visitor gets a mail only when
// nothing is left open, so that a long order cannot be used to send a stranger many. The shop gets one if it has ordered the book.
func (s *Store) CancelForVisitor(ctx context.Context, orderID, lineID int64, terms Terms) error {
	return s.write(ctx, terms, func(t *txn) error {
		lines, err := findLines(t.Where("order_id = ?", orderID).Order("id"))
		if err != nil || len(lines) == 0 {
			return err
		}
		order := wholeOrders(lines)[0]
		for _, l := range order.OrderedIn(lineID) {
			if err := t.mailShop(MailWithdrawn, &l); err != nil {
				return err
			}
		}
		cancelled := order.ToCancel(lineID)
		if len(cancelled) < len(order.Open()) {
			t.terms.Mail = false // for the move below, which would otherwise mail the visitor
		}
		_, err = t.move(cancelled, newStep(ActionCancel, ""))
		return err
	})
}

// newStep returns the event for lines that move together.
func newStep(action Action, by string) Event {
	return Event{What: string(action), Who: by, Step: rand.Text()}
}

// move moves the lines as step says, and gives each a copy of it for its history. Every way of closing a line comes through here.
func (t *txn) move(lines []Line, step Event) (moved Moved, err error) {
	action := Action(step.What)
	if step.Who == "" { // only a bookseller's move can be undone, so the mail about any other need not wait
		t.terms.UndoTime = 0
	}
	for i := range lines {
		l := &lines[i]
		switch {
		case l.Allows(action):
			if err := t.moveLine(l, step, &moved); err != nil {
				return moved, err
			}
		case action.leadsTo(l.Status): // a second click changes nothing, and is no mistake
		default:
			moved.Skipped = append(moved.Skipped, l.ID)
		}
	}
	return moved, t.recount(lines...)
}

func (t *txn) moveLine(l *Line, event Event, moved *Moved) error {
	action := Action(event.What)
	before := l.state()
	wasOnHold := l.OnHold()
	l.apply(action, event.Who != "", t.terms, t.Now)
	if action == ActionReopen {
		if err := t.reopen(l, before, moved); err != nil {
			return err
		}
	}
	withdrawn, err := t.withdrawMail(l, before)
	if err != nil {
		return err
	}
	if withdrawn && before.Status == StatusReady { // so that undoing this move queues that mail again
		before.ReadyMailed = false
	}
	if l.Status != before.Status {
		event.Mailed, err = t.mailAfterMove(l)
		if err != nil {
			return err
		}
	}
	if event.knownWithoutMail(wasOnHold) {
		l.Told = l.news()
	}
	if err := t.saveMoved(l); err != nil {
		return err
	}
	if l.Erased { // it has no history any more, and none would be erased again
		return nil
	}
	event.ReservationID = l.ID
	event.At = t.Now
	event.StateBefore = before
	moved.Step = event.Step
	return t.Create(&event).Error
}

// reopen completes the move of a line that was in the state closed.
func (t *txn) reopen(l *Line, closed lineState, moved *Moved) error {
	if l.Kind != FromShelf {
		var closing Event
		closers := []Action{ActionCollect, ActionCancel, actionLapse, actionDismiss}
		if _, err := db.Found(t.Order("id DESC").Take(&closing, "reservation_id = ? AND what IN ?", l.ID, closers).Error); err != nil {
			return err
		}
		l.resume(closed, closing.StateBefore, t.terms, t.Now)
	}
	if err := t.reclaimPreorder(l, closed.Status, moved); err != nil {
		return err
	}
	return t.reclaimCopies(l, moved)
}

// reclaimCopies is for a line that had given up its copies and now holds them again. If they have gone, it is to be confirmed.
func (t *txn) reclaimCopies(l *Line, moved *Moved) error {
	if !l.OnHold() || l.Hold == "" {
		return nil
	}
	gone, err := t.copiesGone(l)
	if gone {
		l.await(StatusNew, ToConfirm, t.terms, t.Now)
		moved.CopyGone = true
	}
	return err
}

// saveMoved stores a line that has moved, once its mails are queued or withdrawn.
func (t *txn) saveMoved(l *Line) error {
	if err := t.updateMustTell(l); err != nil {
		return err
	}
	return t.saveLine(l)
}
