// Package provider holds what every provider is built from: the types that it returns, an HTTP
// client that limits its rate and hides secrets in its errors, and helpers for answers and change notices.
// An offer is a book's price and stock, and a notice is a webhook request that says which books have changed.
//
// Start at Settings and Declaration, then Provider, and then read Client.Fetch.
package provider

import (
	"context"
	"errors"
	"net/http"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/listings"
	"shelftalker/internal/ratelimit"
	"shelftalker/internal/setting"
)

// Provider lists what one service can do with the shop's settings. Only Source and URLs are required.
type Provider struct {
	Source Source
	// URLs are the service's addresses in supplier.yaml. Their hosts may serve covers even from a private network.
	URLs []string
	// Search is nil if the service cannot search.
	Search Searcher
	// Notices makes a reader for the service's own webhook format. It is nil if the service has none.
	Notices func(secret string) NoticeReader
	// List pages through every book, and Changes through those that have changed. Either is nil if the service cannot.
	List, Changes Pager
}

// The types below mirror those of the same names in package bookapi, which documents them.
// A provider cannot import that package, so it uses these, and bookapi converts them.

// Options is what a provider needs to know besides its own Settings.
type Options struct {
	Currency, UserAgent, WebhookSecret string
	Now                                func() time.Time
	NoticeURL                          string

	Timeout    setting.Duration
	Limiter    *ratelimit.Limiter // the source's, which its callers share
	Secrets    []string           // of all the providers
	PublicOnly bool               // see config.Supplier.PublicOnly
	FileHosts  []string
}

// Source looks books up by ISBN. Implement Fetch with Client.Fetch.
type Source interface {
	Name() string
	BatchSize() int
	Fetch(ctx context.Context, isbns []book.ISBN) (Answers, error)
}

// Searcher finds books by title or author. Implement it with Client.Search.
type Searcher interface {
	Search(ctx context.Context, query string) ([]book.Book, error)
}

// Answers has an entry for each book that was found or failed, and none for a book that the source does not have.
type Answers map[book.ISBN]Answer

// Answer is a book with the source's own ids for it, or the reason why it could not be read.
type Answer struct {
	Book      book.Book
	Refs      []string
	Err       error
	Section   string
	ChangedAt time.Time
	Ambiguous bool

	WithoutTax bool // the source may add tax to the price at its checkout
	Variants   []listings.Variant
}

// Notice names the books that have changed, or has a Fault if the sender reported an error instead.
type Notice struct {
	ISBNs []book.ISBN
	Refs  []string
	Fault error
	Poll  bool
}

// NoticeReader verifies and parses a webhook request.
type NoticeReader func(header http.Header, body []byte, now time.Time) (Notice, error)

// ErrUnverified is wrapped by the error for a notice that is unsigned, wrongly signed or too old.
var ErrUnverified = errors.New("the notice could not be verified")
