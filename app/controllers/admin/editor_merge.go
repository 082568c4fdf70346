package admin

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"strconv"
	"time"

	"github.com/labstack/echo/v4"

	"shelftalker/app/models"
	views "shelftalker/views/admin"
)

// merge combines an edit with what a colleague has stored since it began. If the writer must be asked, it returns a conflict.
func (a *Controller) merge(ctx context.Context, edit models.Edit, stored *models.Post, action string) (models.Content, *views.Conflict, error) {
	base, err := a.Store.Revision(ctx, stored.ID, edit.Version)
	if errors.Is(err, models.ErrNotFound) {
		return edit.Content, &views.Conflict{Mine: edit.Content, Action: action}, nil
	} else if err != nil {
		return edit.Content, nil, err
	}
	if a.isMergedAlready(ctx, base.Content, edit, stored) {
		return stored.Content(), nil, nil
	}
	merged, clash := models.Merge(base.Content, edit.Content, stored.Content())
	conflict := &views.Conflict{Mine: merged, Action: action}
	switch {
	case action == "save" && base.Content.PublishedAt == nil && stored.PublishedAt != nil:
		// Whoever saves a draft does not expect visitors to read it. With no Base, "Keep theirs" publishes none of it.
	case clash, len(merged.Validate()) > 0:
		conflict.Base = edit.Version
	case action == "save" && stored.EditedBy == edit.By && stored.HasContent(merged) && !stored.HasContent(edit.Content):
		conflict.Mine = edit.Content // the writer may have gone back to this page to undo their own last save
	default:
		conflict = nil
	}
	return merged, conflict, nil
}

// isMergedAlready reports whether the stored post came from merging this very edit, as after a double click.
func (a *Controller) isMergedAlready(ctx context.Context, base models.Content, edit models.Edit, stored *models.Post) bool {
	previous, err := a.Store.Revision(ctx, stored.ID, stored.Version-1)
	if err != nil || previous.Version == edit.Version || !sameSchedule(edit.PublishedAt, stored.PublishedAt, a.Store.Now()) {
		return false
	}
	merged, clash := models.Merge(base, edit.Content, previous.Content)
	return !clash && stored.EditedBy == edit.By && stored.HasContent(merged)
}

// sameSchedule reports whether two times of publication mean the same: a draft, published already, or due at one moment.
func sameSchedule(a, b *time.Time, now time.Time) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Equal(*b) || !a.After(now) && !b.After(now)
}

// showConflict shows both versions. The writer has then seen the other, so the next save may replace it.
func (a *Controller) showConflict(c echo.Context, form *views.PostForm, stored *models.Post, conflict *views.Conflict) error {
	a.fillForm(form, conflict.Mine)
	form.Stored, form.Version, form.Conflict = stored, stored.Version, conflict
	conflict.Mine.Slug = cmp.Or(conflict.Mine.Slug, stored.Slug)
	if at := conflict.Mine.PublishedAt; conflict.Action == "save" && at != nil && at.After(a.Store.Now()) {
		form.PublishDay, form.PublishTime = dayAndTime(*at, a.Shop.Zone)
	}
	return a.showEditor(c, http.StatusConflict, form)
}

// keepTheirs ends a conflict in the colleague's favour, and still saves the writer's changes that did not clash.
// baseVersion is views.Conflict.Base.
func (a *Controller) keepTheirs(c echo.Context, form *views.PostForm, baseVersion string) error {
	version, _ := strconv.Atoi(baseVersion) // 0 is no version
	base, err := a.Store.Revision(c.Request().Context(), form.Stored.ID, version)
	if errors.Is(err, models.ErrNotFound) {
		return c.Redirect(http.StatusSeeOther, views.PostPath(form.Stored.ID))
	} else if err != nil {
		return err
	}
	mine, _ := a.contentOf(form) // Validate reports a time that is missing
	mine.PublishedAt = base.Content.PublishedAt
	merged, _ := models.Merge(base.Content, form.Stored.Content(), mine) // the colleague's comes first, and so wins
	a.fillForm(form, merged)
	form.Version = form.Stored.Version
	if form.Problems = merged.Validate().In(a.Shop.Locale); len(form.Problems) > 0 {
		return a.showEditor(c, http.StatusUnprocessableEntity, form)
	}
	return a.storePost(c, form, "theirs", merged)
}
