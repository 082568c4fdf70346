package views

import (
	"github.com/a-h/templ"

	"shelftalker/app/book"
	"shelftalker/app/catalogue"
	"shelftalker/app/models"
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

// Book is a book's page, with the posts that recommend it.
//
// Deprecated: it shows one listing, and no other edition.
func (s *Shop) Book(b book.Shown, posts models.Page[*models.Post]) templ.Component {
	return s.BookWithMore(b, posts, nil)
}

// BookWithMore is Book, followed by more books by its first author.
//
// Deprecated: it shows one listing, and no other edition.
func (s *Shop) BookWithMore(b book.Shown, posts models.Page[*models.Post], more []book.Shown) templ.Component {
	return s.Internal().Book([]book.Shown{b}, posts, nil, more)
}

// FrontPage is the first page. newest is the newest books in stock.
//
// Deprecated: it shows no books that are coming.
func (s *Shop) FrontPage(front Front, newest []book.Shown) templ.Component {
	return s.Internal().Front(front, newest, nil)
}

// Search is the search page. problem, if any, says why there was no search, or why its results may be incomplete.
//
// Deprecated: it shows no sections.
func (s *Shop) Search(query, problem string, results catalogue.Results, books []book.Shown) templ.Component {
	return s.Internal().Search(query, problem, results, books, nil, false)
}
