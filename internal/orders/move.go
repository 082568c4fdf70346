package orders

import (
	"cmp"
	"context"
	"crypto/rand"
	"slices"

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
	// Warned is Early for a line that NeedsWarning.
	Warned   bool
	Tracking string // of the lines that are thereby posted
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
		lines, err := t.linesToMove(move)
		if err != nil || len(lines) == 0 {
			return db.NotFoundUnless(false, err)
		}
		var skipped []int64
		if move.Action == ActionCollect {
			lines, skipped = without(lines, move.holdsBack)
			for i := range lines {
				if l := &lines[i]; l.ByPost() && l.Status.Open() {
					l.Tracking = cmp.Or(move.Tracking, l.Tracking)
				}
			}
		}
		moved, err = t.move(lines, newStep(move.Action, move.By))
		moved.Skipped = append(moved.Skipped, skipped...)
		return err
	})
	return moved, err
}

// linesToMove returns them oldest first, each with its whole order. Staff who work on a Tentative order thereby confirm it.
func (t *txn) linesToMove(move Move) (lines []Line, err error) {
	orders, err := t.orders(t.Model(&Line{}).Select("order_id").Where("id IN ?", move.IDs))
	if err != nil {
		return nil, err
	}
	for _, order := range orders {
		if move.Action == ActionReady || move.Action == ActionOrdered || move.Action == ActionExtend || move.Action == ActionToOrder || move.Warned {
			if err := t.confirm(order, false); err != nil {
				return nil, err
			}
		}
		lines = append(lines, order.Where(func(l *Line) bool { return slices.Contains(move.IDs, l.ID) })...)
	}
	slices.SortFunc(lines, func(a, b Line) int { return cmp.Compare(a.ID, b.ID) })
	return lines, nil
}

// holdsBack reports whether a line must not leave the shop on this click.
func (move Move) holdsBack(l Line) bool {
	notHere := l.Unreleased() || move.Unseen && l.Status.Open() && !l.inShop()
	return notHere && !move.Early || l.NeedsWarning() && !move.Warned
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
	if err := t.recount(lines...); err != nil {
		return moved, err
	}
	return moved, t.settle(lines, step.Who)
}

func (t *txn) moveLine(l *Line, event Event, moved *Moved) error {
	if Action(event.What) == ActionRefund && l.Status.Open() {
		event.What = string(ActionCancel)
	}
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
	if event.knownWithoutMail(l, wasOnHold) {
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
		closers := []Action{ActionCollect, ActionCancel, actionLapse, actionDismiss, actionCallOff, actionEventOver}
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
