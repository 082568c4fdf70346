package admin

import (
	"net/url"
	"slices"
	"strconv"

	"shelftalker/app/models"
)

// DeskPath is the address of the list of reservations.
const DeskPath = "/admin/reservations"

// The desk's tabs that are not statuses.
const (
	MissingTab  = "missing"   // the count no longer includes their copies
	FollowUpTab = "follow_up" // somebody must be told something
)

// OrderPath is the address of the order that has a line, and of the form that moves that line.
func OrderPath(lineID int64) string { return DeskPath + "/" + strconv.FormatInt(lineID, 10) }

// Desk is what the pages about reservations need to know.
type Desk struct {
	Page
	LastMove
	Mail bool   // whether mail is set up
	Back string // this page's address, for a form to return to
}

// LastMove is what the click that led to the page did.
type LastMove struct {
	Moved       []models.MovedLine
	Skipped     []models.Reservation // the first of the lines that it left as they were
	MoreSkipped int
}

func (m LastMove) hasLines() bool { return len(m.Moved)+len(m.Skipped) > 0 }

// mails reports whether the shop's mails go to a line's visitor.
func (d Desk) mails(r *models.Reservation) bool { return d.Mail && r.Email != "" }

// howToTell says what staff must do for a visitor who gets no mail; "" for one who does.
func (d Desk) howToTell(r *models.Reservation) string {
	switch {
	case d.mails(r), r.Erased:
		return ""
	case r.Phone != "":
		return d.t("desk.ring")
	case r.Email != "":
		return d.t("desk.no_mail")
	}
	return d.t("desk.no_contact")
}

// toTell returns one line for each visitor who has not been told of the last click, and should be.
func (d Desk) toTell() (lines []models.Reservation) {
	for _, m := range d.Moved {
		action := models.Action(m.Event.What)
		mustBeOrdered := (action == models.ActionToOrder || action == models.ActionOrdered) && m.Event.StateBefore.Kind != models.ToOrder
		news := action == models.ActionReady || action == models.ActionCancel || mustBeOrdered
		listed := slices.ContainsFunc(lines, func(r models.Reservation) bool { return r.Number() == m.Number() })
		if (news && !m.Event.Mailed || m.MustTell) && m.Email+m.Phone != "" && !listed {
			lines = append(lines, m.Reservation)
		}
	}
	return lines
}

// ordersMoved returns one line of each order that the last click moved, if it moved more than one order.
func (d Desk) ordersMoved() (lines []models.Reservation) {
	listed := map[int64]bool{}
	for _, m := range d.Moved {
		if !listed[m.Number()] && m.Event.What != "dismissed" {
			lines = append(lines, m.Reservation)
		}
		listed[m.Number()] = true
	}
	if len(lines) < 2 {
		return nil
	}
	return lines
}

// stepPath is the address of a page that names all the lines of a step, and can undo it.
func stepPath(event models.ReservationEvent) string {
	return DeskPath + "?" + url.Values{"done": {"whole-step"}, "step": {event.Step}}.Encode()
}

// usualActions lists the buttons of a row, the most likely first.
func usualActions(r *models.Reservation) []models.Action {
	var actions []models.Action
	switch {
	case r.Hold == models.HoldMissing && r.Status == models.ReservationReady:
		actions = []models.Action{models.ActionCollect, models.ActionFound, models.ActionToOrder}
	case r.Hold == models.HoldMissing && r.Status == models.ReservationOrdered:
		actions = []models.Action{models.ActionReady, models.ActionFound, models.ActionToOrder}
	case r.Hold == models.HoldMissing, r.Status == models.ReservationNew && r.Kind == models.ToConfirm:
		actions = []models.Action{models.ActionReady, models.ActionToOrder}
	case r.Status == models.ReservationNew && r.Kind == models.ToOrder:
		actions = []models.Action{models.ActionOrdered, models.ActionReady}
	case r.Status == models.ReservationReady:
		actions = []models.Action{models.ActionCollect}
	default:
		actions = []models.Action{models.ActionReady, models.ActionPutBack, models.ActionReopen}
	}
	return allowed(slices.Concat([]models.Action{models.ActionTold, models.ActionNoted}, actions, []models.Action{models.ActionCancel}), *r)
}

// allActions lists all that can be done to any of the lines.
func allActions(lines ...models.Reservation) []models.Action {
	return allowed([]models.Action{
		models.ActionTold, models.ActionNoted, models.ActionReady, models.ActionOrdered, models.ActionCollect, models.ActionFound, models.ActionToOrder,
		models.ActionExtend, models.ActionPutBack, models.ActionReopen, models.ActionCancel,
	}, lines...)
}

// bulkActions is allActions without those that need a look at the line.
func bulkActions(lines []models.Reservation) []models.Action {
	return slices.DeleteFunc(allActions(lines...), func(action models.Action) bool {
		return action == models.ActionFound || action == models.ActionToOrder || action == models.ActionPutBack
	})
}

func allowed(actions []models.Action, lines ...models.Reservation) []models.Action {
	return slices.DeleteFunc(actions, func(action models.Action) bool {
		return !slices.ContainsFunc(lines, func(r models.Reservation) bool { return r.Allows(action) })
	})
}

// slipsPath is the address of the slips for some lines' orders.
func slipsPath(lines []models.Reservation) string {
	ids := url.Values{}
	for _, r := range lines {
		ids.Add("id", strconv.FormatInt(r.ID, 10))
	}
	return DeskPath + "/slips?" + ids.Encode()
}
