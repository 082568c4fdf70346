package admin

import (
	"context"
	"errors"
	"io"
	"net/http"
	"strconv"
	"time"

	"github.com/labstack/echo/v4"

	"shelftalker/app/booksync"
	"shelftalker/app/middleware"
	"shelftalker/app/models"
	"shelftalker/app/stock"
	"shelftalker/app/web"
	"shelftalker/internal/disk"
	"shelftalker/lang"
	shop "shelftalker/views"
	views "shelftalker/views/admin"
)

const (
	importsOnPage = 10
	// uploadTime is enough for a large file on a slow line, and previewTime for a large workbook.
	uploadTime  = 15 * time.Minute
	previewTime = 3 * time.Minute
)

// Stock serves the pages under /admin/stock.
type Stock struct {
	Store    *models.Store
	Importer *stock.Importer
	Sync     *booksync.Syncer
	Shop     *shop.Shop
	Sample   []byte // a till's file to try, which only the demo has
	// Automatic says how files also arrive by themselves.
	Automatic views.AutomaticImports
}

func (s *Stock) page(c echo.Context) views.Page { return newPage(c, s.Shop, s.Store) }

// Index shows the state of the stock, the form that uploads a file, and the past imports.
func (s *Stock) Index(c echo.Context) error { return s.showIndex(c, http.StatusOK, nil) }

func (s *Stock) showIndex(c echo.Context, status int, problem error) error {
	ctx := c.Request().Context()
	number, err := web.PageNumber(c)
	if err != nil {
		return err
	}
	overview := views.StockOverview{
		State: s.Store.StockState(), Unavailable: s.Importer.Unavailable(), Problem: problem, HasSample: s.Sample != nil, Automatic: s.Automatic,
	}
	overview.Imports, err = s.Store.Imports(ctx, number, importsOnPage)
	if err != nil {
		return err
	}
	overview.Undoable, err = s.undoable(ctx)
	if err != nil {
		return err
	}
	overview.Sync, err = s.Sync.Status(ctx)
	if err != nil {
		return err
	}
	if overview.State.Online() {
		overview.Titles, overview.OnShelf, err = s.Importer.Index.CountStock(ctx)
		if err != nil {
			return err
		}
	}
	return web.Render(c, status, s.page(c).Stock(overview))
}

// undoable returns the id of the import that can be undone, or 0.
func (s *Stock) undoable(ctx context.Context) (int64, error) {
	canImport := s.Importer.Unavailable() == nil
	imp, err := s.Store.UndoableImport(ctx)
	if errors.Is(err, models.ErrNothingToUndo) || !canImport {
		return 0, nil
	} else if err != nil {
		return 0, err
	}
	return imp.ID, nil
}

// Upload takes a file, as a stream, and leads to its preview.
func (s *Stock) Upload(c echo.Context) error {
	r := c.Request()
	if r.ContentLength > stock.MaxBytes+1<<20 { // the form adds a little
		return s.showIndex(c, http.StatusRequestEntityTooLarge, stock.ErrTooLarge)
	}
	web.AllowTime(c, uploadTime, uploadTime+previewTime)
	name, content, err := web.FirstFile(r)
	if err != nil {
		return s.showIndex(c, http.StatusUnprocessableEntity, lang.Error("stock_error.no_file"))
	}
	body := &web.Body{Reader: content}
	file, err := s.Importer.Receive(body)
	switch {
	case errors.Is(err, stock.ErrTooLarge):
		return s.showIndex(c, http.StatusRequestEntityTooLarge, err)
	case body.Err != nil:
		return s.showIndex(c, http.StatusBadRequest, lang.Error("stock_error.incomplete"))
	case err != nil:
		return s.uploadFailed(c, err)
	}
	defer file.Close()
	request := stock.Request{Via: models.ViaUpload, FileName: name, StartedBy: middleware.User(c).DisplayName()}
	if seconds, err := strconv.ParseInt(c.QueryParam("modified"), 10, 33); err == nil { // stock.js adds it
		request.Modified = time.Unix(seconds, 0).UTC()
	}
	id, err := s.Importer.Upload(r.Context(), file, request)
	if err != nil {
		return s.uploadFailed(c, err)
	}
	return c.Redirect(http.StatusSeeOther, views.ImportPath(id))
}

func (s *Stock) uploadFailed(c echo.Context, err error) error {
	if disk.IsFull(err) {
		return s.showIndex(c, http.StatusInsufficientStorage, lang.Error("stock_error.disk_full"))
	}
	return err
}

// Undo takes back an import, if it is still the last.
func (s *Stock) Undo(c echo.Context) error {
	imp, err := s.Store.Import(c.Request().Context(), intParam(c, "id"))
	if err != nil {
		return err
	}
	if s.Importer.Unavailable() != nil { // that page says why
		return c.Redirect(http.StatusSeeOther, "/admin/stock")
	}
	if imp.Status != models.ImportUndoing && imp.Status != models.ImportUndone { // otherwise this is a second click
		err = s.Importer.StartUndo(c.Request().Context(), imp.ID)
	}
	if _, refused := errors.AsType[models.Refusal](err); refused {
		return redirectDone(c, "/admin/stock", "not-undone")
	} else if err != nil {
		return err
	}
	return c.Redirect(http.StatusSeeOther, views.ImportPath(imp.ID))
}

// Clear stops using a till's file.
func (s *Stock) Clear(c echo.Context) error {
	id, err := s.Importer.StartClear(c.Request().Context(), stock.Request{Via: models.ViaUpload, StartedBy: middleware.User(c).DisplayName()})
	if errors.Is(err, stock.ErrNoStock) {
		return c.Redirect(http.StatusSeeOther, "/admin/stock")
	} else if err != nil {
		return err
	}
	return c.Redirect(http.StatusSeeOther, views.ImportPath(id))
}

// SyncNow has the source's whole list read at once.
func (s *Stock) SyncNow(c echo.Context) error {
	if s.Sync.Settings.WholeStock {
		if err := s.Sync.WantPass(c.Request().Context()); err != nil {
			return err
		}
	}
	return c.Redirect(http.StatusSeeOther, "/admin/stock")
}

// Export sends the whole stock as CSV. With ?all, it has a row for each listing.
func (s *Stock) Export(c echo.Context) error {
	web.AllowTime(c, uploadTime, uploadTime)
	attachCSV(c, "stock")
	// Without a byte-order mark Excel reads UTF-8 as the local code page.
	if _, err := io.WriteString(c.Response(), "\ufeff"); err != nil {
		return err
	}
	export := s.Importer.Export
	if c.QueryParams().Has("all") {
		export = s.Importer.ExportAll
	}
	if _, err := export(c.Request().Context(), c.Response()); err != nil {
		web.Abort(c) // so that the browser does not take half the stock for a whole file
		return err
	}
	return nil
}

// SampleFile sends the demo's till file.
func (s *Stock) SampleFile(c echo.Context) error {
	if s.Sample == nil {
		return echo.ErrNotFound
	}
	attachCSV(c, "demo-till-export")
	_, err := c.Response().Write(s.Sample)
	return err
}
