// Package bookapi looks books up in outside services, such as a wholesaler's API, a web shop or a library catalogue.
// It does not use the database. A source gives offers (price and stock) or only details (title, authors, cover).
// Some also send notices: webhook requests that say which books have changed.
//
// Start at New, in sources.go. Every error of Fetch, Search, a Pager and ParsePrice can be translated with lang.Locale.Text,
// and all but the last have the secrets of supplier.yaml hidden in every language.
//
// The code for one service is a provider, and has a folder under internal/providers. docs/architecture.md says how to add one.
//
// A call that only some services support gets an interface and a field in provider.Provider, as Search has,
// and a wrapper in adapter.go. The providers that lack it do not change.
package bookapi

import (
	"context"
	"net/http"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/listings"
	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// Source is a service in which books are looked up by ISBN.
type Source interface {
	// Name is the source's key in supplier.yaml.
	Name() string
	// BatchSize is the most ISBNs that one Fetch takes: at least 1.
	BatchSize() int
	// Fetch looks up some books. An error means that the whole call failed, and says nothing about any book.
	// A failure that concerns one book is in that book's Answer, even in a batch of one.
	Fetch(ctx context.Context, isbns []book.ISBN) (Answers, error)
}

// Answers holds what a source said about each book. A book that is left out is one that the source does not have.
type Answers map[book.ISBN]Answer

// Answer is a book, or the reason why it could not be read from the reply.
type Answer struct {
	Book book.Book
	Refs []string // the source's own ids for the book, which some change notices give instead of an ISBN
	Err  error

	// Only a Page gives the rest.

	Section   string    // where the source shelves it
	ChangedAt time.Time // by the source's clock; zero unless it dates each book's changes
	Ambiguous bool      // the page has the book twice, with different offers

	WithoutTax bool // the source may add tax to the price at its checkout
	// Variants are all the listings of the book that the reply has, by their ids. Book has the offer of the best. Only a source that
	// knows the shop's own shelves gives them.
	Variants []listings.Variant
}

// Searcher is a source that finds books by title or author.
type Searcher interface {
	Search(ctx context.Context, query string) ([]book.Book, error)
}

// BusyError says that a source has asked not to be called for a while, as with a 429.
type BusyError struct {
	RetryAfter time.Duration // zero if the source did not say for how long
	Cause      string        // in English

	message lang.Translatable // Cause in translatable form; nil if another package made the error
}

func (e *BusyError) Error() string { return e.Cause }

// Translation implements lang.Translatable. An error that has only a Cause gives that in every language.
func (e *BusyError) Translation() (id string, namesAndValues []any) {
	if e.message == nil {
		return provider.Verbatim(e.Cause).Translation()
	}
	return e.message.Translation()
}

// Notice says which books have changed, so that they can be fetched again. It carries no data to show.
type Notice struct {
	ISBNs []book.ISBN
	Refs  []string // as in Answer.Refs
	// Fault is set when the sender reported an error instead of a change. It is one
	// plain-text sentence for staff, which says why notices are broken and how to fix them.
	Fault error
	// Poll means that something has changed, and that only the source's feed can say what.
	Poll bool
}

// NoticeReader verifies and parses a webhook request. A ping, or an event that is not about books, gives an empty Notice.
type NoticeReader func(header http.Header, body []byte, now time.Time) (Notice, error)

// Options is what the sources need to know from outside supplier.yaml.
type Options struct {
	Currency      string // the shop's, for replies that name none
	UserAgent     string
	WebhookSecret string
	Now           func() time.Time
	NoticeURL     string // the public address of the webhook route, which Square includes in its signature
}

// ErrUnverified is wrapped by the error for a notice that is unsigned, wrongly signed or too old.
var ErrUnverified = provider.ErrUnverified

// ParsePrice reads a price as people write it, in major units: "12.50", "12,50", "1.234,50" or "€ 12".
// It refuses what could be read in two ways, such as "1,234" in euros. The error does not repeat the input.
func ParsePrice(text, currencyCode string) (book.Money, error) {
	return parse.Price(text, currencyCode)
}

// RetryAfter reads a Retry-After header, which holds seconds or a date. The wait is at most six hours.
// asked is false if the header is missing or invalid.
func RetryAfter(header string, now time.Time) (wait time.Duration, asked bool) {
	return provider.RetryAfter(header, now)
}
