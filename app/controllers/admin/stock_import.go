package admin

import (
	"errors"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"shelftalker/app/middleware"
	"shelftalker/app/models"
	"shelftalker/app/stock"
	"shelftalker/app/web"
	"shelftalker/internal/listings"
	views "shelftalker/views/admin"
)

// importInput is the form of a preview.
type importInput struct {
	// Shown is the choices that the preview was made with. It is absent when the preview is first opened.
	Shown    *string           `form:"shown"`
	Columns  map[string]string `form:"column_*"`
	Location string            `form:"location"`
	Partial  bool              `form:"partial"`
	// Sections are those whose rows without an ISBN are listed. Each is "all", "none", or a name after a colon.
	Sections []string `form:"without_isbn"`
	Force    bool     `form:"force"`
	Doubted  bool     `form:"doubted"` // the preview asked for Force
	// StockVersion is that of the stock which the preview compared the file with.
	StockVersion string `form:"stock_version"`
}

func (in importInput) request() stock.Request {
	maps.DeleteFunc(in.Columns, func(_, choice string) bool { return choice == "" })
	choice := models.ColumnChoice{Columns: in.Columns, Location: in.Location}
	if len(in.Sections) > 0 {
		choice.WithoutISBN = &listings.Sections{All: slices.Contains(in.Sections, "all")}
	}
	for _, ticked := range in.Sections {
		if name, ok := strings.CutPrefix(ticked, ":"); ok {
			choice.WithoutISBN.Names = append(choice.WithoutISBN.Names, name)
		}
	}
	return stock.Request{Partial: in.Partial, Choice: choice, ChoiceIsWhole: in.Shown != nil}
}

// Import shows one import: its preview, its progress or its result.
func (s *Stock) Import(c echo.Context) error {
	ctx := c.Request().Context()
	imp, err := s.Store.Import(ctx, intParam(c, "id"))
	if err != nil {
		return err
	}
	if imp.Status != models.ImportUploaded {
		undoable, err := s.undoable(ctx)
		if err != nil {
			return err
		}
		last := undoable == imp.ID
		return web.Render(c, http.StatusOK, s.page(c).Import(imp, last, last && s.Importer.Index.Busy()))
	}
	plan, request, err := s.preview(c, imp)
	if errors.Is(err, models.ErrNotFound) {
		return redirectDone(c, "/admin/stock", "upload-gone")
	} else if err != nil {
		return err
	}
	return web.Render(c, http.StatusOK, s.page(c).Preview(imp, plan, request.Partial))
}

func (s *Stock) preview(c echo.Context, imp *models.StockImport) (*stock.Plan, stock.Request, error) {
	var in importInput
	web.Bind(c, &in)
	web.AllowTime(c, previewTime, previewTime)
	file, err := s.Importer.Uploaded(c.Request().Context(), imp.ID)
	if err != nil {
		return nil, stock.Request{}, err
	}
	defer file.Close()
	request := in.request()
	request.Modified = imp.Report.CountedAt
	plan, err := s.Importer.Preview(c.Request().Context(), file, request)
	return plan, request, err
}

// Confirm starts an import. If the form or the stock has changed since the preview was made, it shows the new preview instead.
func (s *Stock) Confirm(c echo.Context) error {
	imp, err := s.Store.Import(c.Request().Context(), intParam(c, "id"))
	if err != nil {
		return err
	}
	var in importInput
	web.Bind(c, &in)
	request := in.request()
	state, err := s.Store.ReadStockState(c.Request().Context())
	if err != nil {
		return err
	}
	outdated := imp.Status == models.ImportUploaded && in.StockVersion != "" && in.StockVersion != strconv.FormatInt(state.Version, 10)
	switch choices := views.PreviewQuery(request.Choice, request.Partial); {
	case valueOf(in.Shown) != choices:
		return redirectDone(c, views.ImportPath(imp.ID)+"?"+choices, "preview-changed")
	case outdated:
		return redirectDone(c, views.ImportPath(imp.ID)+"?"+choices, "stock-changed")
	case in.Doubted && !in.Force:
		return redirectDone(c, views.ImportPath(imp.ID)+"?"+choices, "not-forced")
	}
	request.Force = in.Force
	request.StartedBy = middleware.User(c).DisplayName()
	id := imp.ID
	if err := s.Importer.Start(c.Request().Context(), imp, request); err != nil {
		return err
	}
	return c.Redirect(http.StatusSeeOther, views.ImportPath(id))
}

// Skipped sends the rows that an import, or its preview, left out.
func (s *Stock) Skipped(c echo.Context) error {
	imp, err := s.Store.Import(c.Request().Context(), intParam(c, "id"))
	if err != nil {
		return err
	}
	var list []byte
	if imp.Status == models.ImportUploaded {
		var plan *stock.Plan
		plan, _, err = s.preview(c, imp)
		if err == nil {
			list = plan.Skipped
		}
	} else {
		list, err = s.Store.SkippedRows(c.Request().Context(), imp.ID)
	}
	if errors.Is(err, models.ErrNotFound) || err == nil && list == nil {
		return redirectDone(c, "/admin/stock", "skipped-gone")
	} else if err != nil {
		return err
	}
	attachCSV(c, "skipped-rows")
	return stock.WriteSkipped(c.Response(), list)
}
