package models

import (
	"context"
	"strconv"
	"time"

	"shelftalker/app/words"
	"shelftalker/lang"
)

// Limits on an event. Lengths are in characters.
const (
	maxPlace            = 200
	maxBookingURL       = 1000
	maxEventDays        = 366
	firstYear, lastYear = 1970, 2100
)

// Event is what a post of KindEvent adds. Only a draft may lack its times.
type Event struct {
	Start      *time.Time `json:"start,omitempty"`
	End        *time.Time `json:"end,omitempty"`
	Place      string     `json:"place,omitempty"` // empty: the shop
	BookingURL string     `json:"booking_url,omitempty"`
	Cancelled  bool       `json:"cancelled,omitempty"`
	Timing     Timing     `json:"timing,omitempty"`
}

// Timing says which of an event's times were given. In place of one that was not, Start or End is the midnight before or after.
type Timing string

// The timings.
const (
	Timed     Timing = ""
	OpenEnded Timing = "open"
	AllDay    Timing = "all-day"
)

// LastMoment is a time on the event's last day, which End need not be. The event must have its times.
func (e Event) LastMoment() time.Time {
	if e.Timing == Timed {
		return *e.End
	}
	return e.End.Add(-time.Second)
}

// Over reports whether the event has ended.
func (e Event) Over(now time.Time) bool { return e.End != nil && !e.End.After(now) }

func (e Event) validate(errs FieldErrors, public bool) {
	errs.Limit("event_place", lang.M("field.place"), e.Place, maxPlace)
	if e.BookingURL != "" && !words.IsWebAddress(e.BookingURL) {
		errs["event_booking_url"] = lang.Error("invalid.web_address")
	}
	errs.Limit("event_booking_url", lang.M("field.booking_url"), e.BookingURL, maxBookingURL)
	switch {
	case e.Start == nil && (public || e.End != nil):
		errs["event_start_day"] = lang.Error("invalid.no_start")
	case e.Start == nil:
	case e.Start.Year() < firstYear || e.Start.Year() > lastYear: // a date field takes "26" for the year 26
		errs["event_start_day"] = lang.Error("invalid.event_year", "First", strconv.Itoa(firstYear), "Last", strconv.Itoa(lastYear))
	case e.End == nil:
		errs["event_end_time"] = lang.Error("invalid.no_end")
	case !e.End.After(*e.Start):
		errs["event_end_time"] = lang.Error("invalid.early_end")
	case e.End.After(e.Start.AddDate(0, 0, maxEventDays)):
		errs["event_end_day"] = lang.Error("invalid.long_event", "Limit", maxEventDays)
	}
}

// EventsEndingAfter lists up to limit published events, soonest first. Those that end after now are the upcoming ones.
func (s *Store) EventsEndingAfter(ctx context.Context, after time.Time, limit int) ([]*Post, error) {
	page, err := s.pageOfPosts(ctx, s.published(ctx).Where("kind = ? AND event_end > ?", KindEvent, after.UTC()).Order("event_start, id"), 1, limit)
	return page.Items, err
}

// PastEvents lists the published events that had ended at a time, latest first.
func (s *Store) PastEvents(ctx context.Context, at time.Time, number, size int) (Page[*Post], error) {
	return s.pageOfPosts(ctx, s.published(ctx).Where("kind = ? AND event_end <= ?", KindEvent, at.UTC()).Order("event_start DESC, id DESC"), number, size)
}
