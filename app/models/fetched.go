package models

import (
	"context"
	"maps"
	"slices"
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

// Stored is what StoreFetched did with one Fetched.
type Stored struct {
	Changed  bool      // price or availability differs from the copy before
	Vanished bool      // the answer was "no such book", and is not believed yet
	RetryAt  time.Time // after a failure, or with Vanished
}

// StoreFetched records one supplier call: it ends the leases, and updates the
// copies, the posts that hold them and the history, all or nothing.
func (s *Store) StoreFetched(ctx context.Context, results []Fetched, callFailed bool) (map[book.ISBN]Stored, error) {
	call := &storedCall{results: map[book.ISBN]Fetched{}, stored: map[book.ISBN]Stored{}}
	for _, result := range results {
		call.results[result.ISBN] = result
	}
	return call.stored, s.write(ctx, func(t *tx) error {
		call.tx = t
		if err := t.countCall(callFailed); err != nil {
			return err
		}
		if err := t.changeBooks(slices.Collect(maps.Keys(call.results)), call.apply); err != nil {
			return err
		}
		return call.settleVanished()
	})
}

// storedCall is one supplier call while it is being stored.
type storedCall struct {
	*tx
	results map[book.ISBN]Fetched
	stored  map[book.ISBN]Stored

	anyListed     bool        // the supplier has at least one of the books
	anyReturned   bool        // one of those had vanished
	newlyVanished int         // books that vanished in this call, without a notice
	gone          []book.ISBN // vanished books whose "no such book" is believed, unless the supplier is at fault
}

func (c *storedCall) apply(b *Book) (err error) {
	result := c.results[b.ISBN]
	latest := result.Seq == b.FetchSeq // otherwise the lease lapsed and is another's
	if latest {
		b.LeaseUntil = nil
	}
	switch {
	case result.Err != nil && latest:
		b.markFailed(result, c.now)
		c.stored[b.ISBN] = Stored{RetryAt: *b.RetryAt}
	case result.Err != nil, result.Seq <= b.CopySeq, result.Seq > b.FetchSeq: // the last: it began before a restore
	case result.Book == nil && b.hasOffer():
		if b.Vanished() || b.noticedBefore(result.Seq) {
			c.gone = append(c.gone, b.ISBN)
		} else {
			c.newlyVanished++
		}
		b.markVanished(c.now)
		c.stored[b.ISBN] = Stored{Vanished: true, RetryAt: *b.RetryAt}
	default:
		c.anyListed = c.anyListed || result.Book != nil
		c.anyReturned = c.anyReturned || b.Vanished()
		c.stored[b.ISBN], err = c.storeAnswer(b, result)
	}
	return err
}

// settleVanished clears the offers of the books that are gone. It runs once the whole call is
// stored, so that the call's other answers count in deciding whether the supplier is at fault.
func (c *storedCall) settleVanished() error {
	if err := c.countVanishedInARow(c.newlyVanished, c.anyListed); err != nil {
		return err
	}
	if c.anyReturned {
		if err := c.retryVanishedNow(); err != nil {
			return err
		}
	}
	if len(c.gone) == 0 {
		return nil
	}
	if v, err := vanishing(c.DB, c.now); err != nil || v.Fault {
		return err
	}
	return c.changeBooks(c.gone, func(b *Book) (err error) {
		c.stored[b.ISBN], err = c.storeAnswer(b, c.results[b.ISBN])
		return err
	})
}

// storeAnswer makes the supplier's answer the book's copy.
func (t *tx) storeAnswer(b *Book, result Fetched) (Stored, error) {
	before := *b
	b.CopySeq, b.RefreshedAt = result.Seq, &result.Began
	b.Failures, b.LastError, b.RetryAt = 0, "", nil
	if b.noticedBefore(result.Seq) {
		b.NoticeSeq = nil
	}
	b.Missing, b.Offer = result.Book == nil, book.Offer{}
	if !b.Missing {
		b.Offer, b.Supplied = result.Book.WithoutZeroPrice(), result.Book.Or(b.Supplied)
		if err := t.saveRefs(b.ISBN, result.Refs); err != nil {
			return Stored{}, err
		}
		if err := t.checkPrice(b.ISBN, before.Offer.WithoutZeroPrice().Price, result.Book.Price); err != nil {
			return Stored{}, err
		}
	}
	changed := before.RefreshedAt != nil && b.Offer.Differs(before.Offer)
	return Stored{Changed: changed}, t.observe(b, before.RefreshedAt, changed)
}

// noticedBefore reports that a change notice came before the fetch with this number began.
func (b *Book) noticedBefore(seq int64) bool { return b.NoticeSeq != nil && *b.NoticeSeq < seq }

func (b *Book) markFailed(result Fetched, now time.Time) {
	if result.RetryAfter == 0 || b.Failures == 0 { // a busy supplier says nothing against the book
		b.Failures++
	}
	if !b.Vanished() {
		b.LastError = errorText(result.Err)
	}
	b.RetryAt = new(now.Add(max(result.RetryAfter, backOff(b.Failures))))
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
