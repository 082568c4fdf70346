package admin

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"reflect"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/app/covers"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/lang"
	views "shelftalker/views/admin"
)

// NewBook asks for a book that the supplier lacks.
func (a *Controller) NewBook(c echo.Context) error {
	return web.Render(c, http.StatusOK, a.page(c).NewBook(views.BookForm{}))
}

// EnterBook adds a book by hand.
func (a *Controller) EnterBook(c echo.Context) error {
	form, correction, err := a.readBookForm(c, &models.Book{})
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
	} else if title := b.Copy().Title; title != "" && !reflect.DeepEqual(b.Correction.Details, correction.Details) { // equal: a double click
		form.Problems["isbn"] = fmt.Sprintf("The shop has this ISBN already, as “%s”. Correct it on its own page.", title)
	}
	if len(form.Problems) > 0 {
		return web.Render(c, http.StatusUnprocessableEntity, a.page(c).NewBook(form))
	}
	return a.correct(c, isbn, correction)
}

// CorrectBook stores what staff say of a book. "Refresh now" comes here too, so that it loses nothing typed.
func (a *Controller) CorrectBook(c echo.Context) error {
	b, err := a.book(c)
	if err != nil {
		return err
	}
	form, correction, err := a.readBookForm(c, b)
	if err != nil {
		return err
	}
	if len(form.Problems) > 0 {
		return a.showBook(c, http.StatusUnprocessableEntity, b, form)
	}
	return a.correct(c, b.ISBN, correction)
}

func (a *Controller) correct(c echo.Context, isbn book.ISBN, correction models.Correction) error {
	if err := a.Store.CorrectBook(c.Request().Context(), isbn, correction); err != nil {
		return err
	}
	if c.FormValue("refresh") == "" {
		return done(c, views.BookPath(isbn), "saved")
	}
	ctx, cancel := context.WithTimeout(c.Request().Context(), refreshWait)
	defer cancel()
	return done(c, views.BookPath(isbn), refreshOutcome(a.Cache.Refresh(ctx, []book.ISBN{isbn}, nil)))
}

func bookFormOf(b *models.Book) views.BookForm {
	c := b.Copy()
	form := views.BookForm{
		Title: c.Title, Authors: strings.Join(c.Authors, "\n"), Description: c.Description, Cover: b.Correction.Cover,
		Price: lang.Decimal(b.Correction.Offer.Price), Stock: b.Correction.Offer.Stock,
	}
	form.Was = url.Values{
		"was_title": {form.Title}, "was_authors": {form.Authors}, "was_description": {form.Description},
		"was_cover": {form.Cover}, "was_price": {form.Price}, "was_stock": {string(form.Stock)},
	}
	return form
}

// readBookForm applies only the fields that were changed since the form was drawn,
// so it neither undoes a colleague's correction nor pins words that the supplier has since replaced.
func (a *Controller) readBookForm(c echo.Context, b *models.Book) (form views.BookForm, correction models.Correction, err error) {
	form = views.BookForm{
		ISBN: web.Line(c.FormValue("isbn")), Title: web.Line(c.FormValue("title")), Authors: web.Text(c.FormValue("authors")),
		Description: web.Text(c.FormValue("description")), Price: web.Line(c.FormValue("price")),
		Stock: book.Availability(c.FormValue("stock")), Was: url.Values{}, Problems: models.Problems{},
	}
	changed := func(field, typed string) bool {
		form.Was.Set("was_"+field, web.Text(c.FormValue("was_"+field)))
		return c.Request().PostForm.Has(field) && typed != form.Was.Get("was_"+field)
	}
	correction = b.Correction
	if changed("title", form.Title) {
		form.Problems.Limit("title", "The title", form.Title, book.MaxTitle)
		correction.Details.Title = form.Title
	}
	if changed("description", form.Description) {
		form.Problems.Limit("description", "The description", form.Description, book.MaxDescription)
		correction.Details.Description = form.Description
	}
	if changed("authors", form.Authors) {
		correction.Details.Authors = readAuthors(form.Authors, form.Problems)
	}
	if changed("price", form.Price) {
		correction.Offer.Price = a.readPrice(form.Price, form.Problems)
	}
	if changed("stock", string(form.Stock)) && slices.Contains([]book.Availability{book.Unknown, book.InStock, book.OnOrder, book.SoldOut}, form.Stock) {
		correction.Offer.Stock = form.Stock
	}
	form.Cover, err = a.upload(c, "picture", c.FormValue("cover"), covers.MaxWidth, covers.MaxHeight, form.Problems)
	if changed("cover", form.Cover) {
		correction.Cover = form.Cover
	}
	return form, correction, err
}

func (a *Controller) readPrice(typed string, problems models.Problems) book.Money {
	if typed == "" {
		return book.Money{}
	}
	price, err := bookapi.ParsePrice(typed, a.Shop.Site.Currency)
	if err != nil {
		problems["price"] = sentence(err)
	}
	return price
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
