package orders

import (
	"slices"
	"time"
)

// Action is something that can be done to a line. A Status is the action of moving to that status.
type Action string

// The actions. ActionReopen to ActionCancel have the values of the statuses that they lead to.
const (
	ActionReopen  = Action(StatusNew)
	ActionOrdered = Action(StatusOrdered)
	ActionReady   = Action(StatusReady)
	ActionCollect = Action(StatusCollected)
	ActionCancel  = Action(StatusCancelled)

	ActionToOrder Action = "to_order" // the shop has no copy after all, so one must be ordered
	ActionFound   Action = "found"    // the copy that the count no longer includes is there
	ActionExtend  Action = "extend"   // start the time until it lapses again
	ActionPutBack Action = "put_back" // the copies are back on the shelf
	ActionTold    Action = "told"     // staff have told the visitor how the line stands
	ActionNoted   Action = "seen"     // staff know that nobody will collect the copies that were ordered, or have answered a withdrawal
	ActionRefund  Action = "refund"   // give the money back. A line that is open is thereby cancelled

	actionLapse     Action = "lapsed"
	actionDismiss   Action = "dismissed"  // cancelled as part of a flood
	actionWithdraw  Action = "withdrawal" // the customer asks to
	actionCallOff   Action = "called_off" // cancelled with its event
	actionEventOver Action = "event_over"
)

// Allows reports whether an action applies to the line as it stands.
func (l *Line) Allows(action Action) bool {
	switch {
	case action == ActionPutBack:
		return l.Hold == holdPutBack
	case action == ActionNoted:
		return l.Hold == holdUnwanted || l.Withdrawing
	case action == ActionRefund:
		return l.Paid
	case l.Erased:
		return false
	case action == ActionTold:
		return l.MustTell
	case action == actionDismiss:
		return l.Status == StatusNew && l.Order.Network != "" && !l.Sold
	case action == actionWithdraw:
		return l.Stands() && !l.Withdrawing
	case l.Seat && (action == ActionToOrder || action == ActionOrdered || action == ActionExtend || action == ActionReady && l.OnHold() && l.Hold != HoldMissing):
		return false
	case (action == ActionToOrder || action == ActionOrdered) && l.Traits.Special() && !l.Preorder && l.Kind != ToOrder:
		return false // no wholesaler has another like it
	case action == ActionToOrder:
		return l.Status.Open() && (l.Status != StatusNew || l.Kind != ToOrder)
	case action == ActionFound:
		return l.Status != StatusNew && l.Hold == HoldMissing
	case action == ActionExtend, action == actionLapse, action == actionCallOff, action == actionEventOver:
		return l.Status.Open()
	}
	return slices.Contains(l.Status.Next(), Status(action))
}

// leadsTo reports whether the action is the move to a status.
func (a Action) leadsTo(status Status) bool { return Status(a) == status }

// apply changes the line by an action that it allows. byStaff means that a bookseller has the line in hand.
func (l *Line) apply(action Action, byStaff bool, terms Terms, now time.Time) {
	switch action {
	case ActionPutBack, ActionFound:
		l.Hold = ""
	case ActionNoted:
		l.Withdrawing = false
		if l.Hold == holdUnwanted {
			l.Hold = ""
		}
	case actionWithdraw:
		l.Withdrawing = true
	case ActionRefund:
		l.Returned, l.Withdrawing = true, false
	case ActionTold:
		l.Told, l.DayTold = l.news(), l.ReleaseDay
	case ActionCollect, actionEventOver:
		// Only a parcel that came from the wholesaler, and took no copy of the count, is sure not to be in it.
		counted := l.Status != StatusReady || l.Kind == FromShelf || l.Hold != "" || l.Seat
		l.close(StatusCollected, now)
		l.Lapsed = action == actionEventOver
		l.Sold = l.Sold || l.Posted()
		if counted {
			l.Hold = holdTaken
		}
	case ActionCancel, actionLapse, actionDismiss, actionCallOff:
		was := l.Status
		l.close(StatusCancelled, now)
		l.Lapsed = action == actionLapse
		l.Withdrawing = false
		if !byStaff && !l.Seat {
			l.Hold = leftBehind[was]
		}
	case ActionReopen:
		l.Status = StatusNew
		l.ClosedAt = nil
		l.Lapsed, l.Returned = false, false
		l.Hold = ""
		if l.Kind == FromShelf {
			l.Hold = HoldCounted
		}
		terms.setEnd(l, now)
	case ActionToOrder:
		l.await(StatusNew, ToOrder, terms, now)
	case ActionOrdered:
		l.await(StatusOrdered, ToOrder, terms, now)
	case ActionReady:
		l.Status = StatusReady
		if l.Hold != HoldCounted { // staff have it, whatever the count says
			l.Hold = ""
		}
		terms.setEnd(l, now)
	case ActionExtend:
		terms.setEnd(l, now)
	}
}

