package models

import (
	"slices"
	"time"
)

// Action is something that can be done to a reservation. A ReservationStatus is the action of moving to that status.
type Action string

// The actions. ActionReopen to ActionCancel have the values of the statuses that they lead to.
const (
	ActionReopen  = Action(ReservationNew)
	ActionOrdered = Action(ReservationOrdered)
	ActionReady   = Action(ReservationReady)
	ActionCollect = Action(ReservationCollected)
	ActionCancel  = Action(ReservationCancelled)

	ActionToOrder Action = "to_order" // the shop has no copy after all, so one must be ordered
	ActionFound   Action = "found"    // the copy that the count no longer includes is there
	ActionExtend  Action = "extend"   // start the time until it lapses again
	ActionPutBack Action = "put_back" // the copies are back on the shelf
	ActionTold    Action = "told"     // staff have told the visitor how the line stands
	ActionNoted   Action = "seen"     // staff know that nobody will collect the copies that were ordered

	actionLapse   Action = "lapsed"
	actionDismiss Action = "dismissed" // cancelled as part of a flood
)

// Allows reports whether an action applies to the line as it stands.
func (r *Reservation) Allows(action Action) bool {
	switch {
	case action == ActionPutBack:
		return r.Hold == holdPutBack
	case action == ActionNoted:
		return r.Hold == holdUnwanted
	case r.Erased:
		return false
	case action == ActionTold:
		return r.MustTell
	case action == actionDismiss:
		return r.Status == ReservationNew && r.Network != ""
	case action == ActionToOrder:
		return r.Status.Open() && (r.Status != ReservationNew || r.Kind != ToOrder)
	case action == ActionFound:
		return r.Status != ReservationNew && r.Hold == HoldMissing
	case action == ActionExtend, action == actionLapse:
		return r.Status.Open()
	}
	return slices.Contains(r.Status.Next(), ReservationStatus(action))
}

// apply changes the line by an action that it allows. byStaff means that a bookseller has the line in hand.
func (r *Reservation) apply(action Action, byStaff bool, terms OrderTerms, now time.Time) {
	switch action {
	case ActionPutBack, ActionFound, ActionNoted:
		r.Hold = ""
		return
	case ActionTold:
		r.Told = r.news()
		return
	case ActionCollect:
		// Only a parcel that came from the wholesaler, and took no copy of the count, is sure not to be in it.
		counted := r.Status != ReservationReady || r.Kind == FromShelf || r.Hold != ""
		r.close(ReservationCollected, now)
		if counted {
			r.Hold = holdTaken
		}
		return
	case ActionCancel, actionLapse, actionDismiss:
		was := r.Status
		r.close(ReservationCancelled, now)
		r.Lapsed = action == actionLapse
		if !byStaff {
			r.Hold = leftBehind[was]
		}
		return
	case ActionReopen:
		r.Status, r.ClosedAt, r.Lapsed, r.Hold = ReservationNew, nil, false, ""
		if r.Kind == FromShelf {
			r.Hold = HoldCounted
		}
	case ActionToOrder:
		r.Status, r.Kind, r.Hold, r.ReadyMailed = ReservationNew, ToOrder, "", false
	case ActionOrdered:
		r.Status, r.Kind, r.Hold, r.ReadyMailed = ReservationOrdered, ToOrder, "", false
	case ActionReady:
		r.Status = ReservationReady
		if r.Hold != HoldCounted { // staff have it, whatever the count says
			r.Hold = ""
		}
	}
	terms.setEnd(r, now)
}

// leftBehind is what staff must deal with when a line of some status is cancelled without them.
var leftBehind = map[ReservationStatus]Hold{ReservationReady: holdPutBack, ReservationOrdered: holdUnwanted}

// resume takes a reopened line that is not from the shelf back to where it was, so that its book is not ordered twice. closed is
// its state while it was closed, and before the one before that.
func (r *Reservation) resume(closed, before lineState, terms OrderTerms, now time.Time) {
	switch {
	case before.Status == ReservationOrdered:
		r.Status = ReservationOrdered
	case before.Status != ReservationReady:
	case closed.Status == ReservationCollected, closed.Hold == holdPutBack:
		r.Status = ReservationReady
		r.Hold = before.Hold
	default: // its parcel has been put on the shelf, and may be sold
		r.toConfirm(terms, now)
	}
	terms.setEnd(r, now)
}

// toConfirm is for a line that has lost its copies to somebody else.
func (r *Reservation) toConfirm(terms OrderTerms, now time.Time) {
	r.Status, r.Kind, r.Hold, r.ReadyMailed = ReservationNew, ToConfirm, "", false
	terms.setEnd(r, now)
}

func (r *Reservation) close(status ReservationStatus, now time.Time) {
	r.Status, r.ClosedAt, r.Hold, r.EndsAt, r.RemindAt = status, &now, "", nil, nil
}

// lineState is all that an action changes, and so all that undoing it puts back.
type lineState struct {
	Kind        ReservationKind   `json:"kind,omitempty"`
	Status      ReservationStatus `json:"status,omitempty"`
	Hold        Hold              `json:"hold,omitempty"`
	EndsAt      *time.Time        `json:"ends_at,omitempty"`
	RemindAt    *time.Time        `json:"remind_at,omitempty"`
	ClosedAt    *time.Time        `json:"closed_at,omitempty"`
	Lapsed      bool              `json:"lapsed,omitempty"`
	ReadyMailed bool              `json:"ready_mailed,omitempty"`
	Told        news              `json:"told,omitempty"` // restore leaves it out, since an undo cannot take back what was said
}

func (r *Reservation) state() lineState {
	return lineState{r.Kind, r.Status, r.Hold, r.EndsAt, r.RemindAt, r.ClosedAt, r.Lapsed, r.ReadyMailed, r.Told}
}

func (r *Reservation) restore(s lineState) {
	r.Kind, r.Status, r.Hold, r.Lapsed, r.ReadyMailed = s.Kind, s.Status, s.Hold, s.Lapsed, s.ReadyMailed
	r.EndsAt, r.RemindAt, r.ClosedAt = s.EndsAt, s.RemindAt, s.ClosedAt
}
