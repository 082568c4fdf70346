// Package pagecache keeps rendered pages in memory until something that they show changes. Each page lists
// the topics that it depends on, which are the names of what a write changed. Start at Cache.Get.
package pagecache

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/maypok86/otter/v2"
	"golang.org/x/sync/singleflight"

	"shelftalker/app/models"
	"shelftalker/internal/db"
)

// Built is a page, with what the cache needs to know about it.
type Built[P any] struct {
	Page   P
	Bytes  int        // the memory that it holds
	Topics []db.Topic // it is also dropped by any change for which db.AffectsEveryPage is true
	Until  time.Time  // when it expires; zero for never
}

// Cache holds pages of type P.
//
// A change deletes nothing. It gets the next version number, which is recorded for each of its topics. A page records
// the version at which its build began, and is outdated if one of its topics has a later one. So a page is
// also outdated by a change that came while it was being built.
type Cache[P any] struct {
	pages  *otter.Cache[string, *entry[P]]
	builds singleflight.Group
	now    func() time.Time

	version      atomic.Int64
	mu           sync.RWMutex
	changedAt    map[db.Topic]int64 // the version of each topic's last change
	textEditedAt map[db.Topic]int64 // the same, for changes to published text and not only to prices
	allChangedAt int64              // the version of the last change that affected every page
}

type entry[P any] struct {
	Built[P]
	builtAt   int64        // the version when its build began
	checkedAt atomic.Int64 // the last version at which it was found current, which saves checking its topics again
}

// buildTimeout limits a build. Builds are shared, so one does not end when the visitor who started it leaves.
const buildTimeout = 5 * time.Second

// New returns a cache of at most maxBytes. It evicts the pages that are seldom asked for, so a crawler cannot flush it.
func New[P any](maxBytes uint64, now func() time.Time) *Cache[P] {
	return &Cache[P]{
		now: now, changedAt: map[db.Topic]int64{}, textEditedAt: map[db.Topic]int64{},
		pages: otter.Must(&otter.Options[string, *entry[P]]{
			MaximumWeight: maxBytes,
			Weigher:       func(key string, e *entry[P]) uint32 { return uint32(len(key) + e.Bytes) },
		}),
	}
}

// Drop marks as outdated the pages that depend on any of one change's topics.
func (c *Cache[P]) Drop(topics []db.Topic) {
	c.mu.Lock()
	defer c.mu.Unlock()
	version := c.version.Add(1)
	if db.AffectsEveryPage(topics) {
		c.allChangedAt = version
		clear(c.changedAt)
		clear(c.textEditedAt)
		return
	}
	isEdit := slices.Contains(topics, db.TopicPublished)
	for _, topic := range topics {
		if topic.OnlyForSearch() {
			continue
		}
		c.changedAt[topic] = version
		if isEdit {
			c.textEditedAt[topic] = version
		}
	}
}

// Get returns the page for key, and builds it if it is missing or outdated. Errors are not cached, so unknown addresses take no room.
//
// If the build fails, Get returns the outdated page, provided that only its prices have changed: it shows when they were checked.
// A page whose text has been edited or withdrawn is never returned.
func (c *Cache[P]) Get(ctx context.Context, key string, build func(context.Context) (Built[P], error)) (P, error) {
	cached, ok := c.pages.GetIfPresent(key)
	if ok && c.isCurrent(cached) {
		return cached.Page, nil
	}
	version := c.version.Load()
	built, err, _ := c.builds.Do(strconv.FormatInt(version, 10)+key, func() (any, error) {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), buildTimeout)
		defer cancel()
		built, err := build(ctx)
		e := &entry[P]{Built: built, builtAt: version}
		e.checkedAt.Store(version)
		if err == nil {
			c.pages.Set(key, e)
		}
		return e, err
	})
	if err != nil && ok && !errors.Is(err, models.ErrNotFound) && c.textIsCurrent(cached) {
		return cached.Page, nil
	}
	return built.(*entry[P]).Page, err
}

func (c *Cache[P]) isCurrent(e *entry[P]) bool {
	if !e.Until.IsZero() && !c.now().Before(e.Until) {
		return false
	}
	if e.checkedAt.Load() == c.version.Load() {
		return true
	}
	c.mu.RLock()
	defer c.mu.RUnlock()
	if c.changedSinceBuild(e, c.changedAt) {
		return false
	}
	e.checkedAt.Store(c.version.Load())
	return true
}

func (c *Cache[P]) textIsCurrent(e *entry[P]) bool {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return !c.changedSinceBuild(e, c.textEditedAt)
}

// changedSinceBuild looks the page's topics up in versions. The caller must hold mu.
func (c *Cache[P]) changedSinceBuild(e *entry[P], versions map[db.Topic]int64) bool {
	return c.allChangedAt > e.builtAt || slices.ContainsFunc(e.Topics, func(t db.Topic) bool { return versions[t] > e.builtAt })
}
