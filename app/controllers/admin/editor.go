package admin

import (
	"cmp"
	"context"
	"crypto/rand"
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

// NewPost opens an empty editor, for the kind in ?kind=.
func (a *Controller) NewPost(c echo.Context) error {
	form := &views.PostForm{Token: rand.Text(), Kind: knownKind(models.Kind(c.QueryParam("kind"))), LinkedIn: models.InFooter}
	if form.Kind == models.KindRecommendation {
		form.Byline = middleware.User(c).Name
	}
	return a.showEditor(c, http.StatusOK, form)
}

// EditPost opens a post in the editor.
func (a *Controller) EditPost(c echo.Context) error {
	post, err := a.Store.Post(c.Request().Context(), intParam(c, "id"))
	if err != nil {
		return err
	}
	form := &views.PostForm{Stored: post, Token: post.Token, Version: post.Version}
	a.fillForm(form, post.Content())
	switch post.Status(a.Store.Now()) {
	case models.Scheduled:
		form.PublishDay, form.PublishTime = dayAndTime(*post.PublishedAt, a.Shop.Zone)
	case models.Draft:
		var typed struct { // a draft stores no date, so savePost passes it on in the address
			Day  string `form:"day"`
			Time string `form:"time"`
		}
		web.Bind(c, &typed)
		form.PublishDay, form.PublishTime = typed.Day, typed.Time
		if post.SlugFollowsTitle() {
			form.Slug = ""
		}
	}
	return a.showEditor(c, http.StatusOK, form)
}

// SubmitPost handles every button of the editor. Most only change the form and
// show it again, which is how the editor works without JavaScript.
func (a *Controller) SubmitPost(c echo.Context) error {
	form, button, err := a.readPostForm(c)
	if err != nil {
		return err
	}
	action, written, _ := strings.Cut(button, " ")
	at := slices.IndexFunc(form.Picks, func(p models.Pick) bool { return string(p.ISBN) == written })
	switch {
	case action == "find", action == "pick":
		if err := a.findBooks(c, form, button, fillWait); err != nil {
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
	case action == "theirs" && form.Stored != nil:
		return a.keepTheirs(c, form, written)
	case slices.Contains([]string{"save", "publish", "publish-now", "schedule", "unpublish"}, action):
		return a.savePost(c, form, action)
	}
	return a.showEditor(c, http.StatusOK, form)
}

// preview shows the form as a page, without saving it, since saving a published post would show the changes to visitors.
func (a *Controller) preview(c echo.Context, form *views.PostForm) error {
	content, _ := a.contentOf(form) // a time that cannot be read shows as not yet chosen
	copies, err := a.copiesOf(c.Request().Context(), content.Picks)
	if err != nil {
		return err
	}
	for i := range copies {
		copies[i].Description = book.Clip(copies[i].Description, models.BlurbLength)
	}
	post := models.NewPost(content, copies)
	post.HeaderSize, err = a.Store.ImageSize(c.Request().Context(), post.HeaderImage)
	if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, a.Shop.Preview(post, bookcache.AsStored(copies).Books()))
}

func (a *Controller) showEditor(c echo.Context, status int, form *views.PostForm) (err error) {
	form.Rows, err = a.rowsOf(c.Request().Context(), form.Picks)
	if err != nil {
		return err
	}
	form.CanSearch = a.Sources.Search != nil
	content, _ := a.contentOf(form)
	form.Unsaved = c.Request().Method == http.MethodPost && (len(form.Problems) > 0 || !form.Stored.HasContent(content))
	page := a.page(c)
	page.Done = cmp.Or(form.Done, page.Done)
	return web.Render(c, status, page.Editor(form))
}
