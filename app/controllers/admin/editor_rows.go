package admin

import (
	"context"
	"net/http"

	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/internal/listings"
	views "shelftalker/views/admin"
)

// BookRows lets the editor's script fill in books that were added before the supplier answered.
func (a *Controller) BookRows(c echo.Context) error {
	var query struct {
		ISBNs []string `form:"isbn"`
	}
	web.Bind(c, &query)
	var picks []models.Pick
	for _, written := range query.ISBNs {
		if isbn, err := listings.ParseKey(written); err == nil && len(picks) < models.MaxPicks {
			picks = append(picks, models.Pick{ISBN: isbn})
		}
	}
	rows, err := a.rowsOf(c.Request().Context(), picks)
	if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, a.page(c).Found(views.Report{}, rows))
}

func (a *Controller) rowsOf(ctx context.Context, picks []models.Pick) ([]views.Row, error) {
	books, err := a.Store.Books(ctx, models.Content{Picks: picks}.ISBNs())
	rows := make([]views.Row, len(picks))
	for i, pick := range picks {
		b := books[pick.ISBN]
		if b == nil {
			b = &models.Book{ISBN: pick.ISBN}
		}
		offerDue := a.Sources.Offers != nil && b.RefreshedAt == nil && (b.Item == nil || b.Item.Title == "")
		detailsDue := len(a.Sources.Details) > 0 && b.DetailsPending(a.Store.Now())
		rows[i] = views.Row{Copy: b.Copy(), Filling: offerDue || detailsDue && b.Copy().Title == ""}
		rows[i].Note = pick.Note
	}
	return rows, err
}

func (a *Controller) copiesOf(ctx context.Context, picks []models.Pick) ([]book.Copy, error) {
	rows, err := a.rowsOf(ctx, picks)
	return views.Copies(rows), err
}
