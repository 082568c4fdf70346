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

// Limits on a reservation. Those on text are in characters.
const (
	MaxQuantity           = 99
	MaxVisitorName        = 100
	MaxRequestDescription = 500
	MaxReservationNote    = 1000
)

// Reservation is one line of an Order: some copies of one book, for one person. Each line moves, ends and is erased by
// itself, and so has the person's name and contact too.
type Reservation struct {
	ID      int64
	OrderID int64 // the ID of the order's first line; see Number
	// Token is random. The first line's is the secret in the status page's URL, and stops a resent form from ordering twice.
	Token        string
	ISBN         book.ISBN // "" for a book that was asked for in words, until staff identify it
	Title        string
	Description  string // those words. The visitor typed them, so they must never go into a mail
	Quantity     int
	Kind         ReservationKind
	Status       ReservationStatus
	Hold         Hold
	Name         string
	Email        string
	Phone        string
	Note         string     // for staff only
	SeenPrice    book.Money `gorm:"serializer:json"` // on the form
	CheckedPrice book.Money `gorm:"serializer:json"` // the supplier's answer when the form was sent
	CreatedAt    time.Time  `gorm:"autoCreateTime:false"`
	EndsAt       *time.Time // when an open line lapses
	RemindAt     *time.Time // nil once the reminder is queued
	ClosedAt     *time.Time
	Lapsed       bool // it was cancelled because EndsAt had passed
	ReadyMailed  bool // the visitor's latest news of it is a "ready" mail, so that another would be a repeat
	Erased       bool
	TitleVetted  bool // staff chose the book or gave its title, so mails may name it

	// Network stands for the internet connection from which a visitor ordered; "" for an order that staff entered. See flood.go.
	Network string
	// Told is what the visitor last heard of the line. MustTell means that it has become false: see reservation_news.go.
	Told     news
	MustTell bool

	// Derived in updateKeys.
	ContactKey string
	SearchKey  string

	// Set in lists and in an Order, from other tables.
	Authors    string `gorm:"-"`
	Section    string `gorm:"-"`
	FreeCopies int    `gorm:"-"` // how many the book's page offers; 0 if they are not counted
	FailedMail Mail   `gorm:"-"` // the latest mail to the visitor that has failed
}

// ReservationKind is what the shop has promised.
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
	ReservationOrdered   ReservationStatus = "ordered"
	ReservationReady     ReservationStatus = "ready"
	ReservationCollected ReservationStatus = "collected"
	ReservationCancelled ReservationStatus = "cancelled"
)

func openStatuses() []ReservationStatus {
	return []ReservationStatus{ReservationNew, ReservationOrdered, ReservationReady}
}

// Next lists the statuses that may follow.
func (s ReservationStatus) Next() []ReservationStatus {
	switch s {
	case ReservationNew:
		return []ReservationStatus{ReservationReady, ReservationCollected, ReservationCancelled, ReservationOrdered}
	case ReservationOrdered:
		return []ReservationStatus{ReservationReady, ReservationCollected, ReservationCancelled}
	case ReservationReady:
		return []ReservationStatus{ReservationCollected, ReservationCancelled}
	}
	return []ReservationStatus{ReservationNew}
}

// Open reports whether the reservation is neither collected nor cancelled.
func (s ReservationStatus) Open() bool { return slices.Contains(openStatuses(), s) }

// Number is the number of the line's order. A row that release 1 stored is an order by itself, and may have no OrderID yet.
func (r *Reservation) Number() int64 { return cmp.Or(r.OrderID, r.ID) }

// OnHold reports whether the copies are in the shop for the visitor, so that EndsAt is the end of a hold.
func (r *Reservation) OnHold() bool {
	return r.Status == ReservationReady || r.Status == ReservationNew && r.Kind == FromShelf
}

// InShop reports whether the shop is known to have the line's copies, so that they can be handed over.
func (r *Reservation) InShop() bool {
	return r.OnHold() || r.Status == ReservationOrdered && r.Hold == HoldCounted
}

// OrderedIn reports whether the shop has ordered the copies from its wholesaler, whether or not they have come.
func (r *Reservation) OrderedIn() bool {
	return r.Kind == ToOrder && (r.Status == ReservationOrdered || r.Status == ReservationReady)
}

// Price is the latest price of one copy that the visitor was told.
func (r *Reservation) Price() book.Money { return cmp.Or(r.CheckedPrice, r.SeenPrice) }

func (r *Reservation) updateKeys() {
	r.ContactKey = ContactKey(cmp.Or(r.Email, r.Phone))
	person := words.Fold(strings.Join([]string{r.Name, words.Spellings(r.Name), strings.Join(contact.Spellings(r.Email), " "), words.Digits(r.Phone)}, " "))
	r.SearchKey = words.Head(person, 399) + searchKeyDivider + words.Head(words.Fold(r.Title+" "+r.Description), 100)
}

// searchKeyDivider stands between the person and the book in a SearchKey. words.Fold removes it from any text.
const searchKeyDivider = "|"

// ContactKey is what a contact's records are looked up by: an e-mail address in lower case, or the last nine digits of a phone
// number. Two people's numbers may have the same key, so it never says by itself whose a record is.
func ContactKey(emailOrPhone string) string {
	if strings.Contains(emailOrPhone, "@") {
		return words.Head(strings.ToLower(contact.ASCII(emailOrPhone)), 254)
	}
	digits := words.Digits(contact.Dial(emailOrPhone))
	return strings.TrimLeft(digits[max(0, len(digits)-9):], "0")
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

func (t *tx) saveReservation(r *Reservation) error {
	return t.Select("*").Omit("id", "token").Updates(r).Error
}