// leftBehind is what staff must deal with when a line of some status is cancelled without them.
var leftBehind = map[Status]Hold{StatusReady: holdPutBack, StatusOrdered: holdUnwanted}

// resume takes a reopened line that is not from the shelf back to where it was, so that its book is not ordered twice. closed is
// its state while it was closed, and before the one before that.
func (l *Line) resume(closed, before lineState, terms Terms, now time.Time) {
	parcelIsThere := closed.Status == StatusCollected || closed.Hold == holdPutBack
	switch {
	case before.Status == StatusOrdered:
		l.Status = StatusOrdered
	case before.Status == StatusReady && parcelIsThere:
		l.Status = StatusReady
		l.Hold = before.Hold
	case before.Status == StatusReady: // its parcel has been put on the shelf, and may be sold
		l.await(StatusNew, ToConfirm, terms, now)
	}
	terms.setEnd(l, now)
}

// await is for a line that has no copies, or has lost them to somebody else.
func (l *Line) await(status Status, kind Kind, terms Terms, now time.Time) {
	if l.OnHold() || kind == ToConfirm { // nobody is asked to pay for a copy that the shop has lost
		l.Asked = false
	}
	l.Status = status
	l.Kind = kind
	l.Hold = ""
	l.ReadyMailed = false
	terms.setEnd(l, now)
}

func (l *Line) close(status Status, now time.Time) {
	l.Status = status
	l.ClosedAt = &now
	l.Hold = ""
	l.EndsAt, l.RemindAt = nil, nil
}

// lineState is all that an action changes, and so all that undoing it puts back.
type lineState struct {
	Kind        Kind       `json:"kind,omitempty"`
	Status      Status     `json:"status,omitempty"`
	Hold        Hold       `json:"hold,omitempty"`
	EndsAt      *time.Time `json:"ends_at,omitempty"`
	RemindAt    *time.Time `json:"remind_at,omitempty"`
	ClosedAt    *time.Time `json:"closed_at,omitempty"`
	Lapsed      bool       `json:"lapsed,omitempty"`
	ReadyMailed bool       `json:"ready_mailed,omitempty"`
	Asked       bool       `json:"asked,omitempty"`
	Returned    bool       `json:"returned,omitempty"`
	Withdrawing bool       `json:"withdrawing,omitempty"`
	Told        News       `json:"told,omitempty"`     // restore leaves it out, since an undo cannot take back what was said
	DayTold     string     `json:"day_told,omitempty"` // likewise
}

func (l *Line) state() lineState {
	return lineState{l.Kind, l.Status, l.Hold, l.EndsAt, l.RemindAt, l.ClosedAt, l.Lapsed, l.ReadyMailed, l.Asked, l.Returned, l.Withdrawing, l.Told, l.DayTold}
}

func (l *Line) restore(s lineState) {
	l.Kind, l.Status, l.Hold = s.Kind, s.Status, s.Hold
	l.EndsAt, l.RemindAt, l.ClosedAt = s.EndsAt, s.RemindAt, s.ClosedAt
	l.Lapsed, l.ReadyMailed = s.Lapsed, s.ReadyMailed
	l.Asked, l.Returned, l.Withdrawing = s.Asked, s.Returned, s.Withdrawing
}
