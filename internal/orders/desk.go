package orders

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"maps"
	"slices"
	"sync"
	"time"

	"shelftalker/app/book"
	"shelftalker/config"
	"shelftalker/internal/checkout"
	"shelftalker/internal/db"
	"shelftalker/internal/listings"
	"shelftalker/internal/payments"
	"shelftalker/internal/throttle"
	"shelftalker/lang"
)

// undoTime is enough to see a wrong click and press Undo, and too short for a customer to notice.
const undoTime = 8 * time.Second

// ErrFormUsed means that a form has been sent before with other content, as when somebody goes back and edits it.
var ErrFormUsed = errors.New("the form has been used for another request")

// Desk does for the forms what needs more than the database: the shop's settings, and calls to the supplier and the provider. It has no state.
type Desk struct {
	Store *Store
	Cache Cache
	Site  config.Site
	Mail  bool // whether mail is set up
	Rules checkout.Rules

	// These are only for calls to the provider.
	Provider payments.Provider
	Locale   *lang.Locale
	Log      *slog.Logger
}

// Cache is what a Desk needs of the BookCache.
type Cache interface {
	// CheckStock refreshes a book, and reports whether its stock is now recent enough to make a promise on.
	CheckStock(ctx context.Context, isbn book.ISBN) (book.Copy, bool)
	// Show returns copies as a page shows them. asView lets the policy refresh them.
	Show(ctx context.Context, copies []book.Copy, asView bool) []book.Shown
}

// Terms returns the settings that the store needs for a change to a line. One that is zero takes its default.
func (d Desk) Terms() Terms {
	set := d.Site.Reservations
	usual := config.DefaultSite().Reservations
	return Terms{
		HoldFor:  cmp.Or(set.HoldFor, usual.HoldFor).Std(),
		WaitFor:  cmp.Or(set.WaitFor, usual.WaitFor).Std(),
		Zone:     cmp.Or(d.Site.Zone, time.UTC),
		Mail:     d.Mail,
		UndoTime: undoTime,
	}
}

// Place checks the stock of each book and stores a visitor's order. client is their internet address. Sending the same order
// again does nothing. The error may be a *LimitError, ErrFormUsed, ErrCopyGone or ErrPriceChanged.
func (d Desk) Place(ctx context.Context, order NewOrder, client string) error {
	if repeat, err := d.isRepeat(ctx, order); repeat || err != nil {
		return err
	}
	from, err := d.senderOf(ctx, client, order.Email+order.Phone)
	if err != nil {
		return err
	}
	order.network = from.network
	order.Limits, err = d.limits(ctx, from)
	if err != nil {
		return err
	}
	likely, tries := order.Limits, from.triesLimit()
	if order.Form.Payment == checkout.Online {
		order.checkoutLimits, err = d.limitsOfCheckout(ctx, from)
		if err != nil {
			return err
		}
		likely, tries = order.checkoutLimits, checkoutTriesLimit(from.network)
	}
	if err := d.admit(ctx, likely, tries); err != nil {
		return err
	}
	return d.checkAndStore(ctx, order)
}

// PlaceForStaff is Place for an order taken at the counter or by telephone. It has no limits.
func (d Desk) PlaceForStaff(ctx context.Context, order NewOrder) error {
	if repeat, err := d.isRepeat(ctx, order); repeat || err != nil {
		return err
	}
	return d.checkAndStore(ctx, order)
}

// isRepeat reports whether the order's token has been used. The error is ErrFormUsed if that was for other books or another person.
func (d Desk) isRepeat(ctx context.Context, order NewOrder) (bool, error) {
	stored, err := d.Store.OrderByToken(ctx, order.Token)
	if found, err := db.Found(err); !found {
		return false, err
	}
	had := map[string]int{}
	for _, l := range stored.Lines {
		had[cmp.Or(l.Description, string(l.ISBN))] += l.Quantity
		if l.Dedication != "" && l.Dedication != order.Dedications[l.ISBN] {
			return true, ErrFormUsed
		}
	}
	wants := map[string]int{}
	for _, wanted := range order.Books {
		wants[cmp.Or(wanted.Description, string(wanted.ISBN))] += wanted.Quantity
	}
	samePerson := stored.Name == order.Name && stored.Email == order.Email && stored.Phone == order.Phone && stored.Form == order.Form
	if !samePerson || !maps.Equal(had, wants) {
		return true, ErrFormUsed
	}
	return true, nil
}

