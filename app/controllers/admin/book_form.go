package admin

import (
	"context"
	"errors"
	"net/http"
	"reflect"

	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/lang"
	views "shelftalker/views/admin"
)

// NewBook shows the form for a book that the supplier lacks.
func (a *Controller) NewBook(c echo.Context) error {
	return web.Render(c, http.StatusOK, a.page(c).NewBook(bookInput{OnSite: "1", Was: map[string]string{"on_site": "1"}}.form(nil)))
}

// EnterBook adds a book by hand.
func (a *Controller) EnterBook(c echo.Context) error {
	correction := models.Correction{OnSiteSince: a.Store.Now()}
	in, errs, err := a.readBookForm(c, &correction)
	if err != nil {
		return err
	}
	correction.Overrides = correction.Offer.Count > 0 // no supplier knows better what is on the shop's shelf
	if valueOf(in.Title) == "" {
		errs["title"] = lang.Error("invalid.no_book_title")
	}
	isbn, err := book.ParseISBN(in.ISBN)
	if err != nil {
		errs["isbn"] = lang.Error("invalid.isbn", "Reason", err)
	} else {
		stored, err := a.Store.Book(c.Request().Context(), isbn)
		if err != nil && !errors.Is(err, models.ErrNotFound) {
			return err
		}
		sentTwice := reflect.DeepEqual(stored.Correction.Details, correction.Details)
		if title := stored.Copy().Title; title != "" && !sentTwice {
			errs["isbn"] = lang.Error("invalid.isbn_taken", "Title", title)
		}
	}
	if len(errs) > 0 {
		return web.Render(c, http.StatusUnprocessableEntity, a.page(c).NewBook(in.form(errs.In(a.Shop.Locale))))
	}
	return a.saveCorrection(c, isbn, correction, in.Refresh)
}

// CorrectBook saves staff's corrections. "Refresh now" sends the same form, so that pressing it loses nothing typed.
func (a *Controller) CorrectBook(c echo.Context) error {
	b, err := a.findBook(c)
	if err != nil {
		return err
	}
	correction := b.Correction
	if !b.OfferCorrected() {
		correction.Offer = book.Offer{} // the form does not show one that the supplier has replaced
	}
	in, errs, err := a.readBookForm(c, &correction)
	if err != nil {
		return err
	}
	if in.changedOffer() {
		correction.Overrides = !b.Unsupplied() || correction.Offer.Count > 0 || correction.Overrides && b.OfferCorrected()
	} else {
		correction.Offer = b.Correction.Offer
	}
	if in.KeepOffer {
		correction.Replaced = b.SourceOffer()
	}
	a.askAboutClashes(in, b, errs)
	a.askAboutPrice(in, b.Copy().Price, correction.Offer.Price, errs)
	corrected := *b
	corrected.Correction = correction
	if b.Copy().Title != "" && corrected.Copy().Title == "" {
		errs["title"] = lang.Error("invalid.no_book_title")
	}
	if len(errs) > 0 {
		return a.showBook(c, http.StatusUnprocessableEntity, b, in.form(errs.In(a.Shop.Locale)))
	}
	return a.saveCorrection(c, b.ISBN, correction, in.Refresh)
}

func (a *Controller) saveCorrection(c echo.Context, isbn book.ISBN, correction models.Correction, refresh bool) error {
	if err := a.Store.CorrectBook(c.Request().Context(), isbn, correction); err != nil {
		return err
	}
	if !refresh {
		return redirectDone(c, views.BookPath(isbn), "saved")
	}
	ctx, cancel := context.WithTimeout(c.Request().Context(), refreshWait)
	defer cancel()
	return redirectDone(c, views.BookPath(isbn), refreshOutcome(a.Cache.Refresh(ctx, []book.ISBN{isbn}, nil)))
}
