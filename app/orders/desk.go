// Package orders takes visitors' and booksellers' orders. It checks the stock, keeps the forms within their limits, and reads
// what people type. The transactions that make the promises are in package models.
//
// Start at Desk.Place, in place.go.
package orders

import (
	"cmp"
	"context"
	"time"

	"shelftalker/app/bookcache"
	"shelftalker/app/models"
	"shelftalker/config"
)

// MaxBooks is the most different books in one order.
const MaxBooks = 50

// undoTime is enough to see a wrong click and press Undo, and too short for a customer to notice.
const undoTime = 8 * time.Second

// Desk applies the shop's settings to orders. It has no state of its own.
type Desk struct {
	Store *models.Store
	Books *bookcache.Cache
	Site  config.Site
	Mail  bool // whether mail is set up
}

// Terms returns the settings that the store needs for a change to a reservation. One that is zero takes its default.
func (d Desk) Terms() models.OrderTerms {
	set, usual := d.Site.Reservations, config.DefaultSite().Reservations
	return models.OrderTerms{
		HoldFor: cmp.Or(set.HoldFor, usual.HoldFor).Std(), WaitFor: cmp.Or(set.WaitFor, usual.WaitFor).Std(),
		Zone: cmp.Or(d.Site.Zone, time.UTC), Mail: d.Mail, UndoTime: undoTime,
	}
}

// Work does what falls due with time: it lapses holds, and queues reminders and back-in-stock mails. Any number of servers may run it.
func (d Desk) Work(ctx context.Context) error {
	if err := d.Store.CompleteReservations(ctx, d.Terms()); err != nil {
		return err
	}
	if err := d.Store.LapseReservations(ctx, d.Terms()); err != nil || !d.Mail {
		return err
	}
	return d.Store.QueueStockAlerts(ctx, d.Terms())
}
