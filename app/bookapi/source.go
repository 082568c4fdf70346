// Package bookapi holds the supplier clients. It knows no database.
package bookapi

import (
	"context"
	"errors"
	"net/http"
	"time"

	"shelftalker/app/book"
)

// Source is somewhere that books are looked up.
type Source interface {
	// Name is the source's key in supplier.yaml.
	Name() string
	// BatchSize is the most ISBNs that one Fetch takes: at least 1.
	BatchSize() int
	// Fetch asks about some books. An error is the source's own, and means that nothing was learned
	// about any of them. Trouble with one book is in its Answer, even in a batch of one.
	Fetch(ctx context.Context, isbns []book.ISBN) (Answers, error)
}

// Answers holds what a source said of each book. A book left out is one that the source does not have.
type Answers map[book.ISBN]Answer

// Answer is a book, or the reason why its part of the reply made no sense.
type Answer struct {
	Book book.Book
	Refs []string // the source's own ids for the book, which some change notices give instead of an ISBN
	Err  error
}

// Searcher is a source that finds books by title or author.
type Searcher interface {
	Search(ctx context.Context, query string) ([]book.Book, error)
}

// BusyError is a source's request to be left alone.
type BusyError struct {
	RetryAfter time.Duration // zero when it did not say for how long
	Cause      string
}

func (e *BusyError) Error() string { return e.Cause }

// Notice says which books have changed. It is a reason to fetch them, never data to show.
type Notice struct {
	ISBNs []book.ISBN
	Refs  []string
	// Fault is set when the shop sent an error report in place of a change. It is one
	// sentence for staff, of plain text, on why notices are broken and how to mend them.
	Fault error
}

// NoticeReader verifies and reads a webhook's request. A ping, or a topic of no interest, is an empty Notice.
type NoticeReader func(header http.Header, body []byte, now time.Time) (Notice, error)

// ErrUnverified wraps every refusal of a notice that is unsigned, forged or stale.
var ErrUnverified = errors.New("the notice could not be verified")
