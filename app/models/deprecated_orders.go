package models

import (
	"cmp"
	"context"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/orders"
	"shelftalker/internal/outbox"
	"shelftalker/internal/released"
)

// These names have moved to internal/orders and internal/outbox. They stay for programs that were written against a release.

// Deprecated: this module uses internal/orders and internal/outbox.
//
//nolint:revive // each is described where it now lives
type (
	Action            = orders.Action
	DeskCounts        = released.Counts
	Hold              = orders.Hold
	Mail              = released.Mail
	MailKind          = released.MailKind
	Moved             = orders.Moved
	MovedLine         = released.MovedLine
	NewOrder          = released.NewOrder
	Order             = released.Order
	OrderTerms        = orders.Terms
	Person            = orders.Person
	Promise           = orders.Promise
	Reservation       = released.Reservation
	ReservationEvent  = orders.Event
	ReservationKind   = orders.Kind
	ReservationSearch = orders.Search
	ReservationStatus = orders.Status
	StockAlert        = orders.StockAlert
	WantedBook        = orders.WantedBook
)

// Move is an action on some reservations.
//
// Deprecated: this module uses internal/orders.
type Move struct {
	IDs    []int64
	Action Action
	By     string // the bookseller's name; "" for the visitor
}

// The limits, kinds, statuses, holds, actions and refusals of orders, and the kinds of mail.
//
// Deprecated: this module uses internal/orders.
const (
	MaxQuantity           = orders.MaxQuantity
	MaxVisitorName        = orders.MaxName
	MaxRequestDescription = orders.MaxDescription
	MaxReservationNote    = orders.MaxNote

	FromShelf = orders.FromShelf
	ToOrder   = orders.ToOrder
	ToConfirm = orders.ToConfirm

	ReservationNew       = orders.StatusNew
	ReservationOrdered   = orders.StatusOrdered
	ReservationReady     = orders.StatusReady
	ReservationCollected = orders.StatusCollected
	ReservationCancelled = orders.StatusCancelled

	HoldCounted = orders.HoldCounted
	HoldPartial = orders.HoldPartial
	HoldMissing = orders.HoldMissing

	ActionReopen  = orders.ActionReopen
	ActionOrdered = orders.ActionOrdered
	ActionReady   = orders.ActionReady
	ActionCollect = orders.ActionCollect
	ActionCancel  = orders.ActionCancel
	ActionToOrder = orders.ActionToOrder
	ActionFound   = orders.ActionFound
	ActionExtend  = orders.ActionExtend
	ActionPutBack = orders.ActionPutBack

	ErrCopyGone           = orders.ErrCopyGone
	ErrReservationChanged = orders.ErrChanged

	MailToShop       MailKind = "shop"
	MailToVisitor    MailKind = "visitor"
	MailReminder     MailKind = "reminder"
	MailCancelled    MailKind = "cancelled"
	MailBackInStock  MailKind = "back"
	MailPasswordLink MailKind = "password"
)

// The failures of a mail.
//
// Deprecated: this module uses internal/outbox.
var (
	ErrUndeliverable = outbox.ErrUndeliverable
	ErrMailOutdated  = outbox.ErrOutdated
)

// ContactKey is what a contact's records are looked up by.
//
// Deprecated: this module uses internal/orders.
func ContactKey(contact string) string { return orders.ContactKey(contact) }

// ReservedISBNs lists the lines' books, each once.
//
// Deprecated: this module uses internal/orders.
func ReservedISBNs(lines []Reservation) []book.ISBN { return orders.ISBNs(released.ToLines(lines)) }

// Promise says what can be promised of quantity copies.
//
// Deprecated: this module uses internal/orders.
func (b *Book) Promise(quantity int, checked bool) Promise {
	return b.forOrders().Promise(quantity, checked)
}

// PlaceOrder stores an order, or returns how long to wait.
//
// Deprecated: this module uses internal/orders.
func (s *Store) PlaceOrder(ctx context.Context, order NewOrder, terms OrderTerms) (time.Duration, error) {
	return s.orders.Place(ctx, released.ToNewOrder(order), terms)
}

