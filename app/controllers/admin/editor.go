package admin

import (
	"crypto/rand"
	"errors"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/bookcache"
	"shelftalker/app/middleware"
	"shelftalker/app/models"
	"shelftalker/app/web"
	views "shelftalker/views/admin"
)

// NewPost opens an empty editor.
func (a *Controller) NewPost(c echo.Context) error {
	return a.showEditor(c, http.StatusOK, &views.PostForm{Token: rand.Text(), Byline: middleware.User(c).Name})
}

// EditPost opens a post in the editor.
func (a *Controller) EditPost(c echo.Context) error {
	post, err := a.Store.Post(c.Request().Context(), number(c, "id"))
	if err != nil {
		return err
	}
	form := &views.PostForm{
		Stored: post, Token: post.Token, Version: post.Version, Title: post.Title, Slug: post.Slug, Intro: post.Intro,
		Byline: post.Byline, Tags: strings.Join(post.Tags, ", "), HeaderImage: post.HeaderImage, Picks: post.Content().Picks,
	}
	if post.PublishedAt != nil && post.PublishedAt.After(a.Store.Now()) {
		form.PublishAt = post.PublishedAt.In(a.Shop.Zone).Format(localTime)
	}
	return a.showEditor(c, http.StatusOK, form)
}

// SubmitPost takes every button of the editor. Most only rearrange the form and
// send it back, which is how the editor works without JavaScript.
func (a *Controller) SubmitPost(c echo.Context) error {
	form, err := a.readPostForm(c)
	if err != nil {
		return err
	}
	form.Unsaved = true
	action, written, _ := strings.Cut(c.FormValue("action"), " ")
	at := slices.IndexFunc(form.Picks, func(p models.Pick) bool { return string(p.ISBN) == written })
	switch {
	case action == "find", action == "pick":
		if err := a.findBooks(c, form, fillWait); err != nil {
			return err
		}
	case action == "remove" && at >= 0:
		form.Picks = slices.Delete(form.Picks, at, at+1)
	case action == "up" && at > 0:
		form.Picks[at-1], form.Picks[at] = form.Picks[at], form.Picks[at-1]
	case action == "down" && at >= 0 && at < len(form.Picks)-1:
		form.Picks[at+1], form.Picks[at] = form.Picks[at], form.Picks[at+1]
	case action == "preview":
		return a.preview(c, form)
	case slices.Contains([]string{"save", "publish", "publish-now", "schedule", "unpublish"}, action):
		return a.savePost(c, form, action)
	}
	return a.showEditor(c, http.StatusOK, form)
}

func (a *Controller) savePost(c echo.Context, form *views.PostForm, action string) error {
	if hasUnaddedBooks(c, form) {
		if err := a.findBooks(c, form, fillWait); err != nil {
			return err
		}
		form.Problems["books"] = "There were books waiting to be added. Look over the list, then press the button again."
	}
	content, now := contentOf(form), a.Store.Now()
	maps.Copy(form.Problems, content.Problems())
	publishAt, err := publication(action, form, now, a.Shop.Zone)
	if err != nil {
		form.Problems["publish_at"] = err.Error()
	}
	if taken, err := a.Store.SlugTaken(c.Request().Context(), form.Slug, form.Token); err != nil {
		return err
	} else if taken {
		form.Problems["slug"] = models.ErrSlugTaken.Error()
	}
	if len(form.Problems) > 0 {
		return a.showEditor(c, http.StatusUnprocessableEntity, form)
	}

	content.PublishedAt = publishAt
	post, err := a.Store.SavePost(c.Request().Context(),
		models.Edit{Token: form.Token, Version: form.Version, By: middleware.User(c).Called(), Content: content})
	switch {
	case errors.Is(err, models.ErrConflict):
		// The writer has now seen the other version, so the next save may replace it.
		form.Stored, form.Version, form.Conflict = post, post.Version, &views.Conflict{Mine: content, Action: action}
		return a.showEditor(c, http.StatusConflict, form)
	case errors.Is(err, models.ErrSlugTaken):
		form.Problems["slug"] = err.Error()
		return a.showEditor(c, http.StatusUnprocessableEntity, form)
	case err != nil:
		return err
	}
	return done(c, views.PostPath(post.ID), "saved-"+string(post.Status(a.Store.Now())))
}

// preview shows the form as a page, without saving it: a save would show it to visitors too.
func (a *Controller) preview(c echo.Context, form *views.PostForm) error {
	content := contentOf(form)
	copies, err := a.copiesOf(c.Request().Context(), content.Picks)
	if err != nil {
		return err
	}
	for i := range copies {
		copies[i].Description = book.Clip(copies[i].Description, models.BlurbLength)
	}
	post := &models.Post{
		Title: content.Title, Intro: content.Intro, Byline: content.Byline, Tags: content.Tags, HeaderImage: content.HeaderImage, Books: copies,
	}
	return web.Render(c, http.StatusOK, a.Shop.Preview(post, bookcache.AsStored(copies).Books()))
}

func (a *Controller) showEditor(c echo.Context, status int, form *views.PostForm) (err error) {
	if form.Rows, err = a.rowsOf(c.Request().Context(), form.Picks); err != nil {
		return err
	}
	form.CanSearch = a.Sources.Search != nil
	return web.Render(c, status, a.page(c).Editor(form))
}
