package admin

import (
	"errors"
	"net/http"
	"strconv"

	"github.com/labstack/echo/v4"

	"shelftalker/app/middleware"
	"shelftalker/app/models"
	"shelftalker/app/web"
	views "shelftalker/views/admin"
)

// Revision shows one save of a post, beside the list of them all.
func (a *Controller) Revision(c echo.Context) error {
	ctx := c.Request().Context()
	post, revision, err := a.revision(c)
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

// RestoreRevision saves an earlier text as the newest. The post's address, and whether it is published, stay as they are.
func (a *Controller) RestoreRevision(c echo.Context) error {
	post, revision, err := a.revision(c)
	if err != nil {
		return err
	}
	edit := models.Edit{Token: post.Token, By: middleware.User(c).Called(), Content: revision.Content}
	edit.Slug, edit.PublishedAt = post.Slug, post.PublishedAt
	edit.Version, _ = strconv.Atoi(c.FormValue("version")) // a wrong one is a conflict
	if _, err = a.Store.SavePost(c.Request().Context(), edit); errors.Is(err, models.ErrConflict) {
		return done(c, views.RevisionPath(post.ID, revision.Version), "overtaken")
	} else if err != nil {
		return err
	}
	return done(c, views.PostPath(post.ID), "revision")
}

func (a *Controller) revision(c echo.Context) (*models.Post, *models.Revision, error) {
	post, err := a.Store.Post(c.Request().Context(), number(c, "id"))
	if err != nil {
		return nil, nil, err
	}
	revision, err := a.Store.Revision(c.Request().Context(), post.ID, int(number(c, "version")))
	return post, revision, err
}