// Reserve stores a reservation of the kind that it states, unless its token has been used. If mail is true, the shop gets one.
//
// Deprecated: this module uses internal/orders.
func (s *Store) Reserve(ctx context.Context, r Reservation, mail bool) error {
	r.Quantity = max(1, r.Quantity)
	return s.orders.PlaceUnchecked(ctx, released.ToOrder(Order{r}), mail)
}

// MoveReservations applies an action to each line that allows it.
//
// Deprecated: this module uses internal/orders.
func (s *Store) MoveReservations(ctx context.Context, move Move, terms OrderTerms) (Moved, error) {
	return s.orders.Move(ctx, orders.Move{IDs: move.IDs, Action: move.Action, By: move.By}, terms)
}

// MoveReservation changes a reservation's status. If mail is true and the book is now ready, the visitor gets one.
//
// Deprecated: this module uses internal/orders.
func (s *Store) MoveReservation(ctx context.Context, id int64, to ReservationStatus, mail bool) error {
	moved, err := s.MoveReservations(ctx, Move{IDs: []int64{id}, Action: Action(to)}, OrderTerms{Mail: mail && to == ReservationReady})
	if err != nil || len(moved.Skipped) == 0 {
		return err
	}
	r, err := s.Reservation(ctx, id)
	return cmp.Or[error](err, Refusal("That reservation is already "+string(r.Status)+"."))
}

// CancelForVisitor cancels one open line of an order or, if lineID is 0, all of them.
//
// Deprecated: this module uses internal/orders.
func (s *Store) CancelForVisitor(ctx context.Context, number, lineID int64, terms OrderTerms) error {
	return s.orders.CancelForVisitor(ctx, number, lineID, terms)
}

// UndoMove puts back the lines of a step as they were.
//
// Deprecated: this module uses internal/orders.
func (s *Store) UndoMove(ctx context.Context, step, by string, terms OrderTerms) (Moved, error) {
	return s.orders.Undo(ctx, step, 0, by, terms)
}

// NoteReservation replaces a line's private note.
//
// Deprecated: this module uses internal/orders.
func (s *Store) NoteReservation(ctx context.Context, id int64, was, note, by string) error {
	return s.orders.SetNote(ctx, id, was, note, by)
}

// IdentifyReservation gives an ISBN to a line that was asked for in words.
//
// Deprecated: this module uses internal/orders.
func (s *Store) IdentifyReservation(ctx context.Context, id int64, isbn book.ISBN, by string) error {
	return s.orders.Identify(ctx, id, isbn, by)
}

// SplitReservation moves some of an open line's copies to a line of their own.
//
// Deprecated: this module uses internal/orders.
func (s *Store) SplitReservation(ctx context.Context, id int64, was, copies int, by string) error {
	return s.orders.Split(ctx, id, was, copies, by)
}

// LapseReservations cancels the lines whose time is up, and queues the reminders that are due.
//
// Deprecated: this module uses internal/orders.
func (s *Store) LapseReservations(ctx context.Context, terms OrderTerms) error {
	return s.orders.Lapse(ctx, terms)
}

// CompleteReservations gives an end to each open line that has none.
//
// Deprecated: this module uses internal/orders.
func (s *Store) CompleteReservations(ctx context.Context, terms OrderTerms) error {
	return s.orders.SetMissingEnds(ctx, terms)
}

// FindPeople returns up to limit people whose name or contact has every word of text.
//
// Deprecated: this module uses internal/orders.
func (s *Store) FindPeople(ctx context.Context, text string, limit int) ([]Person, error) {
	return s.orders.People(ctx, text, "", limit)
}

// ErasePerson erases all that is stored under a Person's Key.
//
// Deprecated: this module uses internal/orders.
func (s *Store) ErasePerson(ctx context.Context, key string) error {
	return s.orders.Erase(ctx, key, "")
}
