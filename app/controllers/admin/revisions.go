package admin

import (
	"errors"
	"net/http"

	"github.com/labstack/echo/v4"

	"shelftalker/app/middleware"
	"shelftalker/app/models"
	"shelftalker/app/web"
	views "shelftalker/views/admin"
)

// Revision shows one saved version of a post, and lists the others.
func (a *Controller) Revision(c echo.Context) error {
	ctx := c.Request().Context()
	post, revision, err := a.findRevision(c)
	if err != nil {
		return err
	}
	all, err := a.Store.Revisions(ctx, post.ID)
	if err != nil {
		return err
	}
	books, err := a.copiesOf(ctx, revision.Content.Picks)
	if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, a.page(c).Revision(post, revision, books, all))
}

// RestoreRevision saves an earlier version as a new one. The post's address, and whether it is published, stay as they are.
func (a *Controller) RestoreRevision(c echo.Context) error {
	post, revision, err := a.findRevision(c)
	if err != nil {
		return err
	}
	var form struct {
		Version int `form:"version"` // of the post, when the page was shown
	}
	web.Bind(c, &form) // an unreadable version is 0, which is a conflict
	edit := models.Edit{Token: post.Token, Version: form.Version, By: middleware.User(c).DisplayName(), Content: revision.Content}
	edit.Slug, edit.PublishedAt = post.Slug, post.PublishedAt
	if edit.Event.Start == nil { // a version from before the event had a date
		edit.Event.Start = post.Event.Start
		edit.Event.End = post.Event.End
		edit.Event.Timing = post.Event.Timing
	}
	_, err = a.Store.SavePost(c.Request().Context(), edit)
	if errors.Is(err, models.ErrConflict) {
		return redirectDone(c, views.RevisionPath(post.ID, revision.Version), "overtaken")
	} else if err != nil {
		return err
	}
	return redirectDone(c, views.PostPath(post.ID), "revision")
}

func (a *Controller) findRevision(c echo.Context) (*models.Post, *models.Revision, error) {
	post, err := a.Store.Post(c.Request().Context(), intParam(c, "id"))
	if err != nil {
		return nil, nil, err
	}
	revision, err := a.Store.Revision(c.Request().Context(), post.ID, int(intParam(c, "version")))
	return post, revision, err
}
