package admin

import (
	"bytes"
	"context"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/images"
	"shelftalker/app/markdown"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/app/words"
	"shelftalker/lang"
	shop "shelftalker/views"
	views "shelftalker/views/admin"
)

const (
	// The largest picture in a text, in pixels: twice the width of the column.
	textPictureWidth, textPictureHeight = 1340, 1340
	newPictureField                     = "new_picture"
)

// RenderText is the editor's live preview, of the field intro or of the field note.
func (a *Controller) RenderText(c echo.Context) error {
	var in struct {
		Intro string `form:"intro,multiline"`
		Note  string `form:"note,multiline"`
	}
	web.Bind(c, &in)
	return c.HTML(http.StatusOK, a.Shop.Markdown.HTML(words.Head(in.Intro, models.MaxIntro))+markdown.NoteHTML(words.Head(in.Note, book.MaxNote)))
}

// AddPicture stores a picture for the editor's script, and answers with its Markdown or with what is wrong.
func (a *Controller) AddPicture(c echo.Context) error {
	var in struct {
		Alt string `form:"new_alt"`
	}
	web.Bind(c, &in)
	errs := models.FieldErrors{}
	text, err := a.storeTextPicture(c, in.Alt, errs)
	if err != nil {
		return err
	}
	if problems := errs.In(a.Shop.Locale).List(); len(problems) > 0 {
		return c.JSON(http.StatusUnprocessableEntity, echo.Map{"problem": strings.Join(problems, " ")})
	}
	return c.JSON(http.StatusOK, echo.Map{"markdown": text})
}

// appendPicture is AddPicture without JavaScript: a picture that came with the form goes at the end of its text.
func (a *Controller) appendPicture(c echo.Context, form *views.PostForm, errs models.FieldErrors) error {
	if web.File(c, newPictureField) == nil {
		return nil
	}
	text, err := a.storeTextPicture(c, form.NewAlt, errs)
	if text != "" {
		form.Intro = strings.TrimSpace(form.Intro + "\n\n" + text)
		form.NewAlt = ""
	}
	return err
}

// storeTextPicture returns the Markdown for the uploaded picture, or "" and adds the reason to errs.
func (a *Controller) storeTextPicture(c echo.Context, alt string, errs models.FieldErrors) (string, error) {
	ctx := c.Request().Context()
	before := len(errs)
	errs.Limit("new_alt", lang.M("field.alt"), alt, models.MaxAlt)
	if len(errs) > before {
		return "", nil
	}
	picture, problem := images.PrepareContext(ctx, bytes.NewReader(web.File(c, newPictureField)), textPictureWidth, textPictureHeight)
	if problem != nil {
		errs[newPictureField] = problem
		return "", nil //nolint:nilerr // it is in errs
	}
	id, err := a.Store.SaveImage(context.WithoutCancel(ctx), picture.Data)
	return markdown.Picture(shop.ImagePath(id), alt, picture.Width, picture.Height), err
}
