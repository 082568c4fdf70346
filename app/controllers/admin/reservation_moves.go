package admin

import (
	"cmp"
	"errors"
	"net/url"
	"regexp"

	"github.com/labstack/echo/v4"

	"shelftalker/app/middleware"
	"shelftalker/app/models"
	"shelftalker/app/web"
	views "shelftalker/views/admin"
)

// moveInput is a form that acts on some lines.
type moveInput struct {
	IDs  []int64       `form:"id"`
	To   models.Action `form:"to"`
	Step string        `form:"step"` // for undoing
	Back string        `form:"back"` // the page to go back to
	From string        `form:"from"` // or else the tab
}

func (in *moveInput) bind(c echo.Context) error {
	if errs := web.Bind(c, in); len(errs) > 0 || len(in.IDs) > linesOnPaper {
		return echo.ErrBadRequest
	}
	in.Back = deskAddress(cmp.Or(in.Back, views.DeskPath+"?status="+url.QueryEscape(in.From)))
	return nil
}

var deskPage = regexp.MustCompile(`^` + views.DeskPath + `(/(\d+|pick-list|to-order))?$`)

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
	return a.move(c, in)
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
	return a.move(c, in)
}

func (a *Controller) move(c echo.Context, in moveInput) error {
	move := models.Move{IDs: in.IDs, Action: in.To, By: middleware.User(c).DisplayName()}
	moved, err := a.Store.MoveReservations(c.Request().Context(), move, a.desk().Terms())
	switch {
	case err != nil:
		return err
	case moved.Skipped > 0 && moved.Step != "":
		return redirectMoved(c, in.Back, "some-skipped", moved)
	case moved.Skipped > 1:
		return redirectDone(c, in.Back, "all-skipped")
	case moved.Skipped == 1:
		return redirectDone(c, in.Back, "already-closed")
	}
	return redirectMoved(c, in.Back, string(in.To), moved)
}

// UndoMove takes back a step.
func (a *Controller) UndoMove(c echo.Context) error {
	var in moveInput
	if err := in.bind(c); err != nil {
		return err
	}
	moved, err := a.Store.UndoMove(c.Request().Context(), in.Step, middleware.User(c).DisplayName(), a.desk().Terms())
	switch {
	case err != nil && !errors.Is(err, models.ErrNotFound):
		return err
	case moved.Step == "":
		return redirectDone(c, in.Back, "moved-since")
	case moved.MailGone:
		return redirectMoved(c, in.Back, "mail-gone", moved)
	case moved.Skipped > 0:
		return redirectMoved(c, in.Back, "some-skipped", moved)
	}
	return redirectMoved(c, in.Back, "undone", moved)
}

func redirectMoved(c echo.Context, back, done string, moved models.Moved) error {
	if moved.CopyGone {
		done = "copy-gone"
	}
	return redirectDone(c, back, done+"&step="+moved.Step)
}
