// Package catalogue keeps the folded words of all published posts in memory, for search and
// for the pages that span the shop. Both databases therefore give the same results.
package catalogue

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"

	"shelftalker/app/models"
)

// Catalogue follows the store's changes.
type Catalogue struct {
	store *models.Store

	marks sync.Mutex // apart from loading, because the store's listeners must not wait
	stale map[int64]bool
	all   bool

	loading sync.Mutex
	byID    map[int64]*entry
	entries []*entry // newest first; replaced, never altered
}

// New returns a catalogue that loads on first use.
func New(store *models.Store) *Catalogue {
	c := &Catalogue{store: store, all: true, stale: map[int64]bool{}, byID: map[int64]*entry{}}
	store.OnChange(c.mark)
	return c
}

func (c *Catalogue) mark(topics []models.Topic) {
	c.marks.Lock()
	defer c.marks.Unlock()
	for _, topic := range topics {
		c.all = c.all || topic == models.TopicEverything
		if text, ok := strings.CutPrefix(string(topic), models.TextTopicPrefix); ok {
			id, _ := strconv.ParseInt(text, 10, 64) // the store wrote it
			c.stale[id] = true
		}
	}
}

// Load reads what has changed. Calling it in the background spares the next search the work.
func (c *Catalogue) Load(ctx context.Context) error {
	_, err := c.published(ctx)
	return err
}

// published returns the entries that visitors may see now.
func (c *Catalogue) published(ctx context.Context) ([]*entry, error) {
	c.loading.Lock()
	defer c.loading.Unlock()
	c.marks.Lock()
	ids, all := slices.Collect(maps.Keys(c.stale)), c.all
	c.stale, c.all = map[int64]bool{}, false
	c.marks.Unlock()

	if all || len(ids) > 0 {
		// A visitor who leaves must not waste the load for everybody else.
		if err := c.reload(context.WithoutCancel(ctx), ids, all); err != nil {
			c.mark([]models.Topic{models.TopicEverything})
			return nil, err
		}
	}
	entries, now := c.entries, c.store.Now()
	for len(entries) > 0 && entries[0].publishedAt.After(now) {
		entries = entries[1:]
	}
	return entries, nil
}

func (c *Catalogue) reload(ctx context.Context, ids []int64, all bool) (err error) {
	if all {
		clear(c.byID)
		if ids, err = c.store.UndraftedIDs(ctx); err != nil {
			return err
		}
	}
	for some := range slices.Chunk(ids, 100) {
		posts, err := c.store.PostsByID(ctx, some)
		if err != nil {
			return err
		}
		for _, id := range some {
			delete(c.byID, id)
		}
		for _, post := range posts {
			if post.PublishedAt != nil && post.TrashedAt == nil {
				c.byID[post.ID] = newEntry(post)
			}
		}
	}
	c.entries = slices.SortedFunc(maps.Values(c.byID), func(a, b *entry) int {
		return cmp.Or(b.publishedAt.Compare(a.publishedAt), cmp.Compare(b.id, a.id))
	})
	return nil
}
