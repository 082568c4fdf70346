package admin

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"net/http"
	"strconv"
	"time"

	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/schedule"
	"shelftalker/app/web"
	"shelftalker/internal/db"
	"shelftalker/internal/listings"
	"shelftalker/internal/orders"
	"shelftalker/lang"
	views "shelftalker/views/admin"
)

const (
	// titleWait is how long staff wait for the title of an ISBN that is new to the shop, before they are asked to type it.
	titleWait = 3 * time.Second
	// maxLabels is the most that one page prints.
	maxLabels = 99
	// maxSectionChoices is how many sections the form suggests.
	maxSectionChoices = 300
)

// NewListing shows the form for a copy or an item that no till has. ?isbn= fills in the book, and ?section= the section.
func (a internalHandlers) NewListing(c echo.Context) error {
	in := bookInput{ISBN: web.Line(c.QueryParam("isbn")), Count: new("1")}
	in.Listing.Condition = new(listings.Unchosen)
	in.Listing.Section = new(web.Line(c.QueryParam("section")))
	return a.showListingForm(c, http.StatusOK, in.form(nil), rand.Text())
}

func (a internalHandlers) showListingForm(c echo.Context, status int, form views.BookForm, token string) error {
	sections, err := a.catalogue().Index.Sections(c.Request().Context(), maxSectionChoices)
	if err != nil {
		return err
	}
	return web.Render(c, status, a.page(c).Internal().NewListing(form, token, sections))
}

// EnterListing stores one, under a code of the shop's own.
func (a internalHandlers) EnterListing(c echo.Context) error {
	ctx := c.Request().Context()
	correction := models.Correction{Overrides: true, Listing: listings.Entered{ByHand: true}}
	in, errs, err := a.readBookForm(c, &correction)
	if err != nil {
		return err
	}
	if correction.Offer.Price.Minor <= 0 && errs["price"] == nil {
		errs["price"] = lang.Error("listing_form.no_price")
	}
	if correction.Listing.Condition == listings.Unchosen {
		errs["condition"] = lang.Error("listing_form.no_condition")
	}
	if correction.Offer.Count < 1 {
		errs["count"] = lang.Error("listing_form.bad_count", "Limit", maxCount)
	}
	if in.ISBN == "" && correction.Details.Title == "" {
		errs["title"] = lang.Error("listing_form.no_title")
	}
	if in.ISBN != "" {
		if err := a.linkToISBN(ctx, in.ISBN, &correction, errs); err != nil {
			return err
		}
	}
	token := cmp.Or(web.Line(c.FormValue("token")), rand.Text())
	if len(errs) > 0 {
		return a.showListingForm(c, http.StatusUnprocessableEntity, in.form(errs.In(a.Shop.Locale)), token)
	}

	code, earlier, err := a.codeOfForm(ctx, token)
	switch {
	case err != nil:
	case earlier == nil:
		correction.OnSiteSince = a.Store.Now()
		err = a.Store.CorrectBook(ctx, code, correction)
	case !isSameEntry(earlier.Correction, correction): // they went Back, either to correct it or to enter the next
		errs["title"] = lang.Error("listing_form.sent_before", "Title", earlier.Copy().Name(), "Price", a.Shop.Price(earlier.Correction.Offer.Price))
		return a.showListingForm(c, http.StatusConflict, in.form(errs.In(a.Shop.Locale)), rand.Text())
	}
	if err != nil {
		return err
	}
	return redirectDone(c, views.BookPath(code), "listed")
}

// codeOfForm returns the code that follows from a form's token and, if the form has been sent before, the listing that it made.
func (a *Controller) codeOfForm(ctx context.Context, token string) (code book.ISBN, earlier *models.Book, failure error) {
	code = listings.NewCode(token, func(code book.ISBN) bool {
		b, err := a.Store.Book(ctx, code)
		exists, err := db.Found(err)
		failure = err
		if b.Correction.Listing.ByHand {
			earlier = b
		}
		return exists && earlier == nil
	})
	return code, earlier, failure
}

func isSameEntry(a, b models.Correction) bool {
	return fmt.Sprint(a.Details, a.Offer, a.Listing) == fmt.Sprint(b.Details, b.Offer, b.Listing)
}

// linkToISBN makes a new listing one of a book's. A title that staff typed stands in for the book's own, until a source has that.
func (a *Controller) linkToISBN(ctx context.Context, typed string, correction *models.Correction, errs models.FieldErrors) error {
	isbn, err := orders.ParseISBN(typed)
	if err != nil {
		errs["isbn"] = lang.Error("invalid.isbn", "Reason", err)
		return nil
	}
	if len(errs) > 0 {
		return nil
	}
	details := book.Details{Title: correction.Details.Title, Authors: correction.Details.Authors}
	correction.Details.Title, correction.Details.Authors = "", nil
	correction.Listing.Of = isbn
	if details.Title != "" {
		return a.Store.StoreListed(ctx, map[book.ISBN]book.Details{isbn: details})
	}
	title, err := a.awaitTitle(ctx, isbn)
	if title == "" {
		errs["title"] = lang.Error("listing_form.unknown_isbn")
	}
	return err
}

// awaitTitle has a book looked up if the shop does not know its title, and returns "" if no source gives that soon.
func (a *Controller) awaitTitle(ctx context.Context, isbn book.ISBN) (string, error) {
	if b, _ := a.Store.Book(ctx, isbn); b.Copy().Title != "" { // a failure shows below
		return b.Copy().Title, nil
	}
	waiting, cancel := context.WithTimeout(ctx, titleWait)
	defer cancel()
	if err := a.Cache.AddBooks(ctx, []book.ISBN{isbn}, titleWait/2); err != nil {
		return "", err
	}
	for {
		b, err := a.Store.Book(ctx, isbn)
		pending := len(a.Sources.Details) > 0 && b.DetailsPending(a.Store.Now())
		if err != nil || b.Copy().Title != "" || !pending || !schedule.Sleep(waiting, 100*time.Millisecond, nil) {
			return b.Copy().Title, err
		}
	}
}

// Label shows a listing's barcode labels, ready to print. ?copies= says how many.
func (a internalHandlers) Label(c echo.Context) error {
	b, err := a.findBook(c)
	if err != nil {
		return err
	}
	copies, _ := strconv.Atoi(c.QueryParam("copies")) // anything else is one
	return web.Render(c, http.StatusOK, a.page(c).Internal().Labels(b.Copy(), max(1, min(copies, maxLabels)), maxLabels))
}
