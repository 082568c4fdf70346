package models

import (
	"cmp"
	"context"
	"slices"

	"gorm.io/gorm"
)

// A backup takes the shop back in time, but not its customers: they have had mails and references since. What is known of that, from the
// content that is being replaced, is carried over. If there was none, as on a new machine, the worst is assumed.

const (
	// firstReferenceKey names, in shared_values, the lowest id that the next order may have.
	firstReferenceKey = "first_reference"
	// referenceMargin is the fewest references that are left unused after a restore, for the orders that it may have lost.
	referenceMargin = 1000

	// mailInDoubt is the LastError of a restored mail that may have gone already. It is the id of a message.
	mailInDoubt = "mail_error.restored"
)

// ReplaceAll runs replace, such as the restore of a backup, in a write transaction. It then sees to it that no mail is sent and no
// reference is given a second time, and tells every server to drop its caches.
func (s *Store) ReplaceAll(ctx context.Context, replace func(*gorm.DB) error) error {
	return s.write(ctx, func(t *tx) error {
		t.announce(TopicEverything)
		before, err := t.readOrders()
		if err != nil {
			return err
		}
		if err := replace(t.DB); err != nil {
			return err
		}
		after, err := t.readOrders()
		if err != nil {
			return err
		}
		if err := t.writeShared(firstReferenceKey, max(before.nextReference, after.nextReference+t.marginFor(before, after))); err != nil {
			return err
		}
		if before.knows(after) {
			return t.carryOver(before, after)
		}
		return t.assumeSent()
	})
}

// storedOrders is what a restore compares. The lines have only the columns that it needs.
type storedOrders struct {
	lines         map[string]Reservation // by token
	alerts        []string               // tokens
	mails         []Mail
	signingKey    string
	nextReference int64
}

func (t *tx) readOrders() (o storedOrders, err error) {
	var lines []Reservation
	err = firstError(
		t.Select("id", "token", "kind", "status", "told", "ready_mailed", "remind_at", "created_at", "erased").Find(&lines),
		t.Model(&StockAlert{}).Pluck("token", &o.alerts), t.Find(&o.mails),
	)
	err = cmp.Or(err, readShared(t.DB, firstReferenceKey, &o.nextReference), readShared(t.DB, "signing_key", &o.signingKey))
	o.lines = make(map[string]Reservation, len(lines))
	for _, r := range lines {
		o.lines[r.Token] = r
		o.nextReference = max(o.nextReference, r.ID+1)
	}
	return o, err
}

// knows reports whether o is the same shop as restored, at another time.
func (o storedOrders) knows(restored storedOrders) bool {
	return o.signingKey != "" && o.signingKey == restored.signingKey
}

// marginFor returns how many references to leave unused: none if the later ones are known, and otherwise more than a quarter's worth.
func (t *tx) marginFor(before, after storedOrders) int64 {
	if before.knows(after) {
		return 0
	}
	margin := int64(referenceMargin)
	for _, r := range after.lines {
		if r.CreatedAt.After(t.now.AddDate(0, -3, 0)) {
			margin++
		}
	}
	return margin
}

// NextReference returns the number that the next order will have, right after a restore.
func (s *Store) NextReference(ctx context.Context) (next int64, err error) {
	err = readShared(s.read(ctx), firstReferenceKey, &next)
	return next, err
}

// SkipReferencesPast leaves unused a reference that was given elsewhere, and those that may have followed it.
func (s *Store) SkipReferencesPast(ctx context.Context, reference int64) error {
	return s.write(ctx, func(t *tx) error { return t.writeShared(firstReferenceKey, reference+referenceMargin) })
}

// takeReference returns the id that a new order must have, or 0 for the next in the table.
func (t *tx) takeReference() (id int64, err error) {
	if err := readShared(t.DB, firstReferenceKey, &id); err != nil || id == 0 {
		return 0, err
	}
	var last int64
	if err := t.Model(&Reservation{}).Select("COALESCE(MAX(id), 0)").Scan(&last).Error; err != nil {
		return 0, err
	}
	return max(id, last+1), t.deleteShared(firstReferenceKey)
}

func (t *tx) carryOver(before, after storedOrders) error {
	for _, mail := range after.mails {
		unsent := func(m Mail) bool {
			return m.ID == mail.ID && m.Kind == mail.Kind && m.ReservationID == mail.ReservationID
		}
		if !slices.ContainsFunc(before.mails, unsent) {
			if err := t.Delete(&mail).Error; err != nil {
				return err
			}
		}
	}
	for _, token := range after.alerts {
		if !slices.Contains(before.alerts, token) { // it has been answered, cancelled or erased
			if err := t.deleteStockAlerts("token = ?", token); err != nil {
				return err
			}
		}
	}
	for token, r := range after.lines {
		if later, known := before.lines[token]; known && !r.Erased {
			if err := t.carryNews(r, later); err != nil {
				return err
			}
		}
	}
	return nil
}

// carryNews gives a restored line what its visitor has been told since. Staff are asked to tell them if that is not true again.
func (t *tx) carryNews(r, later Reservation) error {
	told := later.lastNews()
	if told == r.lastNews() && (later.RemindAt != nil || r.RemindAt == nil) {
		return nil
	}
	changes := map[string]any{"told": told, "must_tell": later.Status != ReservationCollected && told.misleads(r.news()), "ready_mailed": later.ReadyMailed}
	if later.RemindAt == nil {
		changes["remind_at"] = nil
	}
	return t.Model(&r).Updates(changes).Error
}

// assumeSent gives up the mails that were waiting, and those that have fallen due since, so that staff see them and none goes twice.
func (t *tx) assumeSent() error {
	if err := t.deleteStockAlerts("queued = TRUE"); err != nil {
		return err
	}
	return firstError(
		t.Model(&Mail{}).Where("due_at <> ?", never()).Updates(map[string]any{"due_at": never(), "last_error": mailInDoubt}),
		t.Model(&Reservation{}).Where("remind_at <= ?", t.now).Update("remind_at", nil),
		t.Model(&Reservation{}).Where("status IN ? AND ends_at <= ?", openStatuses(), t.now).Update("told", newsCancelled),
	)
}
