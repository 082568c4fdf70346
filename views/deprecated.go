package views

import (
	"github.com/a-h/templ"

	"shelftalker/internal/released"
)

// Reservation is Order for a single line.
//
// Deprecated: use OrderStatus.
func (s *Shop) Reservation(r *released.Reservation) templ.Component {
	return s.Order(released.Order{*r})
}

// Order is a visitor's private status page.
//
// Deprecated: use OrderStatus.
func (s *Shop) Order(order released.Order) templ.Component {
	return s.OrderStatus(released.ToOrder(order))
}

// LineState names where a line stands.
//
// Deprecated: use the line's own State.
func LineState(r *released.Reservation) string { return released.ToLine(*r).State() }

// LineTitle names a line's book.
//
// Deprecated: use TitleOfLine.
func (s *Shop) LineTitle(r *released.Reservation) string { return s.TitleOfLine(released.ToLine(*r)) }

// MailTitle is LineTitle without anything that the visitor typed.
//
// Deprecated: use TitleInMail.
func (s *Shop) MailTitle(r *released.Reservation) string { return s.TitleInMail(released.ToLine(*r)) }

// LineNews tells the visitor what the shop is doing about an open line.
//
// Deprecated: use NewsOfLine.
func (s *Shop) LineNews(r *released.Reservation) string { return s.NewsOfLine(released.ToLine(*r)) }
