package bookapi

import (
	"context"
	"errors"
	"net/http"
	"time"

	"shelftalker/internal/providers/provider"
)

// Pager reads one page of a source's list: the first if cursor is "", and otherwise the one that a Page's Next names. For
// a feed, since is a time by the source's clock, and stays the same for all pages. For the list of every book it is zero.
type Pager func(ctx context.Context, since time.Time, cursor string) (Page, error)

// Page is one page of a source's books.
type Page struct {
	Answers  Answers  // a book that is not among them may be on another page
	GoneRefs []string // the books that the source has withdrawn, as in Answer.Refs
	Next     string   // "" on the last page. It may hold a secret
	// Records counts the page's entries, books or not. Total is the same for all pages, or 0 if the source does not say.
	Records, Total int
	// Clock is the source's time when it answered, and Newest the latest change on the page. Either is zero if it is not given.
	Clock, Newest time.Time
}

// IsRefusedPosition reports whether a Pager's error may mean that its cursor or, without one, its time is too old, so that
// asking again in the same way is of no use.
func IsRefusedPosition(err error, cursor string) bool {
	return errors.Is(err, provider.ErrBadCursor) || cursor != "" && provider.HasStatus(err, http.StatusNotFound) ||
		provider.HasStatus(err, http.StatusBadRequest, http.StatusConflict, http.StatusGone, http.StatusUnprocessableEntity)
}

func adaptPager(read provider.Pager) Pager {
	if read == nil {
		return nil
	}
	return func(ctx context.Context, since time.Time, cursor string) (Page, error) {
		p, err := read(ctx, since, cursor)
		return Page{adaptAnswers(p.Answers), p.GoneRefs, p.Next, p.Records, p.Total, p.Clock, p.Newest}, adaptError(err)
	}
}
