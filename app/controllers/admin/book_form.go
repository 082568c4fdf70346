package admin

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/lang"
	views "shelftalker/views/admin"
)

const coverWidth, coverHeight = 480, 720

// NewBook asks for a book that the supplier lacks.
func (a *Controller) NewBook(c echo.Context) error {
	return web.Render(c, http.StatusOK, a.page(c).NewBook(views.BookForm{}))
}

// EnterBook adds a book by hand.
func (a *Controller) EnterBook(c echo.Context) error {
	form, correction, err := a.readBookForm(c, book.Details{})
	if err != nil {
		return err
	}
	if form.Title == "" {
		form.Problems["title"] = "Give the book a title."
	}
	isbn, err := book.ParseISBN(form.ISBN)
	if err != nil {
		form.Problems["isbn"] = "That is not an ISBN: " + err.Error() + "."
	} else if b, err := a.Store.Book(c.Request().Context(), isbn); err != nil && !errors.Is(err, models.ErrNotFound) {
		return err
	} else if title := b.Copy().Title; title != "" && title != form.Title {
		form.Problems["isbn"] = fmt.Sprintf("The shop has this ISBN already, as “%s”. Correct it on its own page.", title)
	}
	if len(form.Problems) > 0 {
		return web.Render(c, http.StatusUnprocessableEntity, a.page(c).NewBook(form))
	}
	return a.correct(c, isbn, correction)
}

// CorrectBook stores what staff say of a book, where it differs from what its sources say.
func (a *Controller) CorrectBook(c echo.Context) error {
	b, err := a.book(c)
	if err != nil {
		return err
	}
	form, correction, err := a.readBookForm(c, b.Sourced())
	if err != nil {
		return err
	}
	if len(form.Problems) > 0 {
		return a.showBook(c, http.StatusUnprocessableEntity, b, form)
	}
	if !c.Request().PostForm.Has("price") { // the form had no such field, because the supplier has an offer
		correction.Offer = b.Correction.Offer
	}
	return a.correct(c, b.ISBN, correction)
}

func (a *Controller) correct(c echo.Context, isbn book.ISBN, correction models.Correction) error {
	if err := a.Store.CorrectBook(c.Request().Context(), isbn, correction); err != nil {
		return err
	}
	return done(c, views.BookPath(isbn), "saved")
}

func bookFormOf(b *models.Book) views.BookForm {
	c := b.Copy()
	return views.BookForm{
		Title: c.Title, Authors: strings.Join(c.Authors, "\n"), Description: c.Description, Cover: b.Correction.Cover,
		Price: lang.Decimal(b.Correction.Offer.Price), Stock: b.Correction.Offer.Stock,
	}
}

func (a *Controller) readBookForm(c echo.Context, sourced book.Details) (form views.BookForm, correction models.Correction, err error) {
	form = views.BookForm{
		ISBN: web.Line(c.FormValue("isbn")), Title: web.Line(c.FormValue("title")), Authors: web.Text(c.FormValue("authors")),
		Description: web.Text(c.FormValue("description")), Price: web.Line(c.FormValue("price")),
		Stock: book.Availability(c.FormValue("stock")), Problems: models.Problems{},
	}
	form.Problems.Limit("title", "The title", form.Title, book.MaxTitle)
	form.Problems.Limit("description", "The description", form.Description, book.MaxDescription)
	authors := readAuthors(form.Authors, form.Problems)
	if form.Title != sourced.Title {
		correction.Details.Title = form.Title
	}
	if form.Description != sourced.Description {
		correction.Details.Description = form.Description
	}
	if !slices.Equal(authors, sourced.Authors) {
		correction.Details.Authors = authors
	}
	if form.Price != "" {
		if correction.Offer.Price, err = bookapi.ParsePrice(form.Price, a.Shop.Site.Currency); err != nil {
			form.Problems["price"] = sentence(err)
		}
	}
	if slices.Contains([]book.Availability{book.InStock, book.OnOrder, book.SoldOut}, form.Stock) {
		correction.Offer.Stock = form.Stock
	}
	form.Cover, err = a.upload(c, "picture", c.FormValue("cover"), coverWidth, coverHeight, form.Problems)
	correction.Cover = form.Cover
	return form, correction, err
}

func readAuthors(lines string, problems models.Problems) (authors []string) {
	for line := range strings.Lines(lines) {
		if name := web.Line(line); name != "" {
			problems.Limit("authors", "A name", name, book.MaxName)
			authors = append(authors, name)
		}
	}
	if len(authors) > book.MaxAuthors {
		problems["authors"] = fmt.Sprintf("There are %d authors; the limit is %d.", len(authors), book.MaxAuthors)
	}
	return authors
}
