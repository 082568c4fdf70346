package models

import (
	"context"
	"slices"
	"time"

	"gorm.io/gorm"
)

// Menu is what every page of the site shows of its events and pages.
type Menu struct {
	HasEvents bool
	Pages     []*Post // those that are linked, oldest first, with only their Slug, Title, Kind and LinkedIn
}

// Menu returns the menu as of the last change that this server has seen. It makes no query.
func (s *Store) Menu() (menu Menu) {
	now := s.Now()
	for _, post := range *s.eventsAndPages.Load() {
		switch {
		case post.PublishedAt.After(now):
		case post.Kind == KindEvent:
			menu.HasEvents = true
		case post.LinkedIn != "":
			menu.Pages = append(menu.Pages, post)
		}
	}
	return menu
}

// NextExpiry is when time alone next changes what visitors see, because a post appears or an event ends; zero for never.
func (s *Store) NextExpiry(ctx context.Context) (time.Time, error) {
	now := s.Now()
	next, err := s.NextPublication(ctx)
	for _, post := range *s.eventsAndPages.Load() {
		if end := post.Event.End; end != nil && end.After(now) && (next.IsZero() || end.Before(next)) {
			next = *end
		}
	}
	return next, err
}

// readEventsAndPages returns those that are published or scheduled, with only what Menu and NextExpiry need.
func readEventsAndPages(conn *gorm.DB) (posts []*Post, err error) {
	err = conn.Select("id", "slug", "title", "kind", "linked_in", "published_at", "event_end").
		Find(&posts, "kind IN ? AND trashed_at IS NULL AND published_at IS NOT NULL", []Kind{KindEvent, KindPage}).Error
	slices.SortFunc(posts, func(a, b *Post) int { return int(a.ID - b.ID) })
	return posts, err
}
