package admin

import (
	"bytes"
	"context"
	"errors"
	"net/http"
	"strconv"

	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/booklist"
	"shelftalker/app/middleware"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/app/words"
	views "shelftalker/views/admin"
)

// Posts lists the posts.
func (a *Controller) Posts(c echo.Context) error {
	list, number, err := readList(c)
	if err != nil {
		return err
	}
	filter := models.PostFilter{Status: models.Status(list.Status), Text: list.Text}
	filter.Kind = knownKind(models.Kind(list.Status))
	switch {
	case filter.Status == "sold-out":
		filter.Status, filter.SoldOut = models.Published, true
	case filter.Kind != models.KindRecommendation:
		filter.Status = ""
	}
	posts, err := a.catalogue().PostsForStaff(c.Request().Context(), filter, number, rowsOnPage)
	if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, a.page(c).Posts(filter, posts))
}

// CopyPost makes a draft with a post's text, pictures, books and notes. An event's copy has no date yet.
func (a *Controller) CopyPost(c echo.Context) error {
	post, err := a.Store.Post(c.Request().Context(), intParam(c, "id"))
	if err != nil {
		return err
	}
	var form struct {
		Token string `form:"token"` // of the copy, so that a double click makes only one
	}
	web.Bind(c, &form)
	if !web.IsToken(form.Token) {
		form.Token = ""
	}
	content := post.Content()
	content.Title, err = a.copyTitle(c.Request().Context(), post.Title, form.Token)
	if err != nil {
		return err
	}
	content.Slug, content.PublishedAt = "", nil
	content.Event = models.Event{Place: post.Event.Place}
	copied, err := a.Store.SavePost(c.Request().Context(), models.Edit{Token: form.Token, By: middleware.User(c).DisplayName(), Content: content})
	if errors.Is(err, models.ErrConflict) { // from a page so old that its copy has been made and edited
		copied, err = a.Store.SavePost(c.Request().Context(), models.Edit{By: middleware.User(c).DisplayName(), Content: content})
	}
	if err != nil {
		return err
	}
	return redirectDone(c, views.PostPath(copied.ID), "copied")
}

// copyTitle numbers the title until its slug is free. Otherwise the slug would get the number, and stop following the title.
func (a *Controller) copyTitle(ctx context.Context, original, token string) (title string, err error) {
	first := a.Shop.T("editor.copy_title", "Title", words.Head(original, models.MaxTitle-20))
	title = first
	for n := 2; n < 200; n++ {
		if taken, err := a.Store.SlugTaken(ctx, title, token); !taken {
			return title, err
		}
		title = first + " " + strconv.Itoa(n)
	}
	return first, nil
}

// TrashPost puts a post in the trash.
func (a *Controller) TrashPost(c echo.Context) error {
	hasGuests, err := a.Internal().hasGuests(c)
	if err != nil {
		return err
	}
	if hasGuests {
		return redirectDone(c, views.PostPath(intParam(c, "id")), "has-guests")
	}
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
	hasGuests, err := a.Internal().hasGuests(c)
	if err != nil {
		return err
	}
	if hasGuests {
		return redirectDone(c, "/admin/posts?status=trash", "has-guests")
	}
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
