// Package pagecache keeps rendered pages in memory until something that they show changes.
package pagecache

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/maypok86/otter/v2"
	"golang.org/x/sync/singleflight"

	"shelftalker/app/models"
)

// Built is a page with what it takes to keep it.
type Built[P any] struct {
	Page   P
	Bytes  int
	Topics []models.Topic // besides models.TopicPublished, which drops every page
	Until  time.Time      // zero: no end is foreseen
}

// Cache holds pages of type P. A change only notes the epoch in which its topic changed; a page is
// judged when it is next asked for, by the epoch in which its build began. So a build that raced a change never counts.
type Cache[P any] struct {
	pages  *otter.Cache[string, *entry[P]]
	builds singleflight.Group
	now    func() time.Time

	epoch      atomic.Int64
	mu         sync.RWMutex
	changedIn  map[models.Topic]int64
	allChanged int64
}

type entry[P any] struct {
	Built[P]
	born   int64
	goodIn atomic.Int64 // the last epoch in which it was found current
}

// buildLimit bounds a build, which belongs to no one visitor.
const buildLimit = 5 * time.Second

// New returns a cache of at most maxBytes. Its eviction favours pages that are asked for again, so a crawler cannot flush it.
func New[P any](maxBytes uint64, now func() time.Time) *Cache[P] {
	return &Cache[P]{now: now, changedIn: map[models.Topic]int64{}, pages: otter.Must(&otter.Options[string, *entry[P]]{
		MaximumWeight: maxBytes,
		Weigher:       func(key string, e *entry[P]) uint32 { return uint32(len(key) + e.Bytes) },
	})}
}

// Drop outdates the pages that depend on any of the topics.
func (c *Cache[P]) Drop(topics []models.Topic) {
	c.mu.Lock()
	defer c.mu.Unlock()
	epoch := c.epoch.Add(1)
	if slices.Contains(topics, models.TopicPublished) || slices.Contains(topics, models.TopicEverything) {
		c.allChanged = epoch
		clear(c.changedIn)
		return
	}
	for _, topic := range topics {
		if !strings.HasPrefix(string(topic), models.TextTopicPrefix) {
			c.changedIn[topic] = epoch
		}
	}
}

// Get returns the page for key, building it if need be. Errors are never kept, so unknown addresses take no room.
// If the build fails, a page whose words still stand is served in its place: it says when its prices were checked.
func (c *Cache[P]) Get(ctx context.Context, key string, build func(context.Context) (Built[P], error)) (P, error) {
	held, ok := c.pages.GetIfPresent(key)
	if ok && c.current(held) {
		return held.Page, nil
	}
	born := c.epoch.Load()
	built, err, _ := c.builds.Do(strconv.FormatInt(born, 10)+key, func() (any, error) {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), buildLimit)
		defer cancel()
		built, err := build(ctx)
		e := &entry[P]{Built: built, born: born}
		if e.goodIn.Store(born); err == nil {
			c.pages.Set(key, e)
		}
		return e, err
	})
	if err != nil && ok && !errors.Is(err, models.ErrNotFound) && c.wordsStand(held) {
		return held.Page, nil
	}
	return built.(*entry[P]).Page, err
}

func (c *Cache[P]) current(e *entry[P]) bool {
	if !e.Until.IsZero() && !c.now().Before(e.Until) {
		return false
	}
	if e.goodIn.Load() == c.epoch.Load() {
		return true
	}
	c.mu.RLock()
	defer c.mu.RUnlock()
	if c.allChanged > e.born || slices.ContainsFunc(e.Topics, func(t models.Topic) bool { return c.changedIn[t] > e.born }) {
		return false
	}
	e.goodIn.Store(c.epoch.Load())
	return true
}

func (c *Cache[P]) wordsStand(e *entry[P]) bool {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return c.allChanged <= e.born
}
