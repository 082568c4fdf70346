package controllers

import (
	"context"
	"crypto/sha256"
	"fmt"
	"strings"

	"github.com/labstack/echo/v4"

	"shelftalker/app/calendar"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/app/words"
	"shelftalker/views"
)

const (
	eventsOnFront = 3
	// maxEvents bounds the upcoming events on a page, and those in the calendar.
	maxEvents = 1000
	// calendarDays is how long an event that has ended stays in the calendar.
	calendarDays = 180
)

// Events lists what is coming, and then what is past. Any change to a published event drops every cached page.
func (s *Storefront) Events(c echo.Context) error {
	return s.servePaged(c, views.EventsPath, func(ctx context.Context, number int) (*page, error) {
		now := s.store.Now()
		past, err := s.store.PastEvents(ctx, now, number, postsOnList)
		var upcoming []*models.Post
		if err == nil && number == 1 {
			upcoming, err = s.store.EventsEndingAfter(ctx, now, maxEvents)
		} else if err == nil && len(past.Items) == 0 {
			err = models.ErrNotFound
		}
		return pageWithoutPrices(s.views.Events(upcoming, past)), err
	})
}

// Calendar is the events for a calendar app to subscribe to.
func (s *Storefront) Calendar(c echo.Context) error {
	return s.serve(c, views.CalendarPath, func(ctx context.Context) (*page, error) {
		events, err := s.store.EventsEndingAfter(ctx, s.store.Now().AddDate(0, 0, -calendarDays), maxEvents)
		return s.calendarOf(s.views.Site.Name, events...), err
	})
}

// EventCalendar is one event, for "add to calendar".
func (s *Storefront) EventCalendar(c echo.Context) error {
	slug := web.Param(c, "slug")
	return s.serve(c, c.Request().URL.Path, func(ctx context.Context) (*page, error) {
		post, err := s.store.PublishedPost(ctx, slug)
		if err != nil {
			return nil, err
		} else if post.Kind != models.KindEvent {
			return nil, models.ErrNotFound
		}
		return s.calendarOf("", post), nil
	})
}

func (s *Storefront) calendarOf(name string, posts ...*models.Post) *page {
	events := make([]calendar.Event, len(posts))
	for i, post := range posts {
		address := s.views.URL + views.PathOf(post)
		// The token outlasts a new slug, a new domain and a restore. It is hashed, because it also opens the post's preview.
		id := sha256.Sum256([]byte(post.Token))
		start, end := s.views.CalendarTimes(post.Event)
		events[i] = calendar.Event{
			ID: fmt.Sprintf("%x@shelftalker", id[:16]), Revision: post.Version - 1, Changed: post.UpdatedAt,
			Start: start, End: end, AllDay: post.Event.Timing == models.AllDay,
			Title: s.views.EventTitle(post), Place: s.views.EventPlace(post), URL: address, Cancelled: post.Event.Cancelled,
			Description: strings.TrimSpace(s.views.Markdown.Summary(words.Head(post.Intro, 2000)) + "\n\n" + address),
		}
	}
	return document(calendar.Write(name, events), "text/calendar")
}
