package views

import (
	"cmp"
	"strings"

	"shelftalker/app/models"
)

// KindName is the word for a kind of post.
func (s *Shop) KindName(kind models.Kind) string {
	if kind == models.KindRecommendation {
		return s.T("search.post")
	}
	return s.T("post_kind." + string(kind))
}

// EventTitle is an event's title for a calendar, where not every app shows that it is cancelled.
func (s *Shop) EventTitle(post *models.Post) string {
	if post.Event.Cancelled {
		return s.T("admin.action_on", "Action", s.T("event.cancelled"), "Title", post.Title)
	}
	return post.Title
}

// EventPlace is where an event is held, on one line.
func (s *Shop) EventPlace(post *models.Post) string {
	return cmp.Or(post.Event.Place, strings.TrimSuffix(s.Site.Name+", "+s.addressLine(), ", "))
}

func (s *Shop) addressLine() string {
	return strings.ReplaceAll(strings.TrimSpace(s.Site.Address), "\n", ", ")
}

// EventLine says when an event is, and if it is cancelled.
func (s *Shop) EventLine(post *models.Post) string {
	if post.Event.Cancelled {
		return s.T("event.cancelled") + " · " + s.eventTime(post.Event)
	}
	return s.eventTime(post.Event)
}

func (s *Shop) eventTime(e models.Event) string {
	switch {
	case e.Start == nil || e.End == nil:
		return s.T("event.undated")
	case s.Date(*e.Start) == s.Date(*e.End):
		return s.T("event.one_day", "Day", s.Weekday(*e.Start), "Start", s.Time(*e.Start), "End", s.Time(*e.End))
	}
	return s.T("event.days", "Day", s.Weekday(*e.Start), "Start", s.Time(*e.Start), "LastDay", s.Weekday(*e.End), "End", s.Time(*e.End))
}

func (s *Shop) isOver(e models.Event) bool { return s.Now != nil && e.Over(s.Now()) }

func (s *Shop) isPublished(post *models.Post) bool {
	return s.Now != nil && post.Status(s.Now()) == models.Published
}

// foundIn introduces the link to a post that has a book.
func (s *Shop) foundIn(post *models.Post) string {
	if post.Kind == models.KindRecommendation {
		return s.T("book.in")
	}
	return s.T("admin.action_on", "Action", s.KindName(post.Kind), "Title", "")
}
