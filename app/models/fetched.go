package models

import (
	"context"
	"strings"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/words"
)

// Fetched is how one book's fetch ended.
type Fetched struct {
	Lease
	Book       *book.Book // nil, without Err: the supplier has no such book
	Refs       []string
	Err        error
	RetryAfter time.Duration // with Err: the least that the supplier asked for
}

func (f Fetched) failed() bool { return f.Err != nil }

// Stored is what a Fetched came to.
type Stored struct {
	Changed bool      // price or availability differs from the copy before
	RetryAt time.Time // after a failure
}

// StoreFetched records one supplier call: it ends the leases, and updates the
// copies, the posts that hold them and the history, all or nothing.
func (s *Store) StoreFetched(ctx context.Context, results []Fetched, callFailed bool) (map[book.ISBN]Stored, error) {
	byISBN := make(map[book.ISBN]Fetched, len(results))
	isbns := make([]book.ISBN, len(results))
	for i, result := range results {
		byISBN[result.ISBN], isbns[i] = result, result.ISBN
	}
	stored := map[book.ISBN]Stored{}
	return stored, s.write(ctx, func(t *tx) error {
		if err := t.countCall(callFailed); err != nil {
			return err
		}
		return t.changeBooks(isbns, func(b *Book) (err error) {
			stored[b.ISBN], err = t.applyFetched(b, byISBN[b.ISBN])
			return err
		})
	})
}

func (t *tx) applyFetched(b *Book, result Fetched) (Stored, error) {
	latest := result.Seq == b.FetchSeq // otherwise the lease lapsed and is another's
	if latest {
		b.LeaseUntil = nil
	}
	switch {
	case result.failed() && latest:
		if result.RetryAfter == 0 || b.Failures == 0 { // a busy supplier says nothing against the book
			b.Failures++
		}
		b.LastError = errorText(result.Err)
		b.RetryAt = new(t.now.Add(max(result.RetryAfter, backOff(b.Failures))))
		return Stored{RetryAt: *b.RetryAt}, nil
	case result.failed(), result.Seq <= b.CopySeq, result.Seq > b.FetchSeq: // the last: it began before a restore
		return Stored{}, nil
	}

	before := *b
	b.CopySeq, b.RefreshedAt = result.Seq, &result.Began
	b.Failures, b.LastError, b.RetryAt = 0, "", nil
	if b.NoticeSeq != nil && *b.NoticeSeq < result.Seq {
		b.NoticeSeq = nil
	}
	b.Missing, b.Offer = result.Book == nil, book.Offer{}
	if !b.Missing {
		b.Offer, b.Supplied = result.Book.Offer, result.Book.Or(b.Supplied)
		if err := t.saveRefs(b.ISBN, result.Refs); err != nil {
			return Stored{}, err
		}
	}
	changed := before.RefreshedAt != nil && b.Offer.Differs(before.Offer)
	return Stored{Changed: changed}, t.observe(b, before.RefreshedAt, changed)
}

// backOff doubles from two seconds to five minutes. What has failed for hours on end is tried hourly.
func backOff(failures int) time.Duration {
	if failures > 40 {
		return time.Hour
	}
	return min(time.Second<<min(failures, 9), 5*time.Minute)
}

// errorText fits an error into a last_error column.
func errorText(err error) string { return words.Head(strings.ToValidUTF8(err.Error(), "?"), 500) }
