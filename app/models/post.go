package models

import (
	"cmp"
	"time"

	"shelftalker/app/book"
)

// Post is a recommendation: some words and an ordered list of books.
type Post struct {
	ID          int64
	Token       string // unguessable: the preview's address, and what makes a form sent twice one post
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
	Version     int // counts staff's saves, never refreshes
	EditedBy    string
	CreatedAt   time.Time `gorm:"autoCreateTime:false"`
	UpdatedAt   time.Time `gorm:"autoUpdateTime:false"`
}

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

// Status is where a post stands. It is worked out from the clock, so no job has to publish a scheduled post.
type Status string

// The statuses.
const (
	Draft     Status = "draft"
	Scheduled Status = "scheduled"
	Published Status = "published"
	Trashed   Status = "trash"
)

// Status says where the post stands at now.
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
	}
	for _, c := range p.Books {
		content.Picks = append(content.Picks, Pick{c.ISBN, c.Note})
	}
	return content
}

// HasWords reports whether saving content would change anything but when the post appears. A nil post has none.
func (p *Post) HasWords(content Content) bool {
	if p == nil {
		return false
	}
	content.Slug, content.PublishedAt = cmp.Or(content.Slug, p.Slug), p.PublishedAt
	return same(p.Content(), content)
}

// Holds returns the post's copy of a book. A nil post holds none.
func (p *Post) Holds(isbn book.ISBN) (book.Copy, bool) {
	if p != nil {
		for _, c := range p.Books {
			if c.ISBN == isbn {
				return c, true
			}
		}
	}
	return book.Copy{}, false
}
