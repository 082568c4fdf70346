package settings

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"reflect"
	"slices"
	"sync"
	"sync/atomic"

	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/internal/db"
	"shelftalker/lang"
)

// Options are the dependencies of a Manager.
type Options struct {
	Store *models.Store
	Files config.Settings
	// Check says why a server could not run with some settings. It must change nothing.
	Check func(config.Settings) error
	// Apply puts new settings to use, or fails and leaves the old ones. It is not called for the first.
	Apply func(context.Context, *InForce) error
	Log   *slog.Logger
}

// Manager keeps a server's settings up to date with the files and the database. It is safe for concurrent use.
type Manager struct {
	store   *models.Store
	env     config.Env
	check   func(config.Settings) error
	apply   func(context.Context, *InForce) error
	log     *slog.Logger
	watcher *config.Watcher

	inForce  atomic.Pointer[InForce]
	stale    atomic.Bool // the saved values may have changed
	updating sync.Mutex
}

// New reads the saved values. It fails if the files disagree with one another, but not for a fault in what was saved.
func New(ctx context.Context, o Options) (*Manager, error) {
	m := &Manager{store: o.Store, env: o.Files.Env, check: o.Check, apply: o.Apply, log: o.Log, watcher: config.Watch(o.Files, o.Log)}
	o.Store.DB().OnChange(func(topics []db.Topic) {
		if slices.Contains(topics, db.TopicSettings) || slices.Contains(topics, db.TopicEverything) {
			m.stale.Store(true)
		}
	})
	saved, err := o.Store.Settings(ctx)
	if err != nil {
		return nil, err
	}
	first := Resolve(o.Files, saved)
	if err := first.CheckFiles(); err != nil {
		return nil, err
	}
	m.inForce.Store(first)
	m.logFaults(&InForce{}, first)
	return m, nil
}

// InForce returns the current settings. Their Cache is as of the last call of SetCache.
func (m *Manager) InForce() *InForce { return m.inForce.Load() }

// Rejected returns the reasons why a file of settings is not in use as it now stands.
func (m *Manager) Rejected() []error { return m.watcher.Rejected() }

// Poll applies edits of the files, and what any server has saved. Call it about twice a second.
func (m *Manager) Poll(ctx context.Context) error {
	m.watcher.Poll(func(files config.Settings) error {
		return m.update(ctx, func(now *InForce) (*InForce, error) {
			files.Cache = now.files.Cache
			next := Resolve(files, now.saved)
			return next, cmp.Or(next.CheckFiles(), newConflict(now, next))
		})
	})
	if m.stale.Load() {
		return m.Refresh(ctx)
	}
	if len(m.InForce().Faults) == 0 {
		return nil
	}
	// The file with the key may have been put back.
	return m.update(ctx, func(now *InForce) (*InForce, error) { return Resolve(now.files, now.saved), nil })
}

// newConflict returns an error if an edit of a file causes a fault that the settings did not have before, so that the edit is
// rejected. The exception is a changed address. That edit is applied, and the secret for the address must be entered again.
func newConflict(before, after *InForce) error {
	for _, problem := range after.Problems() {
		if before.Faults[problem.Field.Key] == nil && !errors.Is(problem.Cause, errNewAddress) {
			return lang.Error("setting_error.conflict", "Cause", problem.Cause)
		}
	}
	return nil
}

// SetCache tells the Manager of an edit of cache.yaml, which the source must suit.
func (m *Manager) SetCache(ctx context.Context, cache config.Cache) error {
	return m.update(ctx, func(now *InForce) (*InForce, error) {
		files := now.files
		files.Cache = cache
		return Resolve(files, now.saved), nil
	})
}

// Refresh applies what is saved now, without waiting for Poll.
func (m *Manager) Refresh(ctx context.Context) error {
	err := m.update(ctx, func(now *InForce) (*InForce, error) {
		m.stale.Store(false)
		saved, err := m.store.Settings(ctx)
		return Resolve(now.files, saved), err
	})
	if err != nil {
		m.stale.Store(true)
	}
	return err
}

// update replaces the settings in force with the result of next. It applies them only if that makes a difference.
func (m *Manager) update(ctx context.Context, next func(now *InForce) (*InForce, error)) error {
	m.updating.Lock()
	defer m.updating.Unlock()
	before := m.InForce()
	after, err := next(before)
	if err != nil {
		return err
	}
	if !reflect.DeepEqual(before.effects(), after.effects()) {
		if err := m.apply(ctx, after); err != nil {
			return err
		}
		if !maps.Equal(before.saved, after.saved) {
			m.log.Info("the settings saved in the admin were applied")
		}
	}
	m.inForce.Store(after)
	m.logFaults(before, after)
	return nil
}

// effects is all of the settings that Options.Apply acts on.
func (f *InForce) effects() []any {
	site := f.Site
	site.Zone = nil // TimeZone names it
	return []any{site, f.Supplier, f.Checkout, f.Value(KeyOffers), f.Env.WebhookSecret, f.Env.MailURL, f.Env.MailPublicOnly, f.HasMail()}
}

func (m *Manager) logFaults(before, after *InForce) {
	for _, problem := range after.Problems() {
		if key := problem.Field.Key; fmt.Sprint(before.Faults[key]) != problem.Cause.Error() {
			m.log.Error("a setting cannot be used; mend it under /admin/settings", "setting", key, "error", problem.Cause)
		}
	}
}
