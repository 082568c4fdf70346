package booksync

import (
	"time"

	"shelftalker/app/models"
	"shelftalker/app/policy"
	"shelftalker/config"
)

const (
	never = 1000 * config.Day
	// maxPassAge is how long after its start an interrupted pass may be resumed. An older one starts again from the first page,
	// because the pages that it has read are out of date.
	maxPassAge = config.Day
)

// chooser returns the kind of page to read next, and how long it is until that is due.
type chooser func(state models.SyncState, now time.Time) (models.SyncKind, time.Duration)

// nextForServer alternates while both kinds are due, so that neither holds the other up.
func (s *Syncer) nextForServer(state models.SyncState, now time.Time) (models.SyncKind, time.Duration) {
	poll := max(0, s.untilPoll(state.Feed, now))
	pass := max(0, s.untilPass(state, now))
	if pass < poll || pass == poll && state.LastKind == models.SyncFeed {
		return models.SyncPass, pass
	}
	return models.SyncFeed, poll
}

func (s *Syncer) nextForCommand(state models.SyncState, now time.Time) (models.SyncKind, time.Duration) {
	if !state.Pass.Wanted && state.Pass.Began.IsZero() {
		return models.SyncPass, never
	}
	return models.SyncPass, state.Pass.RetryAt.Sub(now)
}

func (s *Syncer) pollEvery() time.Duration {
	if s.Changes == nil {
		return 0
	}
	return s.Cache.Settings().PollChanges.Std()
}

// nightly reports whether the whole list is read every night. That is needed for whole_stock, and also when the feed is polled,
// because a feed may not report deleted books.
func (s *Syncer) nightly() bool {
	return s.List != nil && (s.Settings.WholeStock || s.pollEvery() != 0)
}

func (s *Syncer) untilPoll(feed models.FeedState, now time.Time) time.Duration {
	every := s.pollEvery()
	switch {
	case s.Changes == nil, every == 0 && !feed.Wanted && (feed.Began.IsZero() || feed.Failing()):
		return never
	case feed.Wanted, !feed.Began.IsZero(), feed.Failures > 0, feed.LastBegan.Sub(now) > time.Hour: // that came from a wrong clock
		return feed.RetryAt.Sub(now)
	}
	return feed.LastBegan.Add(every).Sub(now)
}

func (s *Syncer) untilPass(state models.SyncState, now time.Time) time.Duration {
	pass, last := state.Pass, state.Pass.LastBegan
	if last.IsZero() {
		last = state.Feed.Started
	}
	retry := pass.RetryAt.Sub(now)
	switch {
	case s.List == nil, !s.nightly() && pass.Failing():
		return never
	case pass.Wanted, !pass.Began.IsZero():
		return retry
	case !s.nightly(), last.IsZero() && !s.Settings.WholeStock:
		return never
	case s.Settings.WholeStock && (!pass.LastWholeStock || !s.Store.StockState().Synced): // the site has yet to get its books
		return retry
	}
	return max(policy.NextPass(last, s.Locale.Zone).Sub(now), retry)
}

// begin starts a reading, unless one is under way that can be taken up.
func (s *Syncer) begin(state *models.SyncState, kind models.SyncKind, now time.Time) {
	reading := state.Reading(kind)
	if kind == models.SyncFeed {
		placeFeed(&state.Feed, now)
	} else if now.Sub(reading.Began) > maxPassAge || state.Pass.WholeStock != s.Settings.WholeStock {
		restart(reading)
		state.Pass.AllRead = false
		state.Pass.WholeStock = s.Settings.WholeStock
		state.Pass.Counts = models.PassCounts{}
	}
	if reading.Pages == 0 {
		reading.Began, reading.Wanted = now, false
	}
}

// restart makes the first page the next.
func restart(r *models.Reading) {
	r.Cursor, r.Pages, r.Records, r.Total, r.StalePages, r.CursorFailures = "", 0, 0, 0, 0, 0
}

// end records a complete reading.
func end(r *models.Reading, now time.Time) {
	*r = models.Reading{Wanted: r.Wanted, LastBegan: r.Began, LastEnded: now}
}
