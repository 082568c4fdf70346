package models

import (
	"context"
	"slices"
	"time"

	"shelftalker/app/book"
)

// Reservation is a visitor's request to have a book put aside.
type Reservation struct {
	ID           int64
	Token        string // random; the secret in the status page's URL, and the key that stops a resent form from reserving twice
	ISBN         book.ISBN
	Title        string
	Kind         ReservationKind
	Status       ReservationStatus
	Name         string
	Email        string
	Phone        string
	SeenPrice    book.Money `gorm:"serializer:json"` // on the form
	CheckedPrice book.Money `gorm:"serializer:json"` // the supplier's answer when the form was sent
	CreatedAt    time.Time  `gorm:"autoCreateTime:false"`
	ClosedAt     *time.Time
	Erased       bool

	FailedMail Mail `gorm:"-"` // set by Reservations: the mail to the visitor, if it has failed
}

// ReservationKind is what the stock check found.
type ReservationKind string

// The kinds.
const (
	FromShelf ReservationKind = "shelf"
	ToOrder   ReservationKind = "order"
	ToConfirm ReservationKind = "confirm" // stock was not known
)

// ReservationStatus is how far staff have got with a reservation.
type ReservationStatus string

// The statuses.
const (
	ReservationNew       ReservationStatus = "new"
	ReservationReady     ReservationStatus = "ready"
	ReservationCollected ReservationStatus = "collected"
	ReservationCancelled ReservationStatus = "cancelled"
)

// Next lists the statuses that may follow.
func (s ReservationStatus) Next() []ReservationStatus {
	switch s {
	case ReservationNew:
		return []ReservationStatus{ReservationReady, ReservationCollected, ReservationCancelled}
	case ReservationReady:
		return []ReservationStatus{ReservationCollected, ReservationCancelled}
	}
	return []ReservationStatus{ReservationNew} // reopening undoes a mistake
}

// Open reports whether the reservation is neither collected nor cancelled.
func (s ReservationStatus) Open() bool { return s == ReservationNew || s == ReservationReady }

// Reserve stores a reservation, unless one with its token exists. If mail is true, it queues a mail to the shop.
func (s *Store) Reserve(ctx context.Context, r Reservation, mail bool) error {
	return s.write(ctx, func(t *tx) error {
		if again, err := found(t.Take(&Reservation{}, "token = ?", r.Token).Error); err != nil || again {
			return err
		}
		if err := t.addStockedBooks([]book.ISBN{r.ISBN}); err != nil { // so that the book outlasts an undone import
			return err
		}
		r.Status, r.CreatedAt = ReservationNew, t.now
		if err := t.Create(&r).Error; err != nil || !mail {
			return err
		}
		return t.queueMail(r.ID, MailToShop)
	})
}

// errAlready refuses a change that the reservation's present status does not allow.
func errAlready(status ReservationStatus) Refusal {
	return Refusal("That reservation is already " + string(status) + ".")
}

// MoveReservation changes a reservation's status. If mail is true and the book is now ready, it queues a mail to the
// visitor.
func (s *Store) MoveReservation(ctx context.Context, id int64, to ReservationStatus, mail bool) error {
	return s.write(ctx, func(t *tx) error {
		var r Reservation
		if err := t.Take(&r, "id = ?", id).Error; err != nil || r.Status == to {
			return err
		}
		if r.Erased || !slices.Contains(r.Status.Next(), to) {
			return errAlready(r.Status)
		}
		if r.Status, r.ClosedAt = to, nil; !to.Open() {
			r.ClosedAt = &t.now
		}
		// Delete any unsent "ready" mail, which would now be wrong or a duplicate, and any mail that was given up.
		err := firstError(
			t.Select("status", "closed_at").Updates(&r),
			t.Delete(&Mail{}, "reservation_id = ? AND (kind = ? OR due_at = ?)", r.ID, MailToVisitor, never()),
		)
		if err != nil || !mail || to != ReservationReady || r.Email == "" {
			return err
		}
		return t.queueMail(r.ID, MailToVisitor)
	})
}

// Reservation finds a reservation.
func (s *Store) Reservation(ctx context.Context, id int64) (*Reservation, error) {
	var r Reservation
	return &r, s.read(ctx).Take(&r, "id = ?", id).Error
}

// ReservationByToken finds a reservation.
func (s *Store) ReservationByToken(ctx context.Context, token string) (*Reservation, error) {
	var r Reservation
	return &r, s.read(ctx).Take(&r, "token = ?", token).Error
}

// Reservations lists the reservations with a status: open ones oldest first, closed ones newest first.
func (s *Store) Reservations(ctx context.Context, status ReservationStatus, number, size int) (Page[Reservation], error) {
	order := "id DESC"
	if status.Open() {
		order = "id"
	}
	page, err := paginate[Reservation](s.read(ctx).Where("status = ?", status).Order(order), number, size)
	if err != nil {
		return page, err
	}
	return page, s.loadFailedMail(ctx, page.Items)
}
