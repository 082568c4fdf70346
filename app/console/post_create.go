package console

import (
	"context"
	"errors"
	"io"
	"slices"

	"shelftalker/app/book"
	"shelftalker/app/booklist"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/app/words"
	"shelftalker/bootstrap"
	"shelftalker/internal/listings"
	"shelftalker/internal/ownlist"
	"shelftalker/views"
)

type postCreate struct {
	Title   string `required:"" help:"The post's title."`
	Slug    string `help:"Its address after /posts/. By default it is made from the title."`
	Books   string `required:"" placeholder:"FILE" help:"A list of books: text, CSV, TSV, xlsx or ONIX; - for standard input."`
	Publish bool   `help:"Publish it now. Otherwise it is a draft."`
}

// read returns the post, and the entries of its list.
func (c postCreate) read(ctx context.Context, t Terminal, store *models.Store) (models.Content, []booklist.Entry, error) {
	content := models.Content{Title: web.Line(c.Title), Slug: c.Slug}
	entries, err := t.readList(c.Books, func(from io.Reader) (booklist.List, error) { return ownlist.Read(ctx, store, from) })
	if err != nil {
		return content, nil, err
	}
	for _, entry := range entries {
		content.Picks = append(content.Picks, models.Pick{ISBN: entry.ISBN, Note: entry.Note})
	}
	return content, entries, content.Validate().Err()
}

func (c postCreate) Run(ctx context.Context, t Terminal) error {
	return t.withApp(ctx, func(app *bootstrap.App) error {
		content, entries, err := c.read(ctx, t, app.Store)
		if err != nil {
			return err
		}
		if err := app.Store.StoreListed(ctx, booklist.DetailsOf(entries)); err != nil {
			return err
		}
		unknown, err := t.lookUp(ctx, app, content.ISBNs())
		if err != nil {
			return err
		}
		if len(unknown) > 0 {
			if err := app.Store.RemoveUnknownBooks(ctx, unknown); err != nil {
				return err
			}
		}
		content.Picks = slices.DeleteFunc(content.Picks, func(p models.Pick) bool { return slices.Contains(unknown, p.ISBN) })
		if len(content.Picks) == 0 {
			return errors.New("none of the books is known, so no post was made")
		}
		if c.Publish {
			content.PublishedAt = new(app.Store.Now())
		}
		post, err := app.Store.SavePost(ctx, models.Edit{Content: content})
		if err != nil {
			return err
		}
		if c.Publish {
			t.printLine("Published %s with %s.", views.PostPath(post.Slug), words.Count(len(post.Books), "book"))
		} else {
			t.printLine("Saved a draft with %s. Its preview is /preview/%s", words.Count(len(post.Books), "book"), post.Token)
		}
		return nil
	})
}

// lookUp fetches the books, and returns those that every source says it does not have. A book for which a source gave no
// answer is not returned, because the server will fetch it later.
func (t Terminal) lookUp(ctx context.Context, app *bootstrap.App, isbns []book.ISBN) (unknown []book.ISBN, err error) {
	if err := app.Store.AddBooks(ctx, isbns); err != nil {
		return nil, err
	}
	var failed map[book.ISBN]error
	switch {
	case app.Sources.Offers != nil:
		failed = t.refresh(ctx, app, isbns)
	case len(app.Sources.Details) > 0:
	case app.Store.StockState().InUse:
		return nil, nil
	default:
		t.warn("No supplier is set, so new books have no price, and a title only if the list gives one. Set a supplier, or enter the details in the admin pages.")
		return nil, nil
	}
	unanswered, err := app.Filler.Details(ctx, isbns)
	if err != nil {
		return nil, err
	}
	if len(failed)+len(unanswered) > 0 {
		t.warn("Books that were not fetched stay in the post, and the server will fill them in.")
	}
	books, err := app.Store.Books(ctx, isbns)
	if err != nil {
		return nil, err
	}
	for _, isbn := range isbns {
		b := books[isbn]
		pending := failed[isbn] != nil || len(app.Sources.Details) > 0 && b.DetailsPending(app.Store.Now())
		switch {
		case !b.Unsupplied() || pending || b.Item != nil || listings.IsCode(isbn):
		case b.Copy().Title == "":
			t.warn("skipped %s: it is unknown to the supplier", isbn)
			unknown = append(unknown, isbn)
		case b.Missing:
			t.warn("%s is unknown to the supplier, so it is in the post without a price", isbn)
		}
	}
	return unknown, nil
}
