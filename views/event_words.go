package views

import (
	"cmp"
	"strings"
	"time"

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
	if e.Start == nil || e.End == nil {
		return s.T("event.undated")
	}
	day := s.Weekday(*e.Start)
	lastDay := s.Weekday(e.LastMoment())
	start := s.Time(*e.Start)
	oneDay := s.isOnOneDay(e)
	switch {
	case e.Timing == models.AllDay && oneDay:
		return day
	case e.Timing == models.AllDay:
		return s.T("event.whole_days", "Day", day, "LastDay", lastDay)
	case e.Timing == models.OpenEnded && oneDay:
		return s.T("event.open", "Day", day, "Start", start)
	case e.Timing == models.OpenEnded:
		return s.T("event.open_days", "Day", day, "Start", start, "LastDay", lastDay)
	case oneDay:
		return s.T("event.one_day", "Day", day, "Start", start, "End", s.Time(*e.End))
	}
	return s.T("event.days", "Day", day, "Start", start, "LastDay", lastDay, "End", s.Time(*e.End))
}

func (s *Shop) isOnOneDay(e models.Event) bool { return s.Date(*e.Start) == s.Date(e.LastMoment()) }

// machineTimes returns an event's start and end in ISO 8601, with no time of day that staff did not give.
func (s *Shop) machineTimes(e models.Event) (start, end string) {
	startLayout, endLayout := time.RFC3339, time.RFC3339
	if e.Timing != models.Timed {
		endLayout = time.DateOnly
	}
	if e.Timing == models.AllDay {
		startLayout = time.DateOnly
	}
	return e.Start.In(s.Zone).Format(startLayout), e.LastMoment().In(s.Zone).Format(endLayout)
}

// CalendarTimes returns an event's start and end on the shop's clocks. The end is zero if nobody knows it.
func (s *Shop) CalendarTimes(e models.Event) (start, end time.Time) {
	if e.Timing == models.OpenEnded && s.isOnOneDay(e) {
		return e.Start.In(s.Zone), time.Time{}
	}
	return e.Start.In(s.Zone), e.End.In(s.Zone)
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
