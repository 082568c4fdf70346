package views

import (
	"slices"
	"strings"
	"time"

	"shelftalker/internal/orders"
)

// This file has the words for an order that its status page, its mails and the desk share.

// TitleOfLine names a line's book. It may be the visitor's own words, so it is not for mails.
func (s *Shop) TitleOfLine(r *orders.Line) string {
	if r.Title == "" && r.Description != "" {
		return r.Description
	}
	return s.TitleInMail(r)
}

// TitleInMail is TitleOfLine without anything that the visitor typed.
func (s *Shop) TitleInMail(r *orders.Line) string {
	title := r.Title
	switch {
	case title != "":
	case r.ISBN == "":
		title = s.T("status.described")
	case r.BookISBN() == "":
		title = s.T("listing.code") + " " + string(r.ISBN)
	default:
		title = s.T("book.isbn") + " " + string(r.BookISBN())
	}
	if r.Traits.Special() {
		title += " (" + s.Internal().Traits(r.Traits) + ")"
	}
	return title
}

// NewsOfLine tells the visitor what the shop is doing about an open line.
func (s *Shop) NewsOfLine(r *orders.Line) string {
	state := r.State()
	switch {
	case !r.Status.Open():
		return s.T("line_state." + state)
	case r.Seat && state == string(orders.ToConfirm):
		return s.T("seats.to_confirm")
	case r.Seat:
		return s.Internal().EventOfSeats(r.EventNow)
	case state == "paying":
		return s.T("line_news.paying")
	case r.Status == orders.StatusNew && r.Hold == orders.HoldMissing:
		return s.T("line_news.missing")
	case r.Unreleased():
		return s.T("line_news.out_on", "Day", s.Internal().Day(r.ReleaseDay)) + " " + s.T("line_news."+state)
	case state == string(orders.ToConfirm) && r.Description != "" && r.Title == "":
		return s.T("line_news.described")
	case r.OnHold() && r.EndsAt != nil && r.PaymentID == 0: // one that is paid for does not lapse
		return s.T("line_news."+state) + " " + s.T("line_news.until", "When", s.LastMoment(*r.EndsAt))
	}
	return s.T("line_news." + state)
}

// LastMoment writes until when something lasts. An end at midnight is written as the day before.
func (s *Shop) LastMoment(end time.Time) string {
	if last := end.Add(-time.Second); s.Date(last) != s.Date(end) {
		return s.Date(last)
	}
	return s.DateTime(end)
}

// WhereToCollect is the shop's name, address, phone number and opening hours, one on each line.
func (s *Shop) WhereToCollect() string {
	lines := append([]string{s.Site.Name, strings.TrimSpace(s.Site.Address), s.Site.Phone}, s.Site.OpeningHours...)
	return joinFilled("\n", lines...)
}

// joinFilled joins the parts that are not empty.
func joinFilled(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), separator)
}
