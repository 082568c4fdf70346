package admin

import (
	"net/http"
	"slices"

	"github.com/labstack/echo/v4"

	"shelftalker/app/web"
	views "shelftalker/views/admin"
)

// Cards shows a post's shelf cards, ready to print. Until the form has been sent, every book is chosen.
func (a *Controller) Cards(c echo.Context) error {
	post, err := a.Store.Post(c.Request().Context(), intParam(c, "id"))
	if err != nil {
		return err
	}
	var in struct {
		Size  string   `form:"size"`
		Paper string   `form:"paper"`
		Price bool     `form:"price"`
		Sent  bool     `form:"sent"`
		ISBNs []string `form:"isbn"`
	}
	web.Bind(c, &in)
	choice := views.CardChoice{Size: in.Size, Paper: in.Paper, Price: in.Price}
	books := a.Cache.DisplayWithoutRefresh(post.Books...).Books()
	for _, b := range books {
		if slices.Contains(in.ISBNs, string(b.ISBN)) || !in.Sent && len(in.ISBNs) == 0 {
			choice.Books = append(choice.Books, b)
		}
	}
	return web.Render(c, http.StatusOK, a.page(c).Cards(post, choice))
}
