package console

import (
	"context"
	"fmt"
	"time"

	"github.com/schollz/progressbar/v3"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/words"
	"shelftalker/bootstrap"
)

type booksSync struct{}

// maxFetchedAfterPass bounds the books that the command itself fetches after a pass. A server fetches any others.
const maxFetchedAfterPass = 5000

func (booksSync) Run(ctx context.Context, t Terminal) error {
	return t.withApp(ctx, func(app *bootstrap.App) error {
		if reason := app.Sync.Settings.WhyNoList(); reason != nil {
			return fmt.Errorf("there is no list of books to read: %w", reason)
		}
		progress := &passProgress{terminal: t, printed: time.Now()}
		counts, err := app.Sync.Pass(ctx, progress.show)
		progress.clear()
		if err != nil {
			return fmt.Errorf("the pass was cut short, and nothing was sold out; run it again to go on: %w", err)
		}
		t.printLine("Read %s in %s: %d new to the site, %d changed.", words.Count(counts.Books, "book"), words.Count(counts.Calls, "page"), counts.New, counts.Changed)
		if !app.Sync.Settings.WholeStock {
			t.printLine("Only the books that the shop has already were updated. whole_stock in supplier.yaml puts them all on the site.")
		}
		if counts.Unreadable > 0 {
			t.warn("%s could not be read, such as %s", words.Count(counts.Unreadable, "book"), counts.FirstUnreadable)
		}
		if err := t.settleAbsent(ctx, app, counts.Absent); err != nil {
			return err
		}
		return app.Stock.Index.Update(ctx)
	})
}

// settleAbsent fetches the books that the pass left in doubt, and says what became of those that it did not list.
func (t Terminal) settleAbsent(ctx context.Context, app *bootstrap.App, absent int) error {
	noticed, err := app.Store.NoticedBooks(ctx, maxFetchedAfterPass)
	if err != nil {
		return err
	}
	due, err := app.Store.VanishedBooks(ctx, maxFetchedAfterPass)
	if err != nil {
		return err
	}
	var isbns []book.ISBN
	for _, request := range append(noticed, due...) {
		isbns = append(isbns, request.ISBN)
	}
	t.refresh(ctx, app, isbns)
	vanishing, err := app.Store.Vanishing(ctx)
	switch {
	case err != nil || absent == 0:
		return err
	case vanishing.Fault:
		return fmt.Errorf("the source has stopped listing %s; that looks like a fault at the source, so nothing was sold out; "+
			"if they are really gone, confirm it at /admin/books?show=vanished", words.Count(vanishing.Books, "book"))
	case vanishing.Books > 0:
		t.printLine("Not on the list: %s. Each keeps its price until a check in a few minutes also finds it missing.", words.Count(absent, "book"))
	default:
		t.printLine("Not on the list: %s. Each was asked for, and is sold out unless the source still has it.", words.Count(absent, "book"))
	}
	return nil
}

// passProgress shows a bar on a terminal, and elsewhere a line every few seconds.
type passProgress struct {
	terminal Terminal
	bar      *progressbar.ProgressBar
	printed  time.Time
}

func (p *passProgress) show(pass models.PassState) {
	if p.bar == nil && pass.Pages > 0 {
		p.bar = p.terminal.progressBar("Reading", pass.Total, progressbar.OptionShowCount())
	}
	switch {
	case p.bar != nil:
		_ = p.bar.Set(pass.Records) // a bar that cannot be drawn is no reason to stop
	case time.Since(p.printed) > 2*time.Second:
		p.printed = time.Now()
		waiting := ""
		if pass.RetryAt.After(p.printed) {
			waiting = "; waiting, after: " + pass.Error
		}
		p.terminal.warn("%s read so far%s", words.Count(pass.Counts.Books, "book"), waiting)
	}
}

func (p *passProgress) clear() {
	if p.bar != nil {
		_ = p.bar.Finish()
	}
}
