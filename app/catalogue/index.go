package catalogue

import (
	"context"
	"maps"
	"slices"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/words"
)

// Label is a tag or a bookseller, with its number of posts.
type Label struct {
	Name  string
	Posts int
}

// Labels lists the tags and booksellers in use, in alphabetical order.
func (c *Catalogue) Labels(ctx context.Context) (tags, booksellers []Label, err error) {
	entries, err := c.published(ctx)
	tags = count(entries, func(e *entry) []string { return e.tags })
	booksellers = count(entries, func(e *entry) []string { return []string{e.byline} })
	return tags, booksellers, err
}

func count(entries []*entry, names func(*entry) []string) []Label {
	byKey := map[string]Label{}
	for _, e := range slices.Backward(entries) { // so that the newest spelling stands
		for _, name := range names(e) {
			if key := words.Key(name); key != "" {
				byKey[key] = Label{name, byKey[key].Posts + 1}
			}
		}
	}
	var labels []Label
	for _, key := range slices.Sorted(maps.Keys(byKey)) {
		labels = append(labels, byKey[key])
	}
	return labels
}

// Contents returns the books of each published post.
func (c *Catalogue) Contents(ctx context.Context) ([][]book.ISBN, error) {
	entries, err := c.published(ctx)
	contents := make([][]book.ISBN, len(entries))
	for i, e := range entries {
		for _, p := range e.picks {
			contents[i] = append(contents[i], p.isbn)
		}
	}
	return contents, err
}

// Listed is a published post, for the sitemap.
type Listed struct {
	Slug      string
	UpdatedAt time.Time
	ISBNs     []book.ISBN // those that no older post holds
}

// Listing returns every published post, oldest first.
func (c *Catalogue) Listing(ctx context.Context) ([]Listed, error) {
	entries, err := c.published(ctx)
	listing := make([]Listed, 0, len(entries))
	seen := make(map[book.ISBN]bool, 10*len(entries))
	for _, e := range slices.Backward(entries) {
		listed := Listed{Slug: e.slug, UpdatedAt: e.updatedAt, ISBNs: make([]book.ISBN, 0, len(e.picks))}
		for i := range e.picks {
			if isbn := e.picks[i].isbn; !seen[isbn] {
				listed.ISBNs, seen[isbn] = append(listed.ISBNs, isbn), true
			}
		}
		listing = append(listing, listed)
	}
	return listing, err
}
