package admin

import (
	"github.com/a-h/templ"

	"shelftalker/app/book"
	"shelftalker/app/bookcache"
	"shelftalker/app/models"
	"shelftalker/internal/orders"
	"shelftalker/internal/outbox"
	"shelftalker/internal/released"
)

// These views take orders and mails in the shapes that were released.

// MissingTab is the desk's tab of the lines whose copies the count no longer includes.
//
// Deprecated: this module uses internal/orders.
const MissingTab = orders.TabMissing

// LastMove is what the click that led to a Desk's page did.
//
// Deprecated: use OrderDesk.
type LastMove struct {
	Moved       []released.MovedLine
	Skipped     []released.Reservation
	MoreSkipped int
}

// DeskList is a page of a Desk's list.
//
// Deprecated: use OrderDesk.
type DeskList struct {
	models.Page[released.Reservation]
	Tab     string
	Query   string
	Scanned book.ISBN
	Counts  released.Counts
}

// Desk is what the pages about reservations need to know.
//
// Deprecated: use OrderDesk.
type Desk struct {
	Page
	LastMove
	Mail bool
	Back string
}

func (d Desk) converted() OrderDesk {
	last := orders.LastMove{Skipped: released.ToLines(d.Skipped), MoreSkipped: d.MoreSkipped}
	for _, moved := range d.Moved {
		last.Moved = append(last.Moved, orders.MovedLine{Line: *released.ToLine(moved.Reservation), Event: moved.Event})
	}
	return OrderDesk{Page: d.Page, LastMove: last, Mail: d.Mail, Back: d.Back}
}

func convertedPage(page models.Page[released.Reservation]) orders.Page {
	return orders.Page{Items: released.ToLines(page.Items), Number: page.Number, More: page.More}
}

// List is the desk's main page.
func (d Desk) List(list DeskList) templ.Component {
	counts := orders.Counts{New: list.Counts.New, Ordered: list.Counts.Ordered, Ready: list.Counts.Ready, Missing: list.Counts.Missing}
	return d.converted().List(orders.List{Page: convertedPage(list.Page), Tab: list.Tab, Query: list.Query, Scanned: list.Scanned, Counts: counts})
}

// Order is an order's page.
func (d Desk) Order(order released.Order, history map[int64][]orders.Event, refused LineForm) templ.Component {
	return d.converted().Order(released.ToOrder(order), history, refused)
}

// PickList is the list to walk the shelves with.
func (d Desk) PickList(pick, putBack models.Page[released.Reservation]) templ.Component {
	return d.converted().PickList(convertedPage(pick), convertedPage(putBack))
}

// ToOrder lists what the shop has yet to order.
func (d Desk) ToOrder(lines models.Page[released.Reservation]) templ.Component {
	return d.converted().ToOrder(convertedPage(lines))
}

// Slips is a slip for each order's parcel.
func (d Desk) Slips(all []released.Order) templ.Component {
	parcels := make([]*orders.Order, len(all))
	for i, order := range all {
		parcels[i] = released.ToOrder(order)
	}
	return d.converted().Slips(parcels)
}

// Reservations lists the reservations of one status.
//
// Deprecated: use OrderDesk.
func (p Page) Reservations(status orders.Status, page models.Page[released.Reservation], mail bool) templ.Component {
	return Desk{Page: p, Mail: mail}.List(DeskList{Page: page, Tab: string(status)})
}

// Staff lists the accounts, with a form for a new one.
//
// Deprecated: use Accounts.
func (p Page) Staff(users []models.User, typed models.User, errs models.Problems) templ.Component {
	return p.Accounts(users, nil, typed, errs)
}

// Colleague changes or removes an account.
//
// Deprecated: use Account.
func (p Page) Colleague(user *models.User, errs models.Problems) templ.Component {
	return p.Account(user, errs, outbox.Message{})
}

// ColleagueWithMail is Colleague, with the mail of a link if that has failed.
//
// Deprecated: use Account.
func (p Page) ColleagueWithMail(user *models.User, errs models.Problems, failed released.Mail) templ.Component {
	return p.Account(user, errs, released.ToMessage(failed))
}

// Book shows one book.
//
// Deprecated: it shows no other edition.
func (p Page) Book(b *models.Book, form BookForm, posts models.Page[*models.Post], history []models.Observation, forecast bookcache.BookForecast) templ.Component {
	return p.Internal().Book(b, form, posts, history, forecast, orders.Doubt{}, nil)
}
