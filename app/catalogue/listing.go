package catalogue

import (
	"context"
	"slices"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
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

// EachPost calls visit with every published post, oldest first.
func (c *Catalogue) EachPost(ctx context.Context, visit func(kind models.Kind, slug string, updatedAt time.Time)) error {
	entries, err := c.published(ctx)
	for _, e := range slices.Backward(entries) {
		visit(e.kind, e.slug, e.updatedAt)
	}
	return err
}
