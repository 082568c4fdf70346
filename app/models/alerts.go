package models

import (
	"cmp"
	"context"
	"slices"
	"time"

	"shelftalker/app/book"
)

// Alert names a warning on the admin's front page that staff can dismiss.
type Alert string

// The alerts.
const (
	AlertPrices  Alert = "prices"  // see OddPrice
	AlertNotices Alert = "notices" // see BrokenNotices
)

// key is the alert's name in shared_values.
func (a Alert) key() string { return "alert_" + string(a) }

// DismissAlert removes an alert. It comes back if its cause happens again.
func (s *Store) DismissAlert(ctx context.Context, alert Alert) error {
	if alert != AlertPrices && alert != AlertNotices {
		return ErrNotFound
	}
	return s.write(ctx, func(t *tx) error { return t.deleteShared(alert.key()) })
}

// OddPrice is a price change that looks like a mistake by the supplier. Pages still show the new price.
type OddPrice struct {
	ISBN  book.ISBN  `json:"isbn"`
	From  book.Money `json:"from"` // the last price that was not odd
	To    book.Money `json:"to"`
	At    time.Time  `json:"at"`
	Title string     `json:"-"`
}

const (
	oddPriceFactor = 10
	// maxOddPrices is how many of the newest are kept. A supplier that changes its currency makes every price odd.
	maxOddPrices = 50
)

// isOdd reports whether the currency changed, or the price rose or fell by oddPriceFactor or more. A fall to 0 is
// odd.
func isOdd(from, to book.Money) bool {
	return from.Known() && (from.Currency != to.Currency || max(from.Minor, to.Minor)/oddPriceFactor >= min(from.Minor, to.Minor))
}

// checkPrice adds a book to the list of odd prices if its new price is odd. It removes the book once its price is
// close to the earlier one again.
func (t *tx) checkPrice(isbn book.ISBN, from, to book.Money) error {
	if from == to || !to.Known() {
		return nil
	}
	var odd []OddPrice
	if err := readShared(t.DB, AlertPrices.key(), &odd); err != nil {
		return err
	}
	at := slices.IndexFunc(odd, func(p OddPrice) bool { return p.ISBN == isbn })
	if at >= 0 {
		from, odd = odd[at].From, slices.Delete(odd, at, at+1)
	}
	if isOdd(from, to) {
		odd = slices.Insert(odd, 0, OddPrice{ISBN: isbn, From: from, To: to, At: t.now})
	} else if at < 0 {
		return nil
	}
	return t.writeShared(AlertPrices.key(), odd[:min(len(odd), maxOddPrices)])
}

// oddPrices lists the odd prices, newest first, with their books' titles.
func (s *Store) oddPrices(ctx context.Context) ([]OddPrice, error) {
	var odd []OddPrice
	if err := readShared(s.read(ctx), AlertPrices.key(), &odd); err != nil {
		return nil, err
	}
	isbns := make([]book.ISBN, len(odd))
	for i := range odd {
		isbns[i] = odd[i].ISBN
	}
	books, err := s.Books(ctx, isbns)
	for i := range odd {
		odd[i].Title = cmp.Or(books[odd[i].ISBN], &Book{ISBN: odd[i].ISBN}).Copy().Name()
	}
	return odd, err
}

// BrokenNotices records that the supplier sends error reports in place of change notices.
type BrokenNotices struct {
	Reason string    `json:"reason"`
	At     time.Time `json:"at"`
}

// ReportBrokenNotices raises AlertNotices. The next valid notice about one of the shop's books clears it.
func (s *Store) ReportBrokenNotices(ctx context.Context, reason string) error {
	return s.write(ctx, func(t *tx) error { return t.writeShared(AlertNotices.key(), BrokenNotices{reason, t.now}) })
}
