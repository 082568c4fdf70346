package console

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/schollz/progressbar/v3"

	"shelftalker/app/book"
	"shelftalker/app/bookcache"
	"shelftalker/app/words"
	"shelftalker/bootstrap"
)

type booksRefresh struct {
	All   bool     `help:"Every book in the shop."`
	ISBNs []string `arg:"" optional:"" name:"isbn"`
}

const maxFailuresNamed = 20

func (c booksRefresh) Run(ctx context.Context, t Terminal) error {
	if c.All == (len(c.ISBNs) > 0) {
		return errors.New("give either --all or some ISBNs")
	}
	return t.withApp(ctx, func(app *bootstrap.App) error {
		if app.Sources.Offers == nil {
			return bookcache.ErrNoSupplier
		}
		isbns, err := c.chosen(ctx, app)
		if err != nil {
			return err
		}
		failed := t.refresh(ctx, app, isbns)
		t.say("Refreshed %d of %s.", len(isbns)-len(failed), words.Count(len(isbns), "book"))
		if len(failed) > 0 {
			return fmt.Errorf("%d could not be refreshed, and keep the copies that they had", len(failed))
		}
		return nil
	})
}

func (c booksRefresh) chosen(ctx context.Context, app *bootstrap.App) (isbns []book.ISBN, err error) {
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
	held, err := app.Store.Books(ctx, isbns)
	for _, isbn := range isbns {
		if err == nil && held[isbn] == nil {
			err = fmt.Errorf("the shop has no book with ISBN %s; add it to a post first", isbn)
		}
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

// refresh forces the books, with a progress bar on a terminal, and names those that failed.
func (t Terminal) refresh(ctx context.Context, app *bootstrap.App, isbns []book.ISBN) map[book.ISBN]error {
	var progress func()
	if _, watched := interactive(t.Err); watched && len(isbns) > 0 {
		bar := progressbar.NewOptions(len(isbns), progressbar.OptionSetWriter(t.Err), progressbar.OptionSetDescription("Fetching"),
			progressbar.OptionShowCount(), progressbar.OptionThrottle(50*time.Millisecond),
			progressbar.OptionClearOnFinish(), progressbar.OptionSetRenderBlankState(true))
		progress = func() { _ = bar.Add(1) } // a bar that cannot be drawn is no reason to stop
	}
	failed := app.Cache.RefreshPatiently(ctx, isbns, progress)
	named := 0
	for _, isbn := range isbns {
		if err := failed[isbn]; err != nil && named < maxFailuresNamed {
			t.warn("%s was not fetched: %v", isbn, err)
			named++
		}
	}
	if len(failed) > named {
		t.warn("and %d more", len(failed)-named)
	}
	return failed
}
