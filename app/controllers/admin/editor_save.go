package admin

import (
	"cmp"
	"errors"
	"maps"
	"net/http"
	"net/url"

	"github.com/labstack/echo/v4"

	"shelftalker/app/middleware"
	"shelftalker/app/models"
	views "shelftalker/views/admin"
)

// savePost validates and saves the form. If that is refused, it shows the editor again with all that was typed.
func (a *Controller) savePost(c echo.Context, form *views.PostForm, action string) error {
	if hasUnaddedBooks(c, form) {
		if err := a.findBooks(c, form, action, fillWait); err != nil {
			return err
		}
		form.Problems["books"] = a.Shop.T("editor.books_waiting")
		if form.Paste != "" || looksLikeISBNs(form.Find) {
			form.Problems["books"] = a.Shop.T("editor.books_stuck")
		}
	}
	content, now := contentOf(form), a.Store.Now()
	maps.Copy(form.Problems, content.Validate().In(a.Shop.Locale))
	publishAt, err := publishTime(action, form, now, a.Shop.Zone)
	if err != nil {
		form.Problems["publish_day"] = a.Shop.Text(err)
	}
	if taken, err := a.Store.SlugTaken(c.Request().Context(), form.Slug, form.Token); err != nil {
		return err
	} else if taken {
		form.Problems["slug"] = a.Shop.Text(models.ErrSlugTaken)
	}
	if len(form.Problems) > 0 {
		return a.showEditor(c, http.StatusUnprocessableEntity, form)
	}

	content.PublishedAt = publishAt
	post, err := a.Store.SavePost(c.Request().Context(),
		models.Edit{Token: form.Token, Version: form.Version, By: middleware.User(c).DisplayName(), Content: content})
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
		form.Problems["slug"] = a.Shop.Text(err)
		return a.showEditor(c, http.StatusUnprocessableEntity, form)
	case err != nil:
		return err
	}
	if action == "save" && post.PublishedAt == nil && form.PublishDay+form.PublishTime != "" { // a draft has no date, but the form keeps it
		return redirectDone(c, views.PostPath(post.ID)+"?"+url.Values{"day": {form.PublishDay}, "time": {form.PublishTime}}.Encode(), "saved-unscheduled")
	}
	return redirectDone(c, views.PostPath(post.ID), "saved-"+string(post.Status(a.Store.Now())))
}
