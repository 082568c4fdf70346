package console

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/schollz/progressbar/v3"

	"shelftalker/app/book"
	"shelftalker/app/bookcache"
	"shelftalker/app/models"
	"shelftalker/app/words"
	"shelftalker/bootstrap"
)

type booksRefresh struct {
	All   bool     `help:"Every book in the shop, apart from those that are only in the till's file. For a source's whole stock, sync is quicker."`
	ISBNs []string `arg:"" optional:"" name:"isbn" help:"The books to refresh, unless --all is given."`
}

const maxFailuresPrinted = 20

func (c booksRefresh) Run(ctx context.Context, t Terminal) error {
	if c.All == (len(c.ISBNs) > 0) {
		return errors.New("give either --all or some ISBNs")
	}
	return t.withApp(ctx, func(app *bootstrap.App) error {
		if app.Sources.Offers == nil {
			return bookcache.ErrNoSupplier
		}
		isbns, err := c.selectedISBNs(ctx, app)
		if err != nil {
			return err
		}
		return t.reportRefresh(ctx, app.Store, isbns, t.refresh(ctx, app, isbns))
	})
}

// reportRefresh prints the outcome. It returns an error if a call failed, or if the supplier stopped listing so many books
// at once that it is probably faulty.
func (t Terminal) reportRefresh(ctx context.Context, store *models.Store, isbns []book.ISBN, errs map[book.ISBN]error) error {
	books, err := store.Books(ctx, isbns)
	if err != nil {
		return err
	}
	var vanished, failed, missing int
	for isbn, b := range books {
		switch {
		case errors.Is(errs[isbn], models.ErrVanished):
			vanished++
		case errs[isbn] != nil:
			failed++
		case b.Missing:
			missing++
		}
	}
	t.printLine("Refreshed %d of %s.", len(isbns)-vanished-failed-missing, words.Count(len(isbns), "book"))
	if vanished+missing > 0 {
		t.printLine("The supplier did not know %s.", words.Count(vanished+missing, "book"))
	}
	vanishing, err := store.Vanishing(ctx)
	switch {
	case err != nil:
		return err
	case vanished > 0 && vanishing.Fault:
		return fmt.Errorf("the supplier did not know %s that it listed before; that looks like a fault at the supplier, so they keep their prices; "+
			"if they are really gone, confirm it at /admin/books?show=vanished", words.Count(vanished, "book"))
	case vanished > 0:
		t.printLine("A book that had a price keeps it until a second check also finds it missing.")
	}
	if failed > 0 {
		return fmt.Errorf("%d could not be refreshed, and keep the copies that they had", failed)
	}
	return nil
}

func (c booksRefresh) selectedISBNs(ctx context.Context, app *bootstrap.App) (isbns []book.ISBN, err error) {
	if c.All {
		return app.Store.AllISBNs(ctx)
	}
	for _, written := range c.ISBNs {
		isbn, err := parseISBN(written)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(isbns, isbn) {
			isbns = append(isbns, isbn)
		}
	}
	stored, err := app.Store.Books(ctx, isbns)
	for _, isbn := range isbns {
		if err == nil && stored[isbn] == nil {
			err = fmt.Errorf("the shop has no book with ISBN %s; add it to a post first", isbn)
		}
	}
	if err == nil {
		err = app.Store.AddStockedBooks(ctx, isbns)
	}
	return isbns, err
}

func parseISBN(written string) (book.ISBN, error) {
	isbn, err := book.ParseISBN(written)
	if err != nil {
		return "", fmt.Errorf("%q is not an ISBN: %w", written, err)
	}
	return isbn, nil
}

// refresh fetches the books whatever their age, and prints those that failed. On a terminal it shows a progress bar.
func (t Terminal) refresh(ctx context.Context, app *bootstrap.App, isbns []book.ISBN) map[book.ISBN]error {
	var progress func()
	if len(isbns) == 0 {
		return nil
	}
	if bar := t.progressBar("Fetching", len(isbns), progressbar.OptionShowCount()); bar != nil {
		progress = func() { _ = bar.Add(1) } // a bar that cannot be drawn is no reason to stop
	}
	failed := app.Cache.RefreshWithRetries(ctx, isbns, progress)
	named := 0
	for _, isbn := range isbns {
		if err := failed[isbn]; err != nil && named < maxFailuresPrinted {
			t.warn("%s was not fetched: %v", isbn, err)
			named++
		}
	}
	if len(failed) > named {
		t.warn("and %d more", len(failed)-named)
	}
	return failed
}
