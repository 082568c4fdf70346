package models

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/words"
	"shelftalker/internal/contact"
)

// StockAlert is a visitor's wish for one mail when a book is back. It is deleted when that mail has gone, or at EndsAt.
type StockAlert struct {
	ID         int64
	Token      string // random; the secret in the address of the page that cancels it
	ISBN       book.ISBN
	Email      string
	ContactKey string
	SearchKey  string
	EndsAt     time.Time
	Queued     bool // the mail is in the outbox
}

// AddStockAlert stores an alert, unless its token has been used. If one of the limits is used up, it stores nothing and returns
// how long to wait. Asking twice makes two rows and one mail, because a stranger must not be given the first row's token.
func (s *Store) AddStockAlert(ctx context.Context, alert StockAlert, terms OrderTerms, limits []Limit) (wait time.Duration, err error) {
	err = s.write(ctx, func(t *tx) error {
		if again, err := found(t.Take(&StockAlert{}, "token = ?", alert.Token).Error); err != nil || again {
			return err
		}
		if wait, err = t.countAttempt(limits); err != nil || wait > 0 {
			return err
		}
		if err := t.addStockedBooks([]book.ISBN{alert.ISBN}); err != nil {
			return err
		}
		alert.ContactKey, alert.SearchKey = ContactKey(alert.Email), words.Head(words.Fold(strings.Join(contact.Spellings(alert.Email), " ")), 500)
		alert.EndsAt = terms.end(t.now, terms.WaitFor)
		return t.Create(&alert).Error
	})
	return wait, err
}

// StockAlert finds an alert.
func (s *Store) StockAlert(ctx context.Context, id int64) (*StockAlert, error) {
	var alert StockAlert
	return &alert, s.read(ctx).Take(&alert, "id = ?", id).Error
}

// StockAlertByToken finds an alert.
func (s *Store) StockAlertByToken(ctx context.Context, token string) (*StockAlert, error) {
	var alert StockAlert
	return &alert, s.read(ctx).Take(&alert, "token = ?", token).Error
}

// CancelStockAlert deletes an alert, and any other for the same address and book.
func (s *Store) CancelStockAlert(ctx context.Context, alert *StockAlert) error {
	return s.write(ctx, func(t *tx) error { return t.deleteStockAlerts(sameAlert, alert.ISBN, alert.ContactKey) })
}

const sameAlert = "isbn = ? AND contact_key = ?"

func (t *tx) deleteStockAlerts(condition string, values ...any) error {
	ids := t.Model(&StockAlert{}).Select("id").Where(condition, values...)
	if err := t.Delete(&Mail{}, "alert_id IN (?)", ids).Error; err != nil {
		return err
	}
	deleted := t.Where(condition, values...).Delete(&StockAlert{})
	if deleted.RowsAffected == 0 {
		return deleted.Error
	}
	return t.needScrub()
}

// QueueStockAlerts queues a mail for each person whose book can be reserved from the shelf again. It looks at the books as they
// are, so it does not matter how the stock came back.
func (s *Store) QueueStockAlerts(ctx context.Context, terms OrderTerms) error {
	var isbns []book.ISBN
	waiting := s.read(ctx).Model(&StockAlert{}).Select("isbn").Where("queued = FALSE")
	if err := s.read(ctx).Model(&Book{}).Where("isbn IN (?) AND stock = ?", waiting, book.InStock).Pluck("isbn", &isbns).Error; err != nil {
		return err
	}
	books, err := s.PublicBooks(ctx, isbns)
	isbns = slices.DeleteFunc(isbns, func(isbn book.ISBN) bool { return books[isbn] == nil || books[isbn].Copy().Stock != book.InStock })
	for _, isbn := range isbns {
		if err == nil {
			err = s.write(ctx, func(t *tx) error { return t.queueStockAlerts(isbn, terms) })
		}
	}
	return err
}

func (t *tx) queueStockAlerts(isbn book.ISBN, terms OrderTerms) error {
	// A copy that a bookseller's move has just freed is gone again if that is undone.
	moved, err := found(t.Select("id").Where("reservation_id IN (SELECT id FROM reservations WHERE isbn = ?)", isbn).
		Take(&ReservationEvent{}, "step <> '' AND who <> '' AND at > ?", t.now.Add(-terms.UndoTime)).Error)
	if err != nil {
		return err
	}
	due := t.now
	if moved {
		due = due.Add(terms.UndoTime)
	}
	var alerts []StockAlert
	if err := t.Order("queued DESC, id").Find(&alerts, "isbn = ? AND ends_at > ?", isbn, t.now).Error; err != nil {
		return err
	}
	told := map[string]bool{}
	for _, alert := range alerts {
		if !told[alert.ContactKey] && !alert.Queued {
			if err := t.Create(&Mail{AlertID: alert.ID, Kind: MailBackInStock, DueAt: due}).Error; err != nil {
				return err
			}
		}
		told[alert.ContactKey] = true
	}
	return t.Model(&StockAlert{}).Where("isbn = ?", isbn).Update("queued", true).Error
}

// AwaitedBooks is BooksOlderThan for the books that have a stock alert, unless only the till can say that they are back.
func (s *Store) AwaitedBooks(ctx context.Context, age time.Duration, limit int) ([]FetchRequest, error) {
	if s.StockState().InUse {
		return nil, nil
	}
	return s.fetchable(s.read(ctx).Where("isbn IN (SELECT isbn FROM stock_alerts) AND refreshed_at < ?", s.Now().Add(-age)), limit)
}

// finishStockAlert deletes the alert of a mail that has gone. If the book sold out again first, the alert goes on waiting.
func (t *tx) finishStockAlert(mail *Mail, soldOutAgain bool) error {
	var alert StockAlert
	exists, err := found(t.Take(&alert, "id = ?", mail.AlertID).Error)
	if err = cmp.Or(err, t.Delete(mail).Error); err != nil || !exists {
		return err
	}
	if soldOutAgain {
		return t.Model(&StockAlert{}).Where(sameAlert, alert.ISBN, alert.ContactKey).Update("queued", false).Error
	}
	return t.deleteStockAlerts(sameAlert, alert.ISBN, alert.ContactKey)
}
