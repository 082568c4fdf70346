package orders

import (
	"context"
	"strings"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/words"
	"shelftalker/internal/contact"
	"shelftalker/internal/db"
	"shelftalker/internal/outbox"
	"shelftalker/internal/throttle"
)

const (
	alertsTable = "stock_alerts"
	sameAlert   = "isbn = ? AND contact_key = ?"
)

// MailBackInStock tells somebody who asked that a book is back.
var MailBackInStock = outbox.Kind{Name: "back", About: alertsTable, Priority: outbox.Bulk, Ended: endStockAlert}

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
func (s *Store) AddStockAlert(ctx context.Context, alert StockAlert, terms Terms, limits []throttle.Limit) (wait time.Duration, err error) {
	err = s.db.Write(ctx, func(tx *db.Tx) error {
		if again, err := db.Found(tx.Take(&StockAlert{}, "token = ?", alert.Token).Error); err != nil || again {
			return err
		}
		wait, err = throttle.CountIn(tx, limits...)
		if err != nil || wait > 0 {
			return err
		}
		if err := s.books.Keep(tx, []book.ISBN{alert.ISBN}); err != nil {
			return err
		}
		alert.ContactKey = ContactKey(alert.Email)
		alert.SearchKey = words.Head(words.Fold(strings.Join(contact.Spellings(alert.Email), " ")), 500)
		alert.EndsAt = terms.end(tx.Now, terms.WaitFor)
		if err := tx.DeleteTombstone(alert.Token); err != nil { // the same form may be sent again after a cancellation
			return err
		}
		tx.Announce(db.JobAlerts)
		return tx.Create(&alert).Error
	})
	return wait, err
}

// StockAlert finds an alert.
func (s *Store) StockAlert(ctx context.Context, id int64) (*StockAlert, error) {
	var alert StockAlert
	return &alert, s.db.Read(ctx).Take(&alert, "id = ?", id).Error
}

// StockAlertByToken finds an alert.
func (s *Store) StockAlertByToken(ctx context.Context, token string) (*StockAlert, error) {
	var alert StockAlert
	return &alert, s.db.Read(ctx).Take(&alert, "token = ?", token).Error
}

// CancelStockAlert deletes an alert, and any other for the same address and book.
func (s *Store) CancelStockAlert(ctx context.Context, alert *StockAlert) error {
	return s.db.Write(ctx, func(tx *db.Tx) error { return alert.deleteForGood(tx) })
}

// PruneStockAlerts deletes the alerts whose time is up.
func PruneStockAlerts(tx *db.Tx) error { return deleteStockAlerts(tx, "ends_at <= ?", tx.Now) }

// deleteForGood deletes the alert and any other for the same address and book, and keeps a restore from bringing them back.
func (a *StockAlert) deleteForGood(tx *db.Tx) error {
	if err := tx.AddTombstonesWhere(alertsTable, sameAlert, a.ISBN, a.ContactKey); err != nil {
		return err
	}
	return deleteStockAlerts(tx, sameAlert, a.ISBN, a.ContactKey)
}

func deleteStockAlerts(tx *db.Tx, condition string, values ...any) error {
	ids := tx.Model(&StockAlert{}).Select("id").Where(condition, values...)
	if err := outbox.DeleteAbout(tx, alertsTable, ids); err != nil {
		return err
	}
	deleted := tx.Where(condition, values...).Delete(&StockAlert{})
	if deleted.RowsAffected == 0 {
		return deleted.Error
	}
	return tx.NeedScrub()
}

// QueueStockAlerts queues a mail for each person whose book can be reserved from the shelf again. It looks at the books as they
// are, so it does not matter how the stock came back.
func (s *Store) QueueStockAlerts(ctx context.Context, terms Terms) error {
	back, err := s.books.InStock(ctx, s.db.Read(ctx).Model(&StockAlert{}).Select("isbn").Where("queued = FALSE"))
	if err != nil {
		return err
	}
	for _, isbn := range back {
		if err := s.write(ctx, terms, func(t *txn) error { return t.queueStockAlerts(isbn) }); err != nil {
			return err
		}
	}
	return nil
}

func (t *txn) queueStockAlerts(isbn book.ISBN) error {
	// A copy that a bookseller's move has just freed is gone again if that is undone.
	ofBook := t.Select("id").Where("reservation_id IN (SELECT id FROM reservations WHERE isbn = ?)", isbn)
	justMoved, err := db.Found(ofBook.Take(&Event{}, "step <> '' AND who <> '' AND at > ?", t.Now.Add(-t.terms.UndoTime)).Error)
	if err != nil {
		return err
	}
	due := t.Now
	if justMoved {
		due = due.Add(t.terms.UndoTime)
	}
	var alerts []StockAlert
	if err := t.Order("queued DESC, id").Find(&alerts, "isbn = ? AND ends_at > ?", isbn, t.Now).Error; err != nil {
		return err
	}
	told := map[string]bool{}
	for _, alert := range alerts {
		if !told[alert.ContactKey] && !alert.Queued {
			if err := outbox.Add(t.Tx, MailBackInStock, outbox.Message{AboutID: alert.ID, DueAt: due}); err != nil {
				return err
			}
		}
		told[alert.ContactKey] = true
	}
	return t.Model(&StockAlert{}).Where("isbn = ?", isbn).Update("queued", true).Error
}

// endStockAlert deletes the alert of a mail that has gone, or never can. If the book sold out again first, the alert goes on waiting.
func endStockAlert(tx *db.Tx, mail outbox.Batch, outcome outbox.Outcome) error {
	var alert StockAlert
	if exists, err := db.Found(tx.Take(&alert, "id = ?", mail.AboutID).Error); !exists {
		return err
	}
	if outcome == outbox.Outdated {
		tx.Announce(db.JobAlerts)
		return tx.Model(&StockAlert{}).Where(sameAlert, alert.ISBN, alert.ContactKey).Update("queued", false).Error
	}
	return alert.deleteForGood(tx)
}
