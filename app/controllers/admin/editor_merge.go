package admin

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"shelftalker/app/middleware"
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
	if action == "unpublish" { // even if it was a draft when the edit began
		merged.PublishedAt = nil
	}
	conflict := &views.Conflict{Mine: merged, Action: action}
	switch {
	case action == "save" && base.Content.PublishedAt == nil && stored.PublishedAt != nil:
		// The writer is saving a draft that a colleague has since published, and does not expect visitors to read the changes. So
		// ask. Base stays 0, so that "Keep theirs" merges none of them into the published post.
	case clash, len(merged.Validate()) > 0:
		conflict.Base = edit.Version
	case publishesUnseen(action, edit.Content, merged, stored.Status(a.Store.Now())):
		conflict.Typed = &edit.Content
	case action == "save" && stored.EditedBy == edit.By && stored.HasContent(merged) && !stored.HasContent(edit.Content):
		conflict.Mine = edit.Content // the writer may have gone back to this page to undo their own last save
	default:
		conflict = nil
	}
	return merged, conflict, nil
}

// publishesUnseen reports whether the button would publish or schedule a colleague's changes, which the writer has not seen.
func publishesUnseen(action string, typed, merged models.Content, status models.Status) bool {
	if action == "save" || merged.PublishedAt == nil || status == models.Published {
		return false
	}
	return !typed.ReadsLike(merged)
}

// isMergedAlready reports whether the stored post came from merging this very edit, as after a double click.
func (a *Controller) isMergedAlready(ctx context.Context, base models.Content, edit models.Edit, stored *models.Post) bool {
	previous, err := a.Store.Revision(ctx, stored.ID, stored.Version-1)
	if err != nil || previous.SetAside || previous.Version == edit.Version || !sameSchedule(edit.PublishedAt, stored.PublishedAt, a.Store.Now()) {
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
	conflict.Began = form.Version
	form.Stored, form.Version, form.Conflict = stored, stored.Version, conflict
	if conflict.Typed != nil {
		conflict.Typed.Slug = cmp.Or(conflict.Mine.Slug, stored.Slug)
	}
	conflict.Mine.Slug = cmp.Or(conflict.Mine.Slug, stored.Slug)
	if at := conflict.Mine.PublishedAt; conflict.Action == "save" && at != nil && at.After(a.Store.Now()) {
		form.PublishDay, form.PublishTime = dayAndTime(*at, a.Shop.Zone)
	}
	return a.showEditor(c, http.StatusConflict, form)
}

// keepTheirs ends a conflict in the colleague's favour. It still saves the writer's changes that did not clash, and keeps the
// writer's whole version in the history. argument is views.Conflict.Base, followed by " unpublish" if the post is to come down.
func (a *Controller) keepTheirs(c echo.Context, form *views.PostForm, argument string) error {
	baseVersion, unpublish := strings.CutSuffix(argument, " unpublish")
	mine, _ := a.contentOf(form) // Validate reports a time that is missing
	maps.Copy(form.Problems, mine.Validate().In(a.Shop.Locale))
	if len(form.Problems) > 0 {
		return a.showEditor(c, http.StatusUnprocessableEntity, form)
	}
	version, _ := strconv.Atoi(baseVersion) // 0 is no version
	kept, err := a.withMyOtherChanges(c.Request().Context(), form, version, mine)
	if err != nil {
		return err
	}
	if unpublish {
		kept.PublishedAt = nil
	}
	edit := models.Edit{Token: form.Token, Version: form.Stored.Version, By: middleware.User(c).DisplayName(), Content: kept, SetAside: &mine}
	post, err := a.Store.SavePost(c.Request().Context(), edit)
	switch {
	case errors.Is(err, models.ErrConflict): // yet another save came in between
		form.Stored = post
		return a.keepTheirs(c, form, argument)
	case errors.Is(err, models.ErrSlugTaken):
		form.Problems["slug"] = a.Shop.Text(err)
		return a.showEditor(c, http.StatusUnprocessableEntity, form)
	case err != nil:
		return err
	}
	return redirectDone(c, views.PostPath(post.ID), "saved-"+string(post.Status(a.Store.Now())))
}

// withMyOtherChanges returns the stored content with those changes of mine, since baseVersion, that do not clash. It takes
// none if they were written for a draft that has since been published, or if the result could not be saved.
func (a *Controller) withMyOtherChanges(ctx context.Context, form *views.PostForm, baseVersion int, mine models.Content) (models.Content, error) {
	theirs := form.Stored.Content()
	base, baseErr := a.Store.Revision(ctx, form.Stored.ID, baseVersion)
	shown, shownErr := a.Store.Revision(ctx, form.Stored.ID, form.Version) // the one beside mine in the conflict
	if err := cmp.Or(baseErr, shownErr); errors.Is(err, models.ErrNotFound) {
		return theirs, nil
	} else if err != nil {
		return theirs, err
	}
	mine.PublishedAt = base.Content.PublishedAt
	merged, _ := models.Merge(base.Content, theirs, mine) // the colleague's comes first, and so wins
	wasDraft := base.Content.PublishedAt == nil || shown.Content.PublishedAt == nil
	if wasDraft && theirs.PublishedAt != nil || len(merged.Validate()) > 0 {
		return theirs, nil
	}
	return merged, nil
}
