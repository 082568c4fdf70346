// Package catalogue finds books and posts, and loads them for pages. Searches and lists of books come from package
// search. The tags and booksellers come from a small list of the published posts, which it keeps in memory.
//
// Start at Catalogue.Search. catalogue.go keeps the list of posts up to date.
package catalogue

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"

	"shelftalker/app/models"
	"shelftalker/app/search"
	"shelftalker/internal/db"
)

// Catalogue notes which posts the store reports as changed, and reloads them at its next use.
type Catalogue struct {
	Index *search.Index
	store *models.Store

	staleMu  sync.Mutex     // separate from loadMu, because the store's listeners must not wait for a reload
	stale    map[int64]bool // ids of the posts to reload
	allStale bool           // reload every post

	loadMu  sync.Mutex
	byID    map[int64]*entry
	entries []*entry // newest first; replaced as a whole, so that readers need no lock
}

// New is WithIndex with an index in memory.
func New(store *models.Store) *Catalogue { return WithIndex(search.New(search.Options{Store: store})) }

// WithIndex returns a catalogue that loads on first use.
func WithIndex(index *search.Index) *Catalogue {
	store := index.Store
	c := &Catalogue{Index: index, store: store, allStale: true, stale: map[int64]bool{}, byID: map[int64]*entry{}}
	store.DB().OnChange(c.markStale)
	return c
}

func (c *Catalogue) markStale(topics []db.Topic) {
	c.staleMu.Lock()
	defer c.staleMu.Unlock()
	for _, topic := range topics {
		c.allStale = c.allStale || topic == db.TopicEverything
		if id, ok := topic.PostText(); ok {
			c.stale[id] = true
		}
	}
}

// Load reloads the posts that have changed. Call it in the background, so that the next search does not have to.
func (c *Catalogue) Load(ctx context.Context) error {
	_, err := c.published(ctx)
	return err
}

// published returns the entries that visitors may see now.
func (c *Catalogue) published(ctx context.Context) ([]*entry, error) {
	c.loadMu.Lock()
	defer c.loadMu.Unlock()
	c.staleMu.Lock()
	ids, all := slices.Collect(maps.Keys(c.stale)), c.allStale
	c.stale, c.allStale = map[int64]bool{}, false
	c.staleMu.Unlock()

	if all || len(ids) > 0 {
		// Other requests are waiting for this reload, so it continues even if this one is cancelled.
		if err := c.reload(context.WithoutCancel(ctx), ids, all); err != nil {
			c.markStale([]db.Topic{db.TopicEverything})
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
		ids, err = c.store.PublishedOrScheduledIDs(ctx)
		if err != nil {
			return err
		}
	}
	for chunk := range slices.Chunk(ids, 100) {
		posts, err := c.store.PostsByID(ctx, chunk)
		if err != nil {
			return err
		}
		for _, id := range chunk {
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
