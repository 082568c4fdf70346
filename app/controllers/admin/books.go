package admin

import (
	"errors"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/bookcache"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/internal/listings"
	views "shelftalker/views/admin"
)

// Books lists every book.
func (a *Controller) Books(c echo.Context) error {
	list, number, err := readList(c)
	if err != nil {
		return err
	}
	scanned, err := a.scannedListing(c.Request().Context(), list.Text)
	if err != nil {
		return err
	}
	if scanned != "" {
		return c.Redirect(http.StatusSeeOther, views.BookPath(scanned))
	}
	filter := models.BookFilter{Show: list.Show, Text: list.Text}
	books, err := a.catalogue().BooksForStaff(c.Request().Context(), filter, number, rowsOnPage)
	if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, a.page(c).Books(filter, books))
}

// ConfirmVanished removes the prices of the books that the supplier has stopped listing.
func (a *Controller) ConfirmVanished(c echo.Context) error {
	if err := a.Store.ConfirmVanished(c.Request().Context()); err != nil {
		return err
	}
	return redirectDone(c, "/admin", "vanished-confirmed")
}

// Book shows a book, its history and the form that corrects it.
func (a *Controller) Book(c echo.Context) error {
	b, err := a.findBook(c)
	if err != nil {
		return err
	}
	if event := b.Correction.Listing.SeatsAt; event != 0 {
		return c.Redirect(http.StatusSeeOther, a.page(c).Internal().GuestsPath(event))
	}
	return a.showBook(c, http.StatusOK, b, a.bookFormOf(b))
}

func (a *Controller) showBook(c echo.Context, status int, b *models.Book, form views.BookForm) error {
	ctx := c.Request().Context()
	posts, err := a.Store.Posts(ctx, models.PostFilter{ISBN: b.ISBN}, 1, 10)
	if err != nil {
		return err
	}
	history, err := a.Store.Observations(ctx, b.ISBN)
	if err != nil {
		return err
	}
	doubt, err := a.Store.OrderStore().Doubt(ctx, b.ISBN)
	if err != nil {
		return err
	}
	var editions []*models.Book
	if b.Copy().Of == "" { // the page of an ISBN's other listing has none
		editions, err = a.editions().Of(ctx, b)
		if err != nil {
			return err
		}
	}
	form.Stocked = b.Item != nil
	form.Synced = b.Synced != nil || b.Listing.VariantID != "" && b.ISBN != b.Listings()[0].ISBN
	form.Supplied = !b.Unsupplied()
	return web.Render(c, status, a.page(c).Internal().Book(b, form, posts, history, a.Cache.Forecast(b), doubt, editions))
}

// refreshWait is how long "Refresh now" keeps staff waiting. The fetches go on after it.
const refreshWait = 8 * time.Second

// refreshOutcome names the flash message for a refresh in which these books failed.
func refreshOutcome(failed map[book.ISBN]error) string {
	outcome := "refreshed"
	for _, err := range failed {
		switch {
		case errors.Is(err, bookcache.ErrNoSupplier):
			return "no-supplier"
		case errors.Is(err, models.ErrVanished):
			return "refresh-vanished"
		case !errors.Is(err, bookcache.ErrStillFetching):
			return "refresh-failed"
		}
		outcome = "refreshing"
	}
	return outcome
}

// findBook returns the book that the path names.
func (a *Controller) findBook(c echo.Context) (*models.Book, error) {
	isbn, err := listings.ParseKey(web.Param(c, "isbn"))
	if err != nil {
		return nil, echo.ErrNotFound
	}
	return a.Store.Book(c.Request().Context(), isbn)
}
