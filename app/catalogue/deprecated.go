package catalogue

import (
	"context"
	"slices"
	"time"

	"shelftalker/app/book"
)

// Listed is a published post, for a sitemap.
//
// Deprecated: see Listing.
type Listed struct {
	Slug      string
	UpdatedAt time.Time
	ISBNs     []book.ISBN // those that no older post holds
}

// Listing returns every published post, oldest first.
//
// Deprecated: use EachPost, and search.Index.List for the books.
func (c *Catalogue) Listing(ctx context.Context) ([]Listed, error) {
	entries, err := c.published(ctx)
	listing := make([]Listed, 0, len(entries))
	seen := make(map[book.ISBN]bool, 10*len(entries))
	for _, e := range slices.Backward(entries) {
		listed := Listed{Slug: e.slug, UpdatedAt: e.updatedAt, ISBNs: make([]book.ISBN, 0, len(e.books))}
		for _, isbn := range e.books {
			if !seen[isbn] {
				listed.ISBNs = append(listed.ISBNs, isbn)
				seen[isbn] = true
			}
		}
		listing = append(listing, listed)
	}
	return listing, err
}
