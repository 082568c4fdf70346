package catalogue

import (
	"strings"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/words"
)

// entry is what is kept of a post.
type entry struct {
	id                     int64
	slug                   string
	publishedAt, updatedAt time.Time
	tags                   []string
	byline                 string
	fields                 fields
	picks                  []pick
}

type pick struct {
	isbn       book.ISBN
	fields     fields
	authorKeys string // each between slashes
}

// fields is folded text, a bar and its other spellings, with spaces round each word; most telling first:
// the title; the authors, or the tags and byline; the note, or the introduction.
type fields [3]string

func newFields(texts ...string) (f fields) {
	for i, text := range texts {
		f[i] = " " + words.Fold(text) + " | " + words.Spellings(text) + " "
	}
	return f
}

func newEntry(post *models.Post) *entry {
	e := &entry{
		id: post.ID, slug: post.Slug, publishedAt: *post.PublishedAt, updatedAt: post.UpdatedAt, tags: post.Tags, byline: post.Byline,
		fields: newFields(post.Title, strings.Join(post.Tags, " ")+" "+post.Byline, post.Intro),
		picks:  make([]pick, len(post.Books)),
	}
	for i, c := range post.Books {
		e.picks[i] = pick{isbn: c.ISBN, fields: newFields(c.Title, c.Byline(), c.Note), authorKeys: "/"}
		for _, author := range c.Authors {
			e.picks[i].authorKeys += words.Key(author) + "/"
		}
	}
	return e
}
