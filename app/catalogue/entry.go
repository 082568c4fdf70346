package catalogue

import (
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/words"
)

// entry is one published or scheduled post.
type entry struct {
	id                     int64
	slug                   string
	kind                   models.Kind
	publishedAt, updatedAt time.Time
	tags, byline           []label
	books                  []book.ISBN
}

func newEntry(post *models.Post) *entry {
	return &entry{
		id: post.ID, slug: post.Slug, kind: post.Kind, publishedAt: *post.PublishedAt, updatedAt: post.UpdatedAt,
		tags: newLabels(words.TagKey, post.Tags...), byline: newLabels(words.Key, post.Byline), books: book.ISBNs(post.Books),
	}
}
