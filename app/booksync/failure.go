package booksync

import (
	"errors"
	"time"

	"shelftalker/app/bookapi"
	"shelftalker/app/models"
	"shelftalker/internal/backoff"
)

// brokenList is the error for pages that were read, but do not add up to a whole list.
type brokenList struct{ error }

func (e brokenList) Unwrap() error { return e.error }

const (
	// failuresToRestart is how often a page may fail before its cursor is suspected.
	failuresToRestart = 5
	// shortestMemory is how long every source is assumed to keep its changes. If a source refuses a position in the feed that is
	// more recent than this, its age cannot be the reason, so the position is kept.
	shortestMemory = 10 * time.Minute
)

// fail records a failure, and when and from where to try again. The position in the feed stays unless the source refuses it.
func (s *Syncer) fail(state *models.SyncState, kind models.SyncKind, err error) {
	reading, now := state.Reading(kind), s.Store.Now()
	reading.Error = s.Locale.Text(err)
	busy, isBusy := errors.AsType[*bookapi.BusyError](err)
	if isBusy && busy.RetryAfter > 0 { // the source is well, and the page is simply asked for again
		reading.RetryAt = now.Add(busy.RetryAfter)
		return
	}
	reading.Failures++
	longest := time.Hour
	if kind == models.SyncFeed {
		longest = min(max(s.pollEvery(), 30*time.Second), longest)
	}
	reading.RetryAt = now.Add(backoff.Doubling{First: time.Second, Max: longest}.After(reading.Failures))

	if !isBusy {
		reading.CursorFailures++
	}
	_, broken := errors.AsType[brokenList](err)
	age := now.Sub(state.Feed.Since) - seenLag(&state.Feed)
	switch refused := bookapi.IsRefusedPosition(err, reading.Cursor); {
	case refused && kind == models.SyncFeed && reading.Pages == 0 && reading.Failures > 1 && age > shortestMemory:
		// The position may be older than the changes that the source keeps. Ask for an eighth as long, and at most a day: if 8
		// hours are refused, try 1 hour. The posts' books are fetched again to cover what is skipped.
		lookBack(&state.Feed, min(age/8, firstLookBack), now)
		state.Pass.Wanted = s.Settings.WholeStock && state.Pass.Began.IsZero() && state.Pass.LastBegan.Before(state.Feed.FollowedSince)
	case refused, broken, reading.CursorFailures >= failuresToRestart:
		restart(reading)
	}
}
