package booksync

import (
	"errors"
	"time"

	"shelftalker/app/bookapi"
	"shelftalker/app/models"
)

// brokenList is the error for pages that were read, but do not add up to a whole list.
type brokenList struct{ error }

func (e brokenList) Unwrap() error { return e.error }

const (
	// failuresToRestart is how often a page may fail before its cursor is suspected.
	failuresToRestart = 5
	// shortestMemory is a time for which any source keeps its changes.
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
	reading.RetryAt = now.Add(min(time.Second<<min(reading.Failures-1, 12), longest))

	_, broken := errors.AsType[brokenList](err)
	switch refused := bookapi.IsRefusedPosition(err, reading.Cursor); {
	case refused && reading.Pages == 0 && kind == models.SyncFeed && now.Sub(state.Feed.Since) > shortestMemory:
		// The source may not keep its changes for that long. Give up the position, and catch up by fetching instead.
		lookBack(&state.Feed, min(now.Sub(state.Feed.Since)/8, firstLookBack), now)
		state.Pass.Wanted = s.Settings.WholeStock && state.Pass.Began.IsZero() && state.Pass.LastBegan.Before(state.Feed.Covers)
	case refused, broken, !isBusy && reading.Failures%failuresToRestart == 0:
		restart(reading)
	}
}
