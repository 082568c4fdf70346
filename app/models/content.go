package models

import (
	"slices"
	"strings"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/words"
	"shelftalker/lang"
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
	MaxAlt    = 300
)

// Content is the part of a post that staff edit. Each revision stores one.
type Content struct {
	Title       string     `json:"title"`
	Slug        string     `json:"slug"` // empty: make one from the title
	Intro       string     `json:"intro,omitempty"`
	Byline      string     `json:"byline,omitempty"`
	Tags        []string   `json:"tags,omitempty"`
	HeaderImage string     `json:"header_image,omitempty"`
	Picks       []Pick     `json:"picks,omitempty"`
	PublishedAt *time.Time `json:"published_at,omitempty"`

	Kind      Kind         `json:"kind,omitempty"`
	HeaderAlt string       `json:"header_alt,omitempty"` // describes the header image to those who cannot see it
	Event     Event        `json:"event,omitzero"`       // only for KindEvent
	LinkedIn  MenuPosition `json:"linked_in,omitempty"`  // only for KindPage
}

// Pick is a book in a post, with the bookseller's note on it.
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

// ReadsLike reports whether a visitor would read the same in both, whatever their addresses and times of publication.
func (c Content) ReadsLike(other Content) bool {
	c.Slug, c.PublishedAt = other.Slug, other.PublishedAt
	return sameJSON(c, other)
}

// Validate lists every reason why the content cannot be saved.
func (c Content) Validate() FieldErrors {
	errs := FieldErrors{}
	if strings.TrimSpace(c.Title) == "" {
		errs["title"] = lang.Error("invalid.no_post_title")
	}
	errs.Limit("title", lang.M("field.title"), c.Title, MaxTitle)
	errs.Limit("slug", lang.M("field.slug"), c.Slug, MaxSlug)
	errs.Limit("intro", lang.M("field.intro"), c.Intro, MaxIntro)
	errs.Limit("byline", lang.M("field.byline"), c.Byline, MaxByline)
	errs.Limit("header_alt", lang.M("field.alt"), c.HeaderAlt, MaxAlt)
	if !slices.Contains([]Kind{KindRecommendation, KindEvent, KindPage}, c.Kind) {
		errs["kind"] = lang.Error("invalid.value")
	}
	if !slices.Contains([]MenuPosition{"", InHeader, InFooter}, c.LinkedIn) {
		errs["linked_in"] = lang.Error("invalid.value")
	}
	if c.Kind == KindEvent {
		c.Event.validate(errs, c.PublishedAt != nil)
	}
	if len(c.Tags) > MaxTags {
		errs["tags"] = lang.Error("invalid.too_many_tags", "Number", len(c.Tags), "Limit", MaxTags)
	}
	for _, tag := range c.Tags {
		errs.Limit("tags", lang.M("field.tag"), tag, MaxTag)
		if words.Key(tag) == "" {
			errs["tags"] = lang.Error("invalid.empty_tag", "Tag", tag)
		}
	}
	if len(c.Picks) > MaxPicks {
		errs["books"] = lang.Error("invalid.too_many_books", "Number", len(c.Picks), "Limit", MaxPicks)
	}
	for _, pick := range c.Picks {
		errs.Limit("note-"+string(pick.ISBN), lang.M("field.note", "ISBN", pick.ISBN), pick.Note, book.MaxNote)
	}
	return errs
}
