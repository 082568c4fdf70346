package admin

import (
	"bytes"
	"context"

	"github.com/labstack/echo/v4"

	"shelftalker/app/images"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/lang"
)

// pictureField is the name of the file input, in every form that takes a picture.
const pictureField = "picture"

// pictureInput is what a form says about its picture, besides the file.
type pictureInput struct {
	current       string // the id of the picture that the form showed
	remove        bool
	width, height int // the most, in pixels
}

// storePicture stores the uploaded picture, if any, and returns the id of the one that the form now has.
// If the file cannot be used, it adds the reason to errs and returns the current id.
func (a *Controller) storePicture(c echo.Context, input pictureInput, errs models.FieldErrors) (string, error) {
	ctx, id := c.Request().Context(), input.current
	if !models.IsImageID(id) || input.remove {
		id = ""
	}
	if file := web.File(c, pictureField); file != nil {
		picture, err := images.PrepareContext(ctx, bytes.NewReader(file), input.width, input.height)
		if err == nil {
			return a.Store.SaveImage(context.WithoutCancel(ctx), picture.Data)
		}
		errs[pictureField] = err
	} else if id != "" {
		if stored, err := a.Store.HasImage(ctx, id); err != nil {
			return id, err
		} else if !stored {
			errs[pictureField] = lang.Error("invalid.picture_gone")
			return "", nil
		}
	}
	return id, nil
}
