package models

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"shelftalker/app/book"
	"shelftalker/app/words"
)

// Limits on a post. Lengths are in characters.
const (
	MaxTitle  = 200
	MaxSlug   = 120
	MaxIntro  = 50_000
	MaxByline = 100
	MaxTags   = 20
	MaxTag    = 50
	MaxPicks  = 500
)

// Content is what staff write in a post, and what a revision keeps.
type Content struct {
	Title       string     `json:"title"`
	Slug        string     `json:"slug"` // empty: make one from the title
	Intro       string     `json:"intro,omitempty"`
	Byline      string     `json:"byline,omitempty"`
	Tags        []string   `json:"tags,omitempty"`
	HeaderImage string     `json:"header_image,omitempty"`
	Picks       []Pick     `json:"picks,omitempty"`
	PublishedAt *time.Time `json:"published_at,omitempty"`
}

// Pick is a book in a post, with the reason for it.
type Pick struct {
	ISBN book.ISBN `json:"isbn"`
	Note string    `json:"note,omitempty"`
}

// ISBNs lists the picks' ISBNs in order.
func (c Content) ISBNs() []book.ISBN {
	isbns := make([]book.ISBN, len(c.Picks))
	for i, pick := range c.Picks {
		isbns[i] = pick.ISBN
	}
	return isbns
}

// Problems maps a form's field to what is wrong with it, in a sentence.
type Problems map[string]string

// List is the problems in the order of their fields' names.
func (p Problems) List() []string {
	var list []string
	for _, field := range slices.Sorted(maps.Keys(p)) {
		list = append(list, p[field])
	}
	return list
}

// Err is the problems as one Refusal; nil if there are none.
func (p Problems) Err() error {
	if len(p) == 0 {
		return nil
	}
	return Refusal(strings.Join(p.List(), " "))
}

// Limit notes a problem when text is longer than limit characters.
func (p Problems) Limit(field, label, text string, limit int) {
	if length := utf8.RuneCountInString(text); length > limit {
		p[field] = fmt.Sprintf("%s has %d characters; the limit is %d.", label, length, limit)
	}
}

// Problems lists every reason why the content cannot be saved.
func (c Content) Problems() Problems {
	problems := Problems{}
	if strings.TrimSpace(c.Title) == "" {
		problems["title"] = "Give the post a title."
	}
	problems.Limit("title", "The title", c.Title, MaxTitle)
	problems.Limit("slug", "The address", c.Slug, MaxSlug)
	problems.Limit("intro", "The introduction", c.Intro, MaxIntro)
	problems.Limit("byline", "The byline", c.Byline, MaxByline)
	if len(c.Tags) > MaxTags {
		problems["tags"] = fmt.Sprintf("There are %d tags; the limit is %d.", len(c.Tags), MaxTags)
	}
	for _, tag := range c.Tags {
		problems.Limit("tags", "A tag", tag, MaxTag)
		if words.Key(tag) == "" {
			problems["tags"] = fmt.Sprintf("The tag “%s” needs a letter or a digit.", tag)
		}
	}
	if len(c.Picks) > MaxPicks {
		problems["books"] = fmt.Sprintf("The post has %d books; the limit is %d.", len(c.Picks), MaxPicks)
	}
	for _, pick := range c.Picks {
		problems.Limit("note-"+string(pick.ISBN), "The note on "+string(pick.ISBN), pick.Note, book.MaxNote)
	}
	return problems
}
