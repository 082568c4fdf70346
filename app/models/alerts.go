package models

import (
	"cmp"
	"context"
	"slices"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/db"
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
	return s.write(ctx, func(t *tx) error { return t.DeleteShared(alert.key()) })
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

// isOdd reports whether the currency changed, or the price rose or fell by oddPriceFactor or more. A fall to 0, or
// to no price, is odd.
func isOdd(from, to book.Money) bool {
	return from.Known() && (from.Currency != to.Currency || max(from.Minor, to.Minor)/oddPriceFactor >= min(from.Minor, to.Minor))
}

// checkPrice adds a book to the list of odd prices if its new price is odd. It removes the book once its price is
// close to the earlier one again.
func (t *tx) checkPrice(isbn book.ISBN, before, after book.Offer) error {
	from, to := before.WithoutZeroPrice().Price, after.Price
	// Many suppliers give no price for what they cannot deliver, so only a book in stock is odd without one.
	if from == to || !to.Known() && after.Stock != book.InStock {
		return nil
	}
	var odd []OddPrice
	if err := db.ReadShared(t.DB, AlertPrices.key(), &odd); err != nil {
		return err
	}
	at := slices.IndexFunc(odd, func(p OddPrice) bool { return p.ISBN == isbn })
	if at >= 0 {
		from = odd[at].From
		odd = slices.Delete(odd, at, at+1)
	} else if !from.Known() {
		var err error
		from, err = t.lastKnownPrice(isbn)
		if err != nil || !to.Known() {
			return err
		}
	}
	if isOdd(from, to) {
		odd = slices.Insert(odd, 0, OddPrice{ISBN: isbn, From: from, To: to, At: t.Now})
	} else if at < 0 {
		return nil
	}
	return t.WriteShared(AlertPrices.key(), odd[:min(len(odd), maxOddPrices)])
}

// lastKnownPrice looks through a book's history for the latest price. It returns the zero Money if there is none.
func (t *tx) lastKnownPrice(isbn book.ISBN) (book.Money, error) {
	var history []Observation
	err := t.Select("offer").Order("id DESC").Find(&history, "isbn = ?", isbn).Error
	for _, o := range history {
		if o.Offer.Price.Minor > 0 {
			return o.Offer.Price, err
		}
	}
	return book.Money{}, err
}

// oddPrices lists the odd prices, newest first, with their books' titles.
func (s *Store) oddPrices(ctx context.Context) ([]OddPrice, error) {
	var odd []OddPrice
	if err := db.ReadShared(s.read(ctx), AlertPrices.key(), &odd); err != nil {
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
	return s.write(ctx, func(t *tx) error { return t.WriteShared(AlertNotices.key(), BrokenNotices{reason, t.Now}) })
}
