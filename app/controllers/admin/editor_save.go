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
	content, timeErrs := a.contentOf(form)
	at, err := publishTime(action, form, a.Store.Now(), a.Shop.Zone)
	if err != nil {
		form.Problems["publish_day"] = a.Shop.Text(err)
	}
	former, err := a.formerDate(c.Request().Context(), action, form)
	if err != nil {
		return err
	}
	content.PublishedAt = cmp.Or(former, at)
	maps.Copy(form.Problems, content.Validate().In(a.Shop.Locale))
	maps.Copy(form.Problems, timeErrs.In(a.Shop.Locale))
	if taken, err := a.Store.SlugTaken(c.Request().Context(), form.Slug, form.Token); err != nil {
		return err
	} else if taken {
		form.Problems["slug"] = a.Shop.Text(models.ErrSlugTaken)
	}
	if gone, err := a.Store.LacksImages(c.Request().Context(), form.Intro); err != nil {
		return err
	} else if gone && (form.Stored == nil || form.Stored.Intro != form.Intro) {
		form.Problems["intro"] = a.Shop.T("invalid.text_picture_gone")
	}
	if len(form.Problems) > 0 {
		return a.showEditor(c, http.StatusUnprocessableEntity, form)
	}

	return a.storePost(c, form, action, content)
}

// storePost saves valid content. If a colleague has saved since the form was opened, it keeps the changes of both.
func (a *Controller) storePost(c echo.Context, form *views.PostForm, action string, content models.Content) error {
	edit := models.Edit{Token: form.Token, Version: form.Version, By: middleware.User(c).DisplayName(), Content: content}
	post, err := a.Store.SavePost(c.Request().Context(), edit)
	for errors.Is(err, models.ErrConflict) { // again if yet another save came in between
		var conflict *views.Conflict
		edit.Content, conflict, err = a.merge(c.Request().Context(), edit, post, action)
		if err != nil {
			return err
		} else if conflict != nil {
			return a.showConflict(c, form, post, conflict)
		}
		edit.Version = post.Version
		post, err = a.Store.SavePost(c.Request().Context(), edit)
	}
	switch {
	case errors.Is(err, models.ErrSlugTaken):
		form.Problems["slug"] = a.Shop.Text(err)
		return a.showEditor(c, http.StatusUnprocessableEntity, form)
	case err != nil:
		return err
	}
	if edit.Version != form.Version {
		return redirectDone(c, views.PostPath(post.ID), "saved-merged")
	}
	if action == "save" && post.PublishedAt == nil && form.PublishDay+form.PublishTime != "" { // a draft has no date, but the form keeps it
		return redirectDone(c, views.PostPath(post.ID)+"?"+url.Values{"day": {form.PublishDay}, "time": {form.PublishTime}}.Encode(), "saved-unscheduled")
	}
	return redirectDone(c, views.PostPath(post.ID), "saved-"+string(post.Status(a.Store.Now())))
}
