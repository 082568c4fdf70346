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
	tags, byline           []label
	fields                 fields
	picks                  []pick
}

type pick struct {
	isbn       book.ISBN
	fields     fields
	authorKeys string // each between slashes
}

// fields is three folded texts in one string, most telling first: the title; the authors, or the tags and
// byline; the note, or the introduction. Every word has a space on each side, and a bar ends each text.
type fields struct {
	text                string
	titleEnd, peopleEnd int32
	openings            uint64 // of all its words
}

// openings sets a bit for the first two bytes of each word. A text that lacks one of a query's bits need not be read.
func openings(text string) (bits uint64) {
	for word := range strings.SplitSeq(text, " ") {
		if len(word) >= 2 {
			bits |= 1 << ((uint(word[0])*11 + uint(word[1])) % 64)
		}
	}
	return bits
}

func newFields(title, people, prose string) fields {
	fold := func(text string) string { return " " + words.Fold(text) + " | " + words.Spellings(text) + " |" }
	title, people = fold(title), fold(people)
	text := title + people + fold(prose)
	return fields{text, int32(len(title)), int32(len(title) + len(people)), openings(text)}
}

// find returns where word first starts a word, or -1. It looks for the word and then for
// the space before it, because a search that begins with a space stops at every word.
func (f *fields) find(word string) int {
	for from := 0; ; {
		at := strings.Index(f.text[from:], word)
		if at < 0 {
			return -1
		}
		if from += at; f.text[from-1] == ' ' {
			return from
		}
		from += len(word)
	}
}

func (f *fields) weightAt(at int) int {
	switch {
	case at < int(f.titleEnd):
		return 8
	case at < int(f.peopleEnd):
		return 6
	}
	return 1
}

func newEntry(post *models.Post) *entry {
	e := &entry{
		id: post.ID, slug: post.Slug, publishedAt: *post.PublishedAt, updatedAt: post.UpdatedAt,
		tags: newLabels(words.TagKey, post.Tags...), byline: newLabels(words.Key, post.Byline),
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
