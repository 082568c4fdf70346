// Package orders forwards to internal/orders, for programs that were written against a release.
//
// Deprecated: this module uses internal/orders.
package orders

import (
	"context"
	"io"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/bookcache"
	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/internal/contact"
	"shelftalker/internal/orders"
	"shelftalker/internal/released"
)

// MaxBooks is the most different books in one order.
const MaxBooks = orders.MaxBooks

// ErrFormUsed means that a form has been sent before with other content.
var ErrFormUsed = orders.ErrFormUsed

type (
	// Item is some copies of a book.
	Item = orders.Item
	// Basket is what a visitor has chosen so far.
	Basket = orders.Basket
	// Quote is what a form tells a visitor of a book before they ask for it.
	Quote = orders.Quote
	// LimitError refuses a request because too many have been made.
	LimitError = orders.LimitError
)

// ParseBasket reads what Basket.String wrote.
func ParseBasket(cookie string) Basket { return orders.ParseBasket(cookie) }

// ParseContact reads one e-mail address or one phone number.
func ParseContact(typed string) (email, phone string) { return contact.Parse(typed) }

// ParseISBN is book.ParseISBN for a field that a scanner may fill.
func ParseISBN(text string) (book.ISBN, error) { return orders.ParseISBN(text) }

// ParseBook reads an ISBN, a description of a book, or both.
func ParseBook(text string) (orders.WantedBook, error) { return orders.ParseBook(text) }

// ParseBooks reads a book, with its quantity, from each line.
func ParseBooks(text string) ([]orders.WantedBook, error) { return orders.ParseBooks(text) }

// ParseSearch reads what staff type or scan at the desk.
func ParseSearch(text string) orders.Search { return orders.ParseSearch(text) }

// WriteCSV writes each ISBN of the lines once, with its total quantity.
func WriteCSV(to io.Writer, lines []released.Reservation) error {
	return orders.WriteCSV(to, released.ToLines(lines))
}

// Desk applies the shop's settings to orders.
type Desk struct {
	Store *models.Store
	Books *bookcache.Cache
	Site  config.Site
	Mail  bool // whether mail is set up
}

func (d Desk) desk() orders.Desk {
	desk := orders.Desk{Cache: d.Books, Site: d.Site, Mail: d.Mail}
	if d.Store != nil { // Terms needs none
		desk.Store = d.Store.OrderStore()
	}
	return desk
}

// Terms returns the settings that the store needs for a change to a reservation.
func (d Desk) Terms() orders.Terms { return d.desk().Terms() }

// Work lapses holds, and queues reminders and back-in-stock mails.
func (d Desk) Work(ctx context.Context) error {
	if _, err := d.desk().Lapse(ctx); err != nil {
		return err
	}
	return d.desk().QueueStockAlerts(ctx)
}

// Place checks the stock of each book and stores a visitor's order.
func (d Desk) Place(ctx context.Context, order released.NewOrder, client string) error {
	return d.desk().Place(ctx, released.ToNewOrder(order), client)
}

// PlaceForStaff is Place for an order taken at the counter or by telephone.
func (d Desk) PlaceForStaff(ctx context.Context, order released.NewOrder) error {
	return d.desk().PlaceForStaff(ctx, released.ToNewOrder(order))
}

// Placed reports whether a token has been used.
func (d Desk) Placed(ctx context.Context, token string) (bool, error) {
	return d.desk().Store.Placed(ctx, token)
}

// AddStockAlert stores a visitor's wish to be told when a book is back.
func (d Desk) AddStockAlert(ctx context.Context, alert orders.StockAlert, client string) error {
	return d.desk().AddStockAlert(ctx, alert, client)
}

// PausedUntil returns when the forms will take requests again, or zero if they take them now.
func (d Desk) PausedUntil(ctx context.Context) (time.Time, error) { return d.desk().PausedUntil(ctx) }

// Quotes describes those of the items that visitors may see.
func (d Desk) Quotes(ctx context.Context, items []Item, asView bool) ([]Quote, error) {
	return d.desk().Quotes(ctx, items, asView)
}
