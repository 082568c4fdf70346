package admin

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"maps"
	"net/http"
	"net/url"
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
	switch post.Status(a.Store.Now()) {
	case models.Scheduled:
		form.PublishDay, form.PublishTime = dayAndTime(post, a.Shop.Zone)
	case models.Draft:
		form.PublishDay, form.PublishTime = c.QueryParam("day"), c.QueryParam("time")
		if post.SlugFollowsTitle() {
			form.Slug = ""
		}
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
	case action == "refresh" && form.Stored != nil:
		ctx, cancel := context.WithTimeout(c.Request().Context(), refreshWait)
		defer cancel()
		form.Done = refreshOutcome(a.Cache.RefreshBooks(ctx, form.Stored, true).Failed)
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
		if form.Paste != "" || looksLikeISBNs(form.Find) {
			form.Problems["books"] = "There is something under “Add a book” that could not be added. Correct it or empty its box, then press the button again."
		}
	}
	content, now := contentOf(form), a.Store.Now()
	maps.Copy(form.Problems, content.Problems())
	publishAt, err := publication(action, form, now, a.Shop.Zone)
	if err != nil {
		form.Problems["publish_day"] = err.Error()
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
		form.Conflict.Mine.Slug = cmp.Or(content.Slug, post.Slug)
		if action == "save" && post.Status(now) == models.Scheduled && form.PublishDay == "" {
			form.PublishDay, form.PublishTime = dayAndTime(post, a.Shop.Zone)
		}
		return a.showEditor(c, http.StatusConflict, form)
	case errors.Is(err, models.ErrSlugTaken):
		form.Problems["slug"] = err.Error()
		return a.showEditor(c, http.StatusUnprocessableEntity, form)
	case err != nil:
		return err
	}
	if action == "save" && post.PublishedAt == nil && form.PublishDay+form.PublishTime != "" { // a draft has no date, but the form keeps it
		return done(c, views.PostPath(post.ID)+"?"+url.Values{"day": {form.PublishDay}, "time": {form.PublishTime}}.Encode(), "saved-unscheduled")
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
	form.Unsaved = c.Request().Method == http.MethodPost && (len(form.Problems) > 0 || !form.Stored.HasWords(contentOf(form)))
	page := a.page(c)
	page.Done = cmp.Or(form.Done, page.Done)
	return web.Render(c, status, page.Editor(form))
}
