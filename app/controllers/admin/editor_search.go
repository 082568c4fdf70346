package admin

import (
	"context"
	"slices"
	"time"
	"unicode/utf8"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/internal/outside"
	"shelftalker/lang"
	views "shelftalker/views/admin"
)

const (
	searchWait = 6 * time.Second
	// extraSearchWait is the shorter wait for when the shop's own books have given results already.
	extraSearchWait = 1500 * time.Millisecond
	ownResults      = 10
)

// search looks for the words in the editor's "Add a book" box: among the shop's own books, and then outside.
func (a *Controller) search(ctx context.Context, form *views.PostForm) error {
	report := &form.Report
	if utf8.RuneCountInString(form.Find) > maxSearch {
		report.Problems = append(report.Problems, a.Shop.T("editor.search_failed", "Reason", lang.Error("editor.long_search", "Limit", maxSearch)))
		return nil
	}
	own, err := a.catalogue().BooksForStaff(ctx, models.BookFilter{Text: form.Find}, 1, ownResults)
	if err != nil {
		return err
	}
	for _, b := range own.Items {
		report.Results = append(report.Results, b.Copy().Book)
	}

	// A shop whose stock is not online has few books of its own, so there the outside search is the one that counts.
	wait := searchWait
	optional := len(own.Items) > 0 && (a.Store.StockState().Online() || a.Sources.Search == nil)
	if optional {
		wait = extraSearchWait
	}
	elsewhere, err := outside.Search(ctx, a.Sources, a.Cache, form.Find, wait)
	for _, b := range elsewhere {
		if a.Store.StockState().InUse && b.Stock == book.InStock {
			b.Stock, b.Count = book.Orderable, 0
		}
		if !slices.ContainsFunc(report.Results, func(other book.Book) bool { return other.ISBN == b.ISBN }) {
			report.Results = append(report.Results, b)
		}
	}
	switch {
	case err != nil && !optional && (a.Sources.Search != nil || !a.Store.StockState().Online()):
		report.Problems = append(report.Problems, a.Shop.T("editor.search_failed", "Reason", err))
	case len(report.Results) == 0:
		report.Problems = append(report.Problems, a.Shop.T("editor.nothing_found", "Query", form.Find))
	}
	held := models.Content{Picks: form.Picks}.ISBNs()
	report.Results = slices.DeleteFunc(report.Results, func(b book.Book) bool { return slices.Contains(held, b.ISBN) })
	return nil
}
