package catalogue

import (
	"context"
	"slices"
	"time"

	"shelftalker/app/book"
)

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
