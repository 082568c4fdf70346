// Package booksync reads a source's feed of changes (a poll), and its list of every book (a pass). docs/syncing.md describes
// both for the operator.
//
// Start at Syncer.step, in step.go, which reads and stores one page. All progress is in the database, as a
// models.SyncState, and a lease covers one page. So any server or command can read the next page, after a crash too.
//
//	due.go      decides which page is next
//	feed.go     keeps the position in the feed
//	failure.go  decides what follows a failure
//	visited.go  remembers a reading's pages, to find loops and absent books
//
// Package models stores a page: see its sync_page.go.
package booksync

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net/url"
	"strings"
	"sync"
	"time"

	"shelftalker/app/bookapi"
	"shelftalker/app/bookcache"
	"shelftalker/app/models"
	"shelftalker/app/schedule"
	"shelftalker/config"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// Options are the dependencies and settings of a Syncer.
type Options struct {
	Store         *models.Store
	Cache         *bookcache.Cache // has the rate limit, and the setting poll_changes
	List, Changes bookapi.Pager    // either may be nil
	Settings      config.Supplier
	Locale        *lang.Locale // the language in which failures are stored, and the zone of the shop's night
	Log           *slog.Logger
}

// Syncer reads the feed and the list. It is safe for concurrent use, with one call of Work at a time.
type Syncer struct {
	Options
	source string // see models.SyncState.Source

	unwanted int // see clearUnwanted

	stepping sync.Mutex // guards the next two
	lastTurn int64      // the last in which this process read a page
	visited  map[models.SyncKind]*visited
}

// New returns a Syncer. It reads nothing until Work or Pass is called.
func New(o Options) *Syncer {
	return &Syncer{Options: o, source: identify(o.Settings), visited: map[models.SyncKind]*visited{}}
}

// identify returns a hash of the settings that say which shop or supplier the source is, such as its host and path. A new key or
// port leaves the hash the same.
func identify(s config.Supplier) string {
	// The hash is stored, and a different one resets the progress, so this list must not change. A new provider lists its settings
	// in Declaration.Account instead.
	parts := []string{s.Offers, s.Square.Location}
	for _, address := range []string{s.JSON.ListURL, s.JSON.ChangesURL, s.WooCommerce.URL, s.Shopify.URL, s.Square.URL} {
		if u, err := url.Parse(address); err == nil {
			parts = append(parts, u.Hostname()+u.Path)
		}
	}
	source, _ := provider.Find(&s, s.Offers)
	parts = append(parts, source.Account...)
	return hash(strings.Join(parts, "\n"))
}

// WorkEvery is how often a server should call Work or WorkUntil while there is work to do.
const WorkEvery = 500 * time.Millisecond

// Work is WorkUntil, for a caller who calls it every WorkEvery.
func (s *Syncer) Work(ctx context.Context) error {
	_, err := s.WorkUntil(ctx)
	return err
}

// WorkUntil reads the pages that are due, and returns when to call it again, which is just before the next is due. It also takes
// the source's stock off the site if whole_stock has been turned off.
func (s *Syncer) WorkUntil(ctx context.Context) (next time.Time, err error) {
	if !s.Settings.WholeStock && s.Store.StockState().Synced {
		return s.Store.Now(), s.clearUnwanted(ctx)
	}
	s.unwanted = 0
	for s.List != nil || s.Changes != nil {
		began := s.Store.Now()
		wait, err := s.step(ctx, s.nextForServer)
		if err == nil && wait <= WorkEvery && schedule.Sleep(ctx, wait, nil) {
			continue
		}
		if s.Cache.PauseLeft() > 0 { // a pause runs by the system's clock, so its end cannot be given by the shop's
			return began, err
		}
		return began.Add(wait - WorkEvery), err // early, since the caller looks only every WorkEvery; the next call sleeps for the rest
	}
	return time.Time{}, nil
}

// worksBeforeClearing is how many calls in a row must find whole_stock off. Seven calls, WorkEvery apart, span three seconds.
const worksBeforeClearing = 7

// clearUnwanted takes the source's stock off the site, but only once whole_stock has been off for three seconds. Say that an admin
// turns it on at server A, which begins to load the stock. For a moment server B still has the old setting, and must not undo that.
func (s *Syncer) clearUnwanted(ctx context.Context) error {
	s.unwanted++
	if s.unwanted < worksBeforeClearing {
		return nil
	}
	return s.Store.ClearSynced(ctx)
}

// Pass gives up after this many failures in a row, or if the source's pauses leave it this long without a page.
const (
	maxPassFailures = 4
	maxPassWait     = 5 * time.Minute
)

// Pass makes one complete pass, or finishes one that was interrupted, together with any servers that are running. It calls
// progress after each page. If it fails, the next call goes on from where this one stopped.
func (s *Syncer) Pass(ctx context.Context, progress func(models.PassState)) (models.PassCounts, error) {
	if s.List == nil {
		return models.PassCounts{}, s.Settings.WhyNoList()
	}
	if err := s.WantPass(ctx); err != nil {
		return models.PassCounts{}, err
	}
	for pages, lastPage := -1, s.Store.Now(); ; {
		wait, stepErr := s.step(ctx, s.nextForCommand)
		state, err := s.Store.SyncState(ctx)
		pass := state.Pass
		if pass.Pages != pages {
			pages, lastPage = pass.Pages, s.Store.Now()
		}
		switch {
		case stepErr != nil || err != nil:
			return pass.Counts, cmp.Or(stepErr, err)
		case !pass.Wanted && pass.Began.IsZero():
			return pass.Last, nil
		case pass.Failures >= maxPassFailures, pass.Error != "" && pass.RetryAt.Sub(lastPage) > maxPassWait:
			return pass.Counts, errors.New(pass.Error)
		}
		progress(pass)
		schedule.Sleep(ctx, min(wait, WorkEvery), nil)
	}
}

// WantPass has a server begin a pass at once, or go on with one that has been failing.
func (s *Syncer) WantPass(ctx context.Context) error {
	_, err := s.Store.UpdateSyncState(ctx, func(state *models.SyncState) error {
		s.forgetOtherSource(state)
		pass := &state.Pass
		pass.Wanted = pass.Began.IsZero()
		pass.Failures = 0
		pass.RetryAt = time.Time{}
		pass.Error = ""
		return nil
	})
	return err
}

// EndBackOffs has a failing feed or list tried again at once.
func (s *Syncer) EndBackOffs(ctx context.Context) error {
	_, err := s.Store.UpdateSyncState(ctx, func(state *models.SyncState) error {
		state.Feed.RetryAt = time.Time{}
		state.Pass.RetryAt = time.Time{}
		return nil
	})
	return err
}

// forgetOtherSource empties the state if it is that of another source. The lease stays.
func (s *Syncer) forgetOtherSource(state *models.SyncState) {
	if state.Source != s.source {
		wanted := state.Feed.Wanted
		state.Source = s.source
		state.Feed = models.FeedState{}
		state.Pass = models.PassState{}
		state.Feed.Wanted = wanted
	}
}
