package orders

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"sync"

	"shelftalker/app/book"
	"shelftalker/app/models"
)

// ErrFormUsed means that a form has been sent before with other content, as when somebody goes back and edits it.
var ErrFormUsed = errors.New("the form has been used for another request")

// Place checks the stock of each book and stores a visitor's order. client is their internet address. Sending the same order
// again does nothing. The error may be a *LimitError, ErrFormUsed or models.ErrCopyGone.
func (d Desk) Place(ctx context.Context, order models.NewOrder, client string) error {
	if repeat, err := d.isRepeat(ctx, order); repeat || err != nil {
		return err
	}
	from, err := d.senderOf(ctx, client, order.Email+order.Phone)
	if err != nil {
		return err
	}
	order.Network = from.network
	if order.Limits, err = d.admit(ctx, from); err != nil {
		return err
	}
	return d.checkAndStore(ctx, order)
}

// PlaceForStaff is Place for an order taken at the counter or by telephone. It has no limits.
func (d Desk) PlaceForStaff(ctx context.Context, order models.NewOrder) error {
	if repeat, err := d.isRepeat(ctx, order); repeat || err != nil {
		return err
	}
	return d.checkAndStore(ctx, order)
}

// isRepeat reports whether the order's token has been used. The error is ErrFormUsed if that was for other books or another person.
func (d Desk) isRepeat(ctx context.Context, order models.NewOrder) (bool, error) {
	stored, err := d.Store.OrderByToken(ctx, order.Token)
	if errors.Is(err, models.ErrNotFound) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	had, wants := map[string]int{}, map[string]int{}
	for _, r := range stored {
		had[cmp.Or(r.Description, string(r.ISBN))] += r.Quantity
	}
	for _, wanted := range order.Books {
		wants[cmp.Or(wanted.Description, string(wanted.ISBN))] += wanted.Quantity
	}
	if person := stored.Person(); !maps.Equal(had, wants) || person.Name != order.Name || person.Email != order.Email || person.Phone != order.Phone {
		return true, ErrFormUsed
	}
	return true, nil
}

// Placed reports whether a token has been used.
func (d Desk) Placed(ctx context.Context, token string) (bool, error) {
	_, err := d.Store.ReservationByToken(ctx, token)
	if errors.Is(err, models.ErrNotFound) {
		return false, nil
	}
	return err == nil, err
}

func (d Desk) checkAndStore(ctx context.Context, order models.NewOrder) error {
	order.Books = slices.Clone(order.Books)
	if err := d.addNewBooks(ctx, order.ISBNs()); err != nil {
		return err
	}
	// The checks run together, so that they share calls and the visitor waits for max_wait only once.
	var checks sync.WaitGroup
	for i := range order.Books {
		if wanted := &order.Books[i]; wanted.ISBN != "" {
			checks.Go(func() {
				if fresh, checked := d.Books.CheckStock(ctx, wanted.ISBN); checked {
					wanted.StockChecked, wanted.CheckedPrice = true, fresh.Price
				}
			})
		}
	}
	checks.Wait()
	wait, err := d.Store.PlaceOrder(ctx, order, d.Terms())
	return d.limitError(ctx, wait, err)
}

// addNewBooks adds the books that the shop has never had, so that they are looked up. That does not make them public.
func (d Desk) addNewBooks(ctx context.Context, isbns []book.ISBN) error {
	known, err := d.Store.Books(ctx, isbns)
	isbns = slices.DeleteFunc(isbns, func(isbn book.ISBN) bool { return known[isbn] != nil })
	if err != nil || len(isbns) == 0 {
		return err
	}
	return d.Store.AddBooks(ctx, isbns)
}

// AddStockAlert stores a visitor's wish to be told when a book is back, under the same limits as Place.
func (d Desk) AddStockAlert(ctx context.Context, alert models.StockAlert, client string) error {
	switch stored, err := d.Store.StockAlertByToken(ctx, alert.Token); {
	case err == nil && stored.Email != alert.Email:
		return ErrFormUsed
	case !errors.Is(err, models.ErrNotFound):
		return err
	}
	from, err := d.senderOf(ctx, client, alert.Email)
	if err != nil {
		return err
	}
	limits, err := d.admit(ctx, from)
	if err != nil {
		return err
	}
	wait, err := d.Store.AddStockAlert(ctx, alert, d.Terms(), limits)
	return d.limitError(ctx, wait, err)
}
