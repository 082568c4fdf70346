package admin

import (
	"bytes"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/booklist"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/app/words"
	views "shelftalker/views/admin"
)

const (
	maxFilter = 200
	// refreshWait is how long "refresh now" keeps staff waiting. The fetches go on after it.
	refreshWait = 8 * time.Second
)

func filterText(c echo.Context) string { return words.Head(web.Line(c.QueryParam("q")), maxFilter) }

// Posts lists the posts.
func (a *Controller) Posts(c echo.Context) error {
	number, err := web.PageNumber(c)
	if err != nil {
		return err
	}
	filter := models.PostFilter{Status: models.Status(c.QueryParam("status")), Text: filterText(c)}
	if filter.Status == "sold-out" {
		filter.Status, filter.SoldOut = models.Published, true
	}
	posts, err := a.Store.Posts(c.Request().Context(), filter, number, rowsOnPage)
	if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, a.page(c).Posts(filter, posts))
}

// TrashPost puts a post in the trash.
func (a *Controller) TrashPost(c echo.Context) error {
	if err := a.Store.TrashPost(c.Request().Context(), number(c, "id")); err != nil {
		return err
	}
	return done(c, "/admin/posts?status=trash", "trashed")
}

// RestorePost takes a post out of the trash.
func (a *Controller) RestorePost(c echo.Context) error {
	if err := a.Store.RestorePost(c.Request().Context(), number(c, "id")); err != nil {
		return err
	}
	return done(c, views.PostPath(number(c, "id")), "restored")
}

// DeletePost removes a post from the trash for good.
func (a *Controller) DeletePost(c echo.Context) error {
	if err := a.Store.DeletePost(c.Request().Context(), number(c, "id")); err != nil {
		return err
	}
	return done(c, "/admin/posts?status=trash", "deleted")
}

// ExportPost sends a post's books as CSV.
func (a *Controller) ExportPost(c echo.Context) error {
	post, err := a.Store.Post(c.Request().Context(), number(c, "id"))
	if err != nil {
		return err
	}
	var file bytes.Buffer
	if err := booklist.Write(&file, entriesOf(post.Books)); err != nil {
		return err
	}
	c.Response().Header().Set("Content-Disposition", `attachment; filename="`+post.Slug+`.csv"`)
	return c.Blob(http.StatusOK, "text/csv; charset=utf-8", file.Bytes())
}

func entriesOf(copies []book.Copy) []booklist.Entry {
	entries := make([]booklist.Entry, len(copies))
	for i, c := range copies {
		entries[i] = booklist.Entry{ISBN: c.ISBN, Note: c.Note, Title: c.Title}
	}
	return entries
}
