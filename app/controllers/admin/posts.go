package admin

import (
	"bytes"
	"net/http"

	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/booklist"
	"shelftalker/app/models"
	"shelftalker/app/web"
	views "shelftalker/views/admin"
)

// Posts lists the posts.
func (a *Controller) Posts(c echo.Context) error {
	list, number, err := readList(c)
	if err != nil {
		return err
	}
	filter := models.PostFilter{Status: models.Status(list.Status), Text: list.Text}
	if filter.Status == "sold-out" {
		filter.Status, filter.SoldOut = models.Published, true
	}
	posts, err := a.catalogue().PostsForStaff(c.Request().Context(), filter, number, rowsOnPage)
	if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, a.page(c).Posts(filter, posts))
}

// TrashPost puts a post in the trash.
func (a *Controller) TrashPost(c echo.Context) error {
	if err := a.Store.TrashPost(c.Request().Context(), intParam(c, "id")); err != nil {
		return err
	}
	return redirectDone(c, "/admin/posts?status=trash", "trashed")
}

// RestorePost takes a post out of the trash.
func (a *Controller) RestorePost(c echo.Context) error {
	if err := a.Store.RestorePost(c.Request().Context(), intParam(c, "id")); err != nil {
		return err
	}
	return redirectDone(c, views.PostPath(intParam(c, "id")), "restored")
}

// DeletePost removes a post from the trash permanently.
func (a *Controller) DeletePost(c echo.Context) error {
	if err := a.Store.DeletePost(c.Request().Context(), intParam(c, "id")); err != nil {
		return err
	}
	return redirectDone(c, "/admin/posts?status=trash", "deleted")
}

// ExportPost sends a post's books as CSV.
func (a *Controller) ExportPost(c echo.Context) error {
	post, err := a.Store.Post(c.Request().Context(), intParam(c, "id"))
	if err != nil {
		return err
	}
	var file bytes.Buffer
	if err := booklist.Write(&file, entriesOf(post.Books)); err != nil {
		return err
	}
	attachCSV(c, post.Slug)
	_, err = file.WriteTo(c.Response())
	return err
}

func entriesOf(copies []book.Copy) []booklist.Entry {
	entries := make([]booklist.Entry, len(copies))
	for i, c := range copies {
		entries[i] = booklist.Entry{ISBN: c.ISBN, Note: c.Note, Title: c.Title}
	}
	return entries
}