func (d Desk) checkAndStore(ctx context.Context, order NewOrder) error {
	order.rules = d.Rules
	order.Books = slices.Clone(order.Books)
	if err := d.Store.addNewBooks(ctx, order.ISBNs()); err != nil {
		return err
	}
	// The checks run together, so that they share calls and the visitor waits for max_wait only once.
	var checks sync.WaitGroup
	for i := range order.Books {
		wanted := &order.Books[i]
		if wanted.ISBN == "" {
			continue
		}
		checks.Go(func() {
			if fresh, checked := d.Cache.CheckStock(ctx, wanted.ISBN); checked {
				wanted.StockChecked = true
				wanted.CheckedPrice = fresh.Price
			}
		})
	}
	checks.Wait()
	wait, err := d.Store.Place(ctx, order, d.Terms())
	return d.limitError(ctx, wait, err)
}

// addNewBooks adds the books that the shop has never had, so that they are looked up.
func (s *Store) addNewBooks(ctx context.Context, isbns []book.ISBN) error {
	known, err := s.books.Find(ctx, isbns)
	isbns = slices.DeleteFunc(isbns, func(isbn book.ISBN) bool {
		_, has := known[isbn]
		return has || listings.IsCode(isbn)
	})
	if err != nil || len(isbns) == 0 {
		return err
	}
	return s.db.Write(ctx, func(tx *db.Tx) error { return s.books.Add(tx, isbns) })
}

// AddStockAlert stores a visitor's wish to be told when a book is back, under the same limits as Place.
func (d Desk) AddStockAlert(ctx context.Context, alert StockAlert, client string) error {
	stored, err := d.Store.StockAlertByToken(ctx, alert.Token)
	if err == nil && stored.Email != alert.Email {
		return ErrFormUsed
	}
	if !errors.Is(err, db.ErrNotFound) {
		return err
	}
	from, err := d.senderOf(ctx, client, alert.Email)
	if err != nil {
		return err
	}
	limits, err := d.limits(ctx, from)
	if err != nil {
		return err
	}
	if err := d.admit(ctx, limits, from.triesLimit()); err != nil {
		return err
	}
	wait, err := d.Store.AddStockAlert(ctx, alert, d.Terms(), limits)
	return d.limitError(ctx, wait, err)
}

// Identify gives an ISBN to a line that was asked for in words. It waits a moment for the book's title and price.
func (d Desk) Identify(ctx context.Context, lineID int64, isbn book.ISBN, by string) error {
	if err := d.Store.Identify(ctx, lineID, isbn, by); err != nil {
		return err
	}
	d.Cache.CheckStock(ctx, isbn) // the line gets whatever the answer brings, now or later
	return nil
}

// ClearFlood cancels the untouched lines of some Senders, and gives their requests back to the shop's day.
func (d Desk) ClearFlood(ctx context.Context, networks []string, lastLine int64, by string) (Moved, error) {
	moved, orders, err := d.Store.dismissSenders(ctx, networks, lastLine, by)
	if err != nil {
		return moved, err
	}
	return moved, throttle.Refund(ctx, d.Store.db, orders, d.shopLimit(), d.unusualLimit())
}

// Erase erases all that is stored under a Person's Key, and the counts of the requests that were made for them.
func (d Desk) Erase(ctx context.Context, key string) error {
	from, err := d.senderOf(ctx, "", key)
	if err != nil {
		return err
	}
	for _, limit := range from.recipientLimits() {
		if err := throttle.Reset(ctx, d.Store.db, limit); err != nil {
			return err
		}
	}
	return d.Store.Erase(ctx, key, d.Site.PhoneCountry())
}

// Lapse is a db.Work, for a job that watches db.JobOrders. It ends the lines whose time is up, and queues reminders. Any
// number of servers may run it.
func (d Desk) Lapse(ctx context.Context) (next time.Time, err error) {
	if err := d.Store.SetMissingEnds(ctx, d.Terms()); err != nil {
		return time.Time{}, err
	}
	if err := d.Store.Lapse(ctx, d.Terms()); err != nil {
		return time.Time{}, err
	}
	return d.Store.nextLapse(ctx)
}

// QueueStockAlerts is the work of a job that watches the books' stock.
func (d Desk) QueueStockAlerts(ctx context.Context) error {
	if !d.Mail {
		return nil
	}
	return d.Store.QueueStockAlerts(ctx, d.Terms())
}
