package booksync

import (
	"cmp"
	"context"
	"errors"
	"time"

	"shelftalker/app/bookapi"
	"shelftalker/app/models"
	"shelftalker/app/schedule"
)

const (
	// leaseLength is short, so that a crashed server holds the others up only briefly. A slow page's lease is renewed.
	leaseLength = 6 * time.Second
	// pageLimit is the longest that a page may take. One may need many requests, each of which has its own time-out.
	pageLimit = 30 * time.Minute
)

var errNotDue = models.Refusal("no page is due")

// step reads and stores the next page, if one is due and nobody else is reading. It returns how long to wait before the
// next step. A failure of the source is not returned, but recorded in the state.
func (s *Syncer) step(ctx context.Context, next chooser) (time.Duration, error) {
	s.stepping.Lock()
	defer s.stepping.Unlock()
	var kind models.SyncKind
	var wait time.Duration
	claim := func(state *models.SyncState) error {
		s.forgetOtherSource(state)
		now := s.Store.Now()
		kind, wait = next(*state, now)
		wait = max(wait, s.Cache.PauseLeft())
		if wait > 0 {
			return errNotDue
		}
		if left := state.LeaseUntil.Sub(now); left > 0 && left < time.Hour { // a longer one came from a wrong clock
			wait = WorkEvery / 5
			return errNotDue
		}
		s.begin(state, kind, now)
		state.Turn++
		state.LeaseUntil = now.Add(leaseLength)
		state.LastKind = kind
		return nil
	}
	// Check without the write lock first: mostly nothing is due.
	state, err := s.Store.SyncState(ctx)
	if err == nil {
		err = claim(&state)
	}
	if err == nil {
		state, err = s.Store.UpdateSyncState(ctx, claim)
	}
	if err == nil {
		err = s.takeTurn(ctx, state, kind)
	}
	if errors.Is(err, errNotDue) || errors.Is(err, models.ErrTurnLost) {
		err = nil
	}
	return wait, err
}

// takeTurn does the work that a lease was taken for, and renews the lease meanwhile.
func (s *Syncer) takeTurn(ctx context.Context, state models.SyncState, kind models.SyncKind) error {
	setLease := func(ctx context.Context, until time.Time) error {
		_, err := s.Store.UpdateSyncState(ctx, func(now *models.SyncState) error {
			if now.Turn == state.Turn && !now.LeaseUntil.IsZero() {
				now.LeaseUntil = until
			}
			return nil
		})
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, pageLimit)
	defer cancel()
	renewal := time.AfterFunc(leaseLength/3, func() {
		schedule.Run(ctx, s.Log, schedule.Job{Name: "renew the lease on the source", Every: leaseLength / 3, Do: func(ctx context.Context) error {
			return setLease(ctx, s.Store.Now().Add(leaseLength))
		}})
	})
	defer renewal.Stop()

	v, err := s.loadVisited(ctx, kind, state.Reading(kind))
	switch {
	case err != nil:
	case kind == models.SyncPass && state.Pass.AllRead:
		err = s.endPass(ctx, state, v)
	default:
		err = s.readPage(ctx, state, kind, v)
	}
	if err != nil { // as at a shutdown: let another server go on at once
		releasing, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
		defer cancel()
		_ = setLease(releasing, time.Time{}) // if this fails, the lease expires
	}
	return err
}

func (s *Syncer) readPage(ctx context.Context, state models.SyncState, kind models.SyncKind, v *visited) error {
	reading := state.Reading(kind)
	read := s.List
	since := time.Time{}
	if kind == models.SyncFeed {
		read, since = s.Changes, state.Feed.Since
	}
	limiter := s.Cache.Limiter()
	if state.Turn != s.lastTurn+1 && state.NextCallAt.After(s.Store.Now()) { // another server has only just read a page
		limiter.Count()
	}
	s.lastTurn = state.Turn

	var page bookapi.Page
	stored := models.SourcePage{Kind: kind, Turn: state.Turn, AddBooks: s.Settings.WholeStock}
	logEnd, err := s.Store.DB().LogEnd(ctx)
	if err != nil {
		return err
	}
	err = s.Cache.CallPager(ctx, func(ctx context.Context) (err error) {
		stored.Asked, stored.LogSeq = s.Store.Now(), logEnd.Seq
		page, err = read(ctx, since, reading.Cursor)
		return err
	})
	release := func(state *models.SyncState) {
		state.LeaseUntil = time.Time{}
		state.NextCallAt = stored.Asked.Add(limiter.Interval())
	}
	if err == nil {
		err = v.check(kind, reading, page)
	}
	if err != nil && errors.Is(ctx.Err(), context.Canceled) {
		return ctx.Err()
	} else if err != nil {
		s.Log.Warn("a page could not be read from the source", "kind", kind, "page", reading.Pages+1, "error", err)
		return s.Store.FailTurn(context.WithoutCancel(ctx), state.Turn, func(state *models.SyncState) {
			release(state)
			s.fail(state, kind, err)
		})
	}
	fill(&stored, page, &state, v)
	return s.Store.StorePage(ctx, stored, func(state *models.SyncState, counts models.PageCounts) {
		release(state)
		advance(state.Reading(kind), page, v.isStale(page))
		if kind == models.SyncFeed {
			s.advanceFeed(&state.Feed, page, stored, counts.Missed > 0)
		} else {
			s.advancePass(&state.Pass, page, counts)
		}
	})
}

// advance moves a reading past a stored page.
func advance(r *models.Reading, page bookapi.Page, stale bool) {
	r.Cursor = page.Next
	r.Pages++
	r.Records += page.Records
	r.Total = cmp.Or(max(page.Total, 0), r.Total)
	r.CursorFailures = 0
	r.StalePages++
	if !stale {
		r.StalePages = 0
	}
	// Clear the failures only on getting further than before. If page 7 always fails and the reading restarts, pages 1 to 6 succeed
	// again, but that does not show that the fault is over.
	if r.Pages > r.Furthest {
		r.Furthest, r.Failures, r.Error = r.Pages, 0, ""
	}
}
