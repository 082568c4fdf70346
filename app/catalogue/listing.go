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
		contents[i] = slices.Clone(e.books)
	}
	return contents, err
}

// Listed is a published post, for a sitemap.
type Listed struct {
	Slug      string
	UpdatedAt time.Time
	ISBNs     []book.ISBN // those that no older post holds
}

// EachPost calls visit with every published post, oldest first. It is Listing without the cost of the books.
func (c *Catalogue) EachPost(ctx context.Context, visit func(slug string, updatedAt time.Time)) error {
	entries, err := c.published(ctx)
	for _, e := range slices.Backward(entries) {
		visit(e.slug, e.updatedAt)
	}
	return err
}

// Listing returns every published post, oldest first.
func (c *Catalogue) Listing(ctx context.Context) ([]Listed, error) {
	entries, err := c.published(ctx)
	listing := make([]Listed, 0, len(entries))
	seen := make(map[book.ISBN]bool, 10*len(entries))
	for _, e := range slices.Backward(entries) {
		listed := Listed{Slug: e.slug, UpdatedAt: e.updatedAt, ISBNs: make([]book.ISBN, 0, len(e.books))}
		for _, isbn := range e.books {
			if !seen[isbn] {
				listed.ISBNs, seen[isbn] = append(listed.ISBNs, isbn), true
			}
		}
		listing = append(listing, listed)
	}
	return listing, err
}
