package views

import (
	"net/url"
	"strconv"
	"strings"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/words"
)

// The addresses of the list of events, and of its calendar.
const (
	EventsPath   = "/events"
	CalendarPath = "/events.ics"
)

const comingPath = "/coming-soon"

// PathOf is the address of a post of any kind.
func PathOf(post *models.Post) string {
	switch post.Kind {
	case models.KindEvent:
		return EventsPath + "/" + post.Slug
	case models.KindPage:
		return "/pages/" + post.Slug
	}
	return PostPath(post.Slug)
}

// PostPath is a recommendation's address.
func PostPath(slug string) string { return "/posts/" + slug }

// BookPath is a book's address.
func BookPath(isbn book.ISBN) string { return "/books/" + string(isbn) }

// ImagePath is a stored image's address.
func ImagePath(id string) string { return "/images/" + id + ".jpg" }

// ReservationPath is a reservation's private address.
func ReservationPath(token string) string { return "/reservations/" + token }

// BasketPath is the basket's address.
const BasketPath = "/basket"

// StockAlertPath is a stock alert's private address.
func StockAlertPath(token string) string { return "/alerts/" + token }

// Reference is an order's number as people see it. The letter keeps it from reading as a quantity.
func Reference(number int64) string { return "R-" + strconv.FormatInt(number, 10) }

// LabelPath is the address of a tag, author or bookseller: LabelPath("tags", "Ghost stories").
func LabelPath(kind, name string) string {
	return "/" + kind + "/" + url.PathEscape(LabelKey(kind, name))
}

// LabelKey is the last part of LabelPath, not yet escaped. All spellings of a name share it.
func LabelKey(kind, name string) string {
	switch kind {
	case "tags":
		return words.TagKey(name)
	case "authors":
		return words.AuthorKey(name)
	}
	return words.Key(name)
}

// pagePath adds a page's number to an address.
func pagePath(path string, number int) string {
	switch {
	case number == 1:
		return path
	case strings.Contains(path, "?"):
		return path + "&page=" + strconv.Itoa(number)
	}
	return path + "?page=" + strconv.Itoa(number)
}
