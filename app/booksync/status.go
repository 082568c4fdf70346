package booksync

import (
	"context"
	"time"

	"shelftalker/app/models"
)

// Status is what staff are told of the feed and the passes.
type Status struct {
	models.SyncState
	HasFeed    bool
	PollEvery  time.Duration // 0 while poll_changes is off
	WholeStock bool
	Nightly    bool // the whole list is read each night
}

// Status returns the present state.
func (s *Syncer) Status(ctx context.Context) (Status, error) {
	state, err := s.Store.SyncState(ctx)
	s.forgetOtherSource(&state)
	return Status{state, s.Changes != nil, s.pollEvery(), s.Settings.WholeStock, s.nightly()}, err
}

// FeedOverdue reports that the feed is turned on, and that changes are not arriving as they should.
func (s Status) FeedOverdue(now time.Time) bool {
	late := !s.Feed.LastEnded.IsZero() && now.Sub(s.Feed.LastEnded) > 2*s.PollEvery+10*time.Minute
	return s.PollEvery != 0 && (s.Feed.Failing() || late)
}

// PassFailing reports that the whole list should be read, and cannot be.
func (s Status) PassFailing() bool { return s.Nightly && s.Pass.Failing() }
