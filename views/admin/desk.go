package admin

import (
	"net/url"
	"slices"
	"strconv"
	"time"

	"shelftalker/internal/orders"
)

// DeskPath is the address of the list of reservations.
const DeskPath = "/admin/reservations"

// OrderPath is the address of the order that has a line, and of the form that moves that line.
func OrderPath(lineID int64) string { return DeskPath + "/" + strconv.FormatInt(lineID, 10) }

// OrderDesk is what the pages about orders need to know.
type OrderDesk struct {
	Page
	LastMove orders.LastMove // the click that led to the page
	Mail     bool            // whether mail is set up
	Back     string          // this page's address, for a form to return to
}

func (d OrderDesk) followsMove() bool { return len(d.LastMove.Moved)+len(d.LastMove.Skipped) > 0 }

// mails reports whether the shop's mails go to a line's visitor.
func (d OrderDesk) mails(r *orders.Line) bool { return d.Mail && r.Order.Email != "" }

// howToTell says what staff must do for a visitor who gets no mail; "" for one who does.
func (d OrderDesk) howToTell(r *orders.Line) string {
	switch {
	case d.mails(r), r.Erased:
		return ""
	case r.Order.Phone != "":
		return d.t("desk.ring")
	case r.Order.Email != "":
		return d.t("desk.no_mail")
	}
	return d.t("desk.no_contact")
}

// stepPath is the address of a page that names all the lines of a step, and can undo it.
func stepPath(event orders.Event) string {
	return DeskPath + "?" + url.Values{"done": {"whole-step"}, "step": {event.Step}}.Encode()
}

// usualActions lists the buttons of a row, the most likely first.
func usualActions(r *orders.Line, now time.Time) []orders.Action {
	var actions []orders.Action
	switch {
	case r.Withdrawing && !r.Status.Open():
		return allowed([]orders.Action{orders.ActionRefund, orders.ActionNoted}, *r)
	case r.Withdrawing:
		return []orders.Action{orders.ActionCancel, orders.ActionNoted}
	case r.Hold == orders.HoldMissing && r.Paid && r.Status == orders.StatusNew:
		return allowed([]orders.Action{orders.ActionToOrder, orders.ActionCancel, orders.ActionReady}, *r)
	case r.Seat && r.State() == "booked":
		actions = []orders.Action{orders.ActionCollect}
	case r.Hold == orders.HoldMissing && r.Status == orders.StatusReady:
		actions = []orders.Action{orders.ActionCollect, orders.ActionFound, orders.ActionToOrder}
	case r.Hold == orders.HoldMissing && r.Status == orders.StatusOrdered:
		actions = []orders.Action{orders.ActionReady, orders.ActionFound, orders.ActionToOrder}
	case r.Status == orders.StatusNew && r.Kind == orders.ToOrder && r.Hold == orders.HoldCounted: // a pre-order, whose copy is here
		actions = []orders.Action{orders.ActionReady}
	case r.Hold == orders.HoldMissing, r.Status == orders.StatusNew && r.Kind == orders.ToConfirm:
		actions = []orders.Action{orders.ActionReady, orders.ActionToOrder}
	case r.Status == orders.StatusNew && r.Kind == orders.ToOrder:
		actions = []orders.Action{orders.ActionOrdered, orders.ActionReady}
	case r.Status == orders.StatusReady:
		actions = []orders.Action{orders.ActionCollect}
	default:
		actions = []orders.Action{orders.ActionReady, orders.ActionPutBack, orders.ActionReopen}
	}
	if r.Overdue(now) {
		actions = append(actions, orders.ActionExtend)
	}
	return allowed(slices.Concat([]orders.Action{orders.ActionTold, orders.ActionNoted}, actions, []orders.Action{orders.ActionCancel}), *r)
}

// allActions lists all that can be done to any of the lines.
func allActions(lines ...orders.Line) []orders.Action {
	return allowed([]orders.Action{
		orders.ActionTold, orders.ActionNoted, orders.ActionReady, orders.ActionOrdered, orders.ActionCollect, orders.ActionFound, orders.ActionToOrder,
		orders.ActionExtend, orders.ActionPutBack, orders.ActionReopen, orders.ActionCancel,
	}, lines...)
}

// bulkActions is allActions without those that need a look at the line.
func bulkActions(lines []orders.Line) []orders.Action {
	return slices.DeleteFunc(allActions(lines...), func(action orders.Action) bool {
		return action == orders.ActionFound || action == orders.ActionToOrder || action == orders.ActionPutBack
	})
}

func allowed(actions []orders.Action, lines ...orders.Line) []orders.Action {
	return slices.DeleteFunc(actions, func(action orders.Action) bool {
		return !slices.ContainsFunc(lines, func(r orders.Line) bool { return r.Allows(action) })
	})
}

// slipsPath is the address of the slips for some lines' orders.
func slipsPath(lines []orders.Line) string {
	ids := url.Values{}
	for _, r := range lines {
		ids.Add("id", strconv.FormatInt(r.ID, 10))
	}
	return DeskPath + "/slips?" + ids.Encode()
}
