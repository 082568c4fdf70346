package models

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/backoff"
	"shelftalker/internal/db"
	"shelftalker/internal/listings"
)

// Fetched is the result of fetching one book.
type Fetched struct {
	Lease
	Book       *book.Book // nil, without Err: the supplier has no such book
	Refs       []string   // the supplier's own ids for the book
	Variants   []listings.Variant
	Err        error
	RetryAfter time.Duration // with Err: the wait that the supplier asked for
}

func (f Fetched) hasOffer() bool { return f.Book != nil && isOffer(f.Book.Offer) }

// Stored is what StoreFetched did with one Fetched.
type Stored struct {
	Changed  bool      // price or availability differs from the copy before
	Vanished bool      // the answer was "no such book", but the offer is kept for now
	RetryAt  time.Time // after a failure, or with Vanished
}

// StoreFetched stores the results of one supplier call in one transaction. It releases the leases, and updates the
// copies, the posts that contain them, and the history.
func (s *Store) StoreFetched(ctx context.Context, results []Fetched, callFailed bool) (map[book.ISBN]Stored, error) {
	call := &callWriter{results: map[book.ISBN]Fetched{}, stored: map[book.ISBN]Stored{}}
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
		return call.resolveVanished()
	})
}

// callWriter holds the state of one StoreFetched transaction.
type callWriter struct {
	*tx
	results map[book.ISBN]Fetched
	stored  map[book.ISBN]Stored

	anyListed     bool // the supplier has an offer for at least one of the books
	anyReturned   bool // at least one of those had vanished before
	newlyVanished int  // books that vanished in this call, without a notice

	// The books whose offer may now be cleared, by the reason to believe that they are gone.
	noticed     []book.ISBN // a change notice came first
	askedLater  []book.ISBN // this is their second answer, after the wait
	askedSooner []book.ISBN // this is their second answer, but staff forced it before the wait was over
}

// apply updates one book with the result of its fetch.
func (c *callWriter) apply(b *Book) (err error) {
	result := c.results[b.ISBN]
	latest := result.Seq == b.FetchSeq // otherwise the lease expired, and another fetch has taken it
	if latest {
		b.LeaseUntil = nil
	}
	switch {
	case result.Err != nil && latest:
		b.markFailed(result, c.Now)
		c.stored[b.ISBN] = Stored{RetryAt: *b.RetryAt}
	// Ignore a superseded failure, a reply older than the copy, and a reply to a fetch from before a restore.
	case result.Err != nil, result.Seq <= b.CopySeq, result.Seq > b.FetchSeq:
	case b.hasOffer() && !result.hasOffer():
		switch {
		case b.noticedBefore(result.Seq):
			c.noticed = append(c.noticed, b.ISBN)
		case !b.Vanished():
			c.newlyVanished++
		case b.RetryAt != nil && b.RetryAt.After(result.Began):
			c.askedSooner = append(c.askedSooner, b.ISBN)
		default:
			c.askedLater = append(c.askedLater, b.ISBN)
		}
		b.markVanished(c.Now)
		c.stored[b.ISBN] = Stored{Vanished: true, RetryAt: *b.RetryAt}
	default:
		c.anyListed = c.anyListed || result.hasOffer()
		c.anyReturned = c.anyReturned || b.Vanished()
		c.stored[b.ISBN], err = c.storeAnswer(b, result)
	}
	return err
}

// resolveVanished clears the offers of the books that are gone. It runs after all the call's results are applied, so
// that they all count when deciding whether the supplier is at fault.
func (c *callWriter) resolveVanished() error {
	if err := c.countVanishedInARow(c.newlyVanished, c.anyListed); err != nil {
		return err
	}
	if c.anyReturned {
		if err := c.retryVanishedNow(); err != nil {
			return err
		}
	}
	if len(c.noticed)+len(c.askedLater)+len(c.askedSooner) == 0 {
		return nil
	}
	v, err := vanishing(c.DB, c.Now)
	if err != nil {
		return err
	}
	var gone []book.ISBN
	if !v.Fault || v.Books < maxVanishedInARow { // a quiet shop may delete a few products and nothing else
		gone = c.noticed
	}
	if !v.Fault {
		gone = append(gone, c.askedLater...)
	}
	// Two "no such book" answers seconds apart may come from one short outage. So believe the second only if no other book has
	// vanished, or if this call gave an offer for another book.
	if !v.Fault && (v.Books == 1 || c.anyListed) {
		gone = append(gone, c.askedSooner...)
	}
	return c.changeBooks(gone, func(b *Book) (err error) {
		c.stored[b.ISBN], err = c.storeAnswer(b, c.results[b.ISBN])
		return err
	})
}

// storeAnswer makes the supplier's answer the book's copy, and adds the fetch to its history.
func (t *tx) storeAnswer(b *Book, result Fetched) (Stored, error) {
	before := *b
	changed, err := t.replaceCopy(b, result)
	if err != nil {
		return Stored{}, err
	}
	state, err := readSyncState(t.DB)
	if err == nil && changed && !b.Missing && !before.Missing && before.NoticeSeq == nil {
		err = t.expectReport(&before, state)
	}
	if err != nil {
		return Stored{}, err
	}
	polledSince := before.RefreshedAt != nil && state.Feed.LastBegan.After(*before.RefreshedAt)
	return Stored{Changed: changed}, t.recordFetch(answer{book: b, before: &before, watched: polledSince || before.NoticeSeq != nil}, changed)
}

// replaceCopy reports whether the price or the stock status has changed.
func (t *tx) replaceCopy(b *Book, result Fetched) (changed bool, err error) {
	before := *b
	b.CopySeq, b.RefreshedAt = result.Seq, &result.Began
	b.Failures, b.LastError, b.RetryAt = 0, "", nil
	if b.noticedBefore(result.Seq) {
		b.NoticeSeq = nil
	}
	b.Missing = result.Book == nil
	if err := t.storeVariants(b, cmp.Or(result.Book, &book.Book{}).Offer, result.Variants); err != nil {
		return false, err
	}
	if !b.Missing {
		b.Supplied = result.Book.Or(b.Supplied)
		if err := t.saveRefs(b.ISBN, result.Refs); err != nil {
			return false, err
		}
	}
	if !b.Missing && before.RefreshedAt != nil && b.Listing.Traits == before.Listing.Traits {
		given := result.Book.Offer // with any price of 0
		if len(result.Variants) > 1 {
			given = b.Offer
		}
		if err := t.checkPrice(b.ISBN, before.Offer, given); err != nil {
			return false, err
		}
	}
	return before.RefreshedAt != nil && b.Offer.Differs(before.Offer), nil
}

// markNoticed has the book fetched, as a change notice does.
func (b *Book) markNoticed() { b.NoticeSeq = new(b.FetchSeq) }

// noticedBefore reports that a change notice came before the fetch with this number began.
func (b *Book) noticedBefore(seq int64) bool { return b.NoticeSeq != nil && *b.NoticeSeq < seq }

func (b *Book) markFailed(result Fetched, now time.Time) {
	if result.RetryAfter == 0 || b.Failures == 0 { // repeated "busy" replies are not the book's fault
		b.Failures++
	}
	if !b.Vanished() {
		b.LastError = db.ErrorText(result.Err)
	}
	b.RetryAt = new(now.Add(max(result.RetryAfter, backoff.Usual(b.Failures))))
}
