package models

import (
	"cmp"
	"strings"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/words"
)

// Post is some text and an ordered list of books: a recommendation, or another Kind.
type Post struct {
	ID          int64
	Token       string // random; the secret in the preview's URL, and the key that stops a resent form from creating a second post
	Slug        string
	Title       string
	SortKey     string
	Intro       string // Markdown
	Byline      string
	BylineKey   string
	Tags        []string `gorm:"serializer:json"`
	HeaderImage string
	Books       Copies `gorm:"type:json"`
	PublishedAt *time.Time
	TrashedAt   *time.Time
	Version     int // incremented when staff save, but not when a book is refreshed
	EditedBy    string
	CreatedAt   time.Time `gorm:"autoCreateTime:false"`
	UpdatedAt   time.Time `gorm:"autoUpdateTime:false"`

	Kind      Kind
	HeaderAlt string
	Event     Event `gorm:"embedded;embeddedPrefix:event_"`
	LinkedIn  MenuPosition

	HeaderSize ImageSize `gorm:"-"`
}

// Kind says what a post is for. It is chosen when the post is made, and does not change.
type Kind string

// The kinds.
const (
	KindRecommendation Kind = ""
	KindEvent          Kind = "event"
	KindPage           Kind = "page" // such as the legal notice
)

// MenuPosition is where every page of the site links to a post of KindPage; "" for nowhere.
type MenuPosition string

// The positions.
const (
	InHeader MenuPosition = "header"
	InFooter MenuPosition = "footer"
)

type postBook struct {
	PostID   int64     `gorm:"primaryKey;autoIncrement:false"`
	ISBN     book.ISBN `gorm:"primaryKey"`
	Position int
	Note     string
}

type postSlug struct {
	Slug   string `gorm:"primaryKey"`
	PostID int64
}

// Status is a post's state of publication. It is computed from the time, so no job is needed to publish a scheduled
// post.
type Status string

// The statuses.
const (
	Draft     Status = "draft"
	Scheduled Status = "scheduled"
	Published Status = "published"
	Trashed   Status = "trash"
)

// Status returns the post's status at the time now.
func (p *Post) Status(now time.Time) Status {
	switch {
	case p.TrashedAt != nil:
		return Trashed
	case p.PublishedAt == nil:
		return Draft
	case p.PublishedAt.After(now):
		return Scheduled
	}
	return Published
}

// Content is the part of the post that staff write.
func (p *Post) Content() Content {
	content := Content{
		Title: p.Title, Slug: p.Slug, Intro: p.Intro, Byline: p.Byline,
		Tags: p.Tags, HeaderImage: p.HeaderImage, PublishedAt: p.PublishedAt,
		Kind: p.Kind, HeaderAlt: p.HeaderAlt, Event: p.Event, LinkedIn: p.LinkedIn,
	}
	for _, c := range p.Books {
		content.Picks = append(content.Picks, Pick{c.ISBN, c.Note})
	}
	return content
}

// NewPost returns a post that has content and is not stored, with the given copies of its books.
func NewPost(content Content, books []book.Copy) *Post {
	post := &Post{Books: books}
	post.setContent(content)
	return post
}

// setContent sets all but the books.
func (p *Post) setContent(c Content) {
	p.Title = c.Title
	p.SortKey = sortKey(c.Title + " " + c.Byline + " " + strings.Join(c.Tags, " "))
	p.Byline, p.BylineKey = c.Byline, words.Key(c.Byline)
	p.Slug, p.Intro, p.HeaderImage, p.HeaderAlt = c.Slug, c.Intro, c.HeaderImage, c.HeaderAlt
	p.Tags = append([]string{}, c.Tags...)
	p.PublishedAt = c.PublishedAt
	p.Kind, p.Event, p.LinkedIn = c.Kind, c.Event, c.LinkedIn
}

// HasContent reports whether the post already has this content, ignoring the time of publication. It is false for a
// nil post.
func (p *Post) HasContent(content Content) bool {
	if p == nil {
		return false
	}
	content.Slug = cmp.Or(content.Slug, p.Slug)
	content.PublishedAt = p.PublishedAt
	return sameJSON(p.Content(), content)
}

// FindCopy returns the post's copy of a book. It reports false if the post lacks the book, or is nil.
func (p *Post) FindCopy(isbn book.ISBN) (book.Copy, bool) {
	if p != nil {
		for _, c := range p.Books {
			if c.ISBN == isbn {
				return c, true
			}
		}
	}
	return book.Copy{}, false
}
