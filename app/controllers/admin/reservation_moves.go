package admin

import (
	"cmp"
	"errors"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/labstack/echo/v4"

	"shelftalker/app/middleware"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/internal/orders"

	views "shelftalker/views/admin"
)

// moveInput is a form that acts on some lines.
type moveInput struct {
	IDs  []int64       `form:"id"`
	To   orders.Action `form:"to"`
	Step string        `form:"step"` // for undoing
	Line int64         `form:"line"` // the one line of the step to undo; 0 for all
	Back string        `form:"back"` // the page to go back to
	From string        `form:"from"` // or else the tab
	// Early confirms that books which are not out are to be handed over.
	Early bool `form:"early"`
	// Warned is the same for books that are not paid for.
	Warned   bool   `form:"warned"`
	Tracking string `form:"tracking"`
}

func (in *moveInput) bind(c echo.Context) error {
	if errs := web.Bind(c, in); len(errs) > 0 || len(in.IDs) > linesInMove || utf8.RuneCountInString(in.Tracking) > orders.MaxTracking {
		return echo.ErrBadRequest
	}
	in.Back = deskAddress(cmp.Or(in.Back, views.DeskPath+"?status="+url.QueryEscape(in.From)))
	return nil
}

var deskPage = regexp.MustCompile(`^` + views.DeskPath + `(/(\d+|pick-list|to-order|pre-orders|payments|guests/\d+))?$`)

// deskAddress reduces an address to one of the desk's pages and its filter, so that a form cannot lead anywhere else.
func deskAddress(address string) string {
	parsed, err := url.Parse(address)
	if err != nil || !deskPage.MatchString(parsed.Path) {
		return views.DeskPath
	}
	kept := url.Values{}
	for _, name := range []string{"status", "q", "page"} {
		if value := parsed.Query().Get(name); value != "" {
			kept.Set(name, value)
		}
	}
	return (&url.URL{Path: parsed.Path, RawQuery: kept.Encode()}).String()
}

// MoveReservation applies an action to one line.
func (a *Controller) MoveReservation(c echo.Context) error {
	var in moveInput
	if err := in.bind(c); err != nil {
		return err
	}
	in.IDs = []int64{intParam(c, "id")}
	return a.move(c, in, false)
}

// MoveReservations applies an action to the chosen lines.
func (a *Controller) MoveReservations(c echo.Context) error {
	var in moveInput
	if err := in.bind(c); err != nil {
		return err
	}
	if len(in.IDs) == 0 {
		return redirectDone(c, in.Back, "none-chosen")
	}
	return a.move(c, in, true)
}

func (a *Controller) move(c echo.Context, in moveInput, ticked bool) error {
	ctx, store := c.Request().Context(), a.Store.OrderStore()
	move := orders.Move{IDs: in.IDs, Action: in.To, Unseen: ticked, Early: in.Early, Warned: in.Warned, Tracking: in.Tracking, By: middleware.User(c).DisplayName()}
	moved, err := store.Move(ctx, move, a.desk().Terms())
	var skipped []orders.Line
	if err == nil && in.To == orders.ActionCollect && len(moved.Skipped) > 0 {
		skipped, err = store.LinesInOrders(ctx, moved.Skipped)
	}
	switch {
	case err != nil:
		return err
	case !in.Early && slices.ContainsFunc(skipped, func(l orders.Line) bool { return l.Unreleased() }):
		return redirectMoved(c, in.Back, "not-out", moved)
	case slices.ContainsFunc(skipped, func(l orders.Line) bool { return l.NeedsWarning() }):
		return redirectMovedWith(c, in.Back, "not-paid", moved, url.Values{"tracking": {in.Tracking}})
	case len(moved.Skipped) > 0 && moved.Step != "":
		return redirectMoved(c, in.Back, "some-skipped", moved)
	case len(moved.Skipped) > 1, len(moved.Skipped) == 1 && ticked && in.To == orders.ActionCollect:
		return redirectMoved(c, in.Back, "all-skipped", moved)
	case len(moved.Skipped) == 1:
		return redirectMoved(c, in.Back, "already-closed", moved)
	}
	return redirectMoved(c, in.Back, string(in.To), moved)
}

// UndoMove takes back a step, or one line of it.
func (a *Controller) UndoMove(c echo.Context) error {
	var in moveInput
	if err := in.bind(c); err != nil {
		return err
	}
	moved, err := a.Store.OrderStore().Undo(c.Request().Context(), in.Step, in.Line, middleware.User(c).DisplayName(), a.desk().Terms())
	switch {
	case err != nil && !errors.Is(err, models.ErrNotFound):
		return err
	case moved.Step == "":
		return redirectDone(c, in.Back, "moved-since")
	case moved.MailGone:
		return redirectMoved(c, in.Back, "mail-gone", moved)
	case len(moved.Skipped) > 0:
		return redirectMoved(c, in.Back, "some-skipped", moved)
	}
	return redirectMoved(c, in.Back, "undone", moved)
}

// maxSkippedNamed keeps the message about a move short, and its address too.
const maxSkippedNamed = 10

// redirectMoved leads to a page that tells of a move: see lastMove.
func redirectMoved(c echo.Context, back, done string, moved orders.Moved) error {
	return redirectMovedWith(c, back, done, moved, url.Values{})
}

// redirectMovedWith is redirectMoved with more values for the page.
func redirectMovedWith(c echo.Context, back, done string, moved orders.Moved, query url.Values) error {
	if moved.CopyGone {
		done = "copy-gone"
	}
	query.Set("step", moved.Step)
	for _, id := range moved.Skipped[:min(len(moved.Skipped), maxSkippedNamed)] {
		query.Add("skipped", strconv.FormatInt(id, 10))
	}
	if more := len(moved.Skipped) - maxSkippedNamed; more > 0 {
		query.Set("more", strconv.Itoa(more))
	}
	return redirectDone(c, back, done+"&"+query.Encode())
}

// lastMove loads what redirectMoved put in the address.
func (a *Controller) lastMove(c echo.Context) (last orders.LastMove, err error) {
	var in struct {
		Step     string  `form:"step"`
		Skipped  []int64 `form:"skipped"`
		More     int     `form:"more"`
		Tracking string  `form:"tracking"`
	}
	errs := web.Bind(c, &in)
	ctx := c.Request().Context()
	if web.IsToken(in.Step) {
		last.Moved, err = a.Store.OrderStore().Step(ctx, in.Step)
	}
	if err == nil && len(errs) == 0 && len(in.Skipped) > 0 && len(in.Skipped) <= maxSkippedNamed {
		last.MoreSkipped = in.More
		last.Tracking = in.Tracking
		last.Skipped, err = a.Store.OrderStore().LinesInOrders(ctx, in.Skipped)
	}
	return last, err
}
