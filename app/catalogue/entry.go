package catalogue

import (
	"strings"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/words"
)

// entry is one post in the index.
type entry struct {
	id                     int64
	slug                   string
	publishedAt, updatedAt time.Time
	tags, byline           []label
	fields                 fields
	picks                  []pick
}

// pick is one book of an entry.
type pick struct {
	isbn       book.ISBN
	fields     fields
	authorKeys string // the words.Key of each author, as "/key1/key2/"
}

// fields is the searchable text of a post or a book. It joins three folded parts in one string, in order of weight:
//
// 1. the title;
// 2. a book's authors, or a post's tags and byline;
// 3. a book's note, or a post's introduction.
//
// Every word has a space on each side, and each part ends with "|".
type fields struct {
	text                string
	titleEnd, peopleEnd int32  // byte offsets at which parts 1 and 2 end
	mask                uint64 // prefixMask(text)
}

// prefixMask hashes the first two bytes of each word to one of 64 bits. If a query's mask has a bit that a text's
// mask lacks, the text cannot match, and is not scanned.
func prefixMask(text string) (bits uint64) {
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
	return fields{text, int32(len(title)), int32(len(title) + len(people)), prefixMask(text)}
}

// find returns the offset of the first word in the text that starts with word, or -1. It checks for the leading
// space separately, because strings.Index is slow for a pattern that begins with so common a byte.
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

// weightAt is the weight of a match at a byte offset, which depends on the part that it is in.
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
