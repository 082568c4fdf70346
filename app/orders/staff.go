package orders

import (
	"context"

	"shelftalker/app/book"
	"shelftalker/app/models"
)

// Identify gives an ISBN to a line that was asked for in words. It waits a moment for the book's title and price.
func (d Desk) Identify(ctx context.Context, lineID int64, isbn book.ISBN, by string) error {
	if err := d.Store.IdentifyReservation(ctx, lineID, isbn, by); err != nil {
		return err
	}
	d.Books.CheckStock(ctx, isbn) // the line gets whatever the answer brings, now or later
	return nil
}

// ClearFlood is Store.DismissSenders, and gives the dismissed requests back to the shop's day.
func (d Desk) ClearFlood(ctx context.Context, networks []string, lastLine int64, by string) (models.Moved, error) {
	moved, orders, err := d.Store.DismissSenders(ctx, networks, lastLine, by)
	if err != nil {
		return moved, err
	}
	return moved, d.Store.RefundAttempts(ctx, orders, d.shopLimit(), d.unusualLimit())
}

// Erase erases all that is stored under a models.Person's Key, and the counts of the requests that were made for them.
func (d Desk) Erase(ctx context.Context, key string) error {
	from, err := d.senderOf(ctx, "", key)
	if err != nil {
		return err
	}
	for _, limit := range from.recipientLimits() {
		if err := d.Store.ResetAttempts(ctx, limit); err != nil {
			return err
		}
	}
	return d.Store.Erase(ctx, key, d.Site.PhoneCountry())
}
