package simulator

import (
	"time"

	"shelftalker/app/policy"
)

// booksOnPage is how many changed books a poll reads in one call.
const booksOnPage = 100

// feed is the simulated source's feed of changes, and the server's nightly reading of its whole list.
type feed struct {
	changed  []int // the books that the next poll reports
	nextPoll time.Time
	nextPass time.Time
}

// addToFeed has the next poll report a book that has changed, unless the feed misses that.
func (r *replay) addToFeed(id int) {
	b := &r.books[id]
	if r.settings.PollChanges != 0 && !b.inFeed && (r.feedMisses == 0 || r.random.Float64() >= r.feedMisses) {
		b.inFeed = true
		r.feed.changed = append(r.feed.changed, id)
	}
}

// readSource makes the polls and the nightly passes that are due by a time. No book changes between two events, so only
// the first of several polls can report any.
func (r *replay) readSource(until time.Time) {
	if interval := r.settings.PollChanges.Std(); interval != 0 && !r.feed.nextPoll.After(until) {
		at := r.feed.nextPoll
		polls := 1 + until.Sub(r.feed.nextPoll)/interval
		r.sweepUntil(at)
		r.tally.polls += int(polls) + max(0, len(r.feed.changed)-1)/booksOnPage
		for _, id := range r.feed.changed {
			r.books[id].inFeed = false
			r.report(id, at.Add(-interval))
		}
		r.feed.changed = r.feed.changed[:0]
		r.feed.nextPoll = at.Add(polls * interval)
	}
	for r.nightlyPass && !r.feed.nextPass.After(until) {
		if at := r.feed.nextPass; at.After(r.now) {
			r.sweepUntil(at)
		}
		for id := range r.books {
			r.report(id, r.now.AddDate(0, 0, -1))
			if r.books[id].onlySynced {
				r.books[id].RefreshedAt = r.now
			}
		}
		r.feed.nextPass = policy.NextPass(r.feed.nextPass, time.UTC)
	}
}

// report stores a book's present offer, if the shop has the book and its copy is outdated. As on the server, that
// supersedes a fetch which is under way.
func (r *replay) report(id int, quietUntil time.Time) {
	b := &r.books[id]
	if b.RefreshedAt.IsZero() || b.copy == b.supplier {
		return
	}
	switch {
	case !r.learns():
	case b.copy.against(b.supplier) == noMistake: // only its count has changed
		r.learner.observeFetch(b, b.supplier, r.now)
	default:
		r.learner.observe(b, b.supplier, policy.Reported(b.name, b.RefreshedAt, quietUntil, r.now)...)
	}
	b.store(b.supplier, r.now)
	b.reply = b.supplier
	r.shortlist(id)
	r.trackForSweep(id)
}
