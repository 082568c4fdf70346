package admin

import (
	"context"
	"slices"
	"time"
	"unicode/utf8"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/app/models"
	"shelftalker/lang"
	views "shelftalker/views/admin"
)

const searchWait = 6 * time.Second

// search asks the supplier, or else a source of details, for the words in the editor's "Add a book" box.
func (a *Controller) search(ctx context.Context, form *views.PostForm) {
	ctx, cancel := context.WithTimeout(ctx, searchWait)
	defer cancel()
	report := &form.Report
	ask := func(ctx context.Context) (err error) {
		report.Results, err = a.Sources.Search.Search(ctx, form.Find)
		return err
	}
	var err error
	switch source, _ := a.Sources.Search.(bookapi.Source); {
	case a.Sources.Search == nil:
		err = lang.Error("editor.no_search")
	case utf8.RuneCountInString(form.Find) > maxSearch:
		err = lang.Error("editor.long_search", "Limit", maxSearch)
	case source != nil && a.Sources.Offers != nil && source.Name() == a.Sources.Offers.Name():
		err = a.Cache.CallSupplier(ctx, ask)
	default:
		err = ask(ctx)
	}
	if ctx.Err() != nil {
		err = lang.Error("editor.slow_search")
	}
	if err != nil {
		report.Problems = append(report.Problems, a.Shop.T("editor.search_failed", "Reason", err))
	} else if len(report.Results) == 0 {
		report.Problems = append(report.Problems, a.Shop.T("editor.nothing_found", "Query", form.Find))
	}
	held := models.Content{Picks: form.Picks}.ISBNs()
	report.Results = slices.DeleteFunc(report.Results, func(b book.Book) bool { return slices.Contains(held, b.ISBN) })
}
