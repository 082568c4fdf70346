// Package released has the shapes in which orders and mails were released, and converts to and from today's. Only the
// forwarders in deprecated files use it. Its types are promises, so nothing is ever added to them.
package released

import (
	"cmp"
	"slices"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/orders"
)

// Reservation is an orders.Line, with the fields of its order.
type Reservation struct {
	ID           int64
	OrderID      int64
	Token        string
	ISBN         book.ISBN
	Title        string
	Description  string
	Quantity     int
	Kind         orders.Kind
	Status       orders.Status
	Hold         orders.Hold
	Name         string
	Email        string
	Phone        string
	Note         string
	SeenPrice    book.Money
	CheckedPrice book.Money
	CreatedAt    time.Time
	EndsAt       *time.Time
	RemindAt     *time.Time
	ClosedAt     *time.Time
	Lapsed       bool
	ReadyMailed  bool
	Erased       bool
	ContactKey   string
	SearchKey    string
	Authors      string
	Section      string
	FreeCopies   int
	FailedMail   Mail
}

// Number is the number of the line's order.
func (r *Reservation) Number() int64 { return cmp.Or(r.OrderID, r.ID) }

// OnHold is orders.Line.OnHold.
func (r *Reservation) OnHold() bool { return ToLine(*r).OnHold() }

// Price is orders.Line.Price.
func (r *Reservation) Price() book.Money { return ToLine(*r).Price() }

// Allows is orders.Line.Allows.
func (r *Reservation) Allows(action orders.Action) bool { return ToLine(*r).Allows(action) }

// Identifiable is orders.Line.Identifiable.
func (r *Reservation) Identifiable() bool { return ToLine(*r).Identifiable() }

// Order is the lines of an orders.Order.
type Order []Reservation

// Number identifies the order to staff and to its visitor.
func (o Order) Number() int64 { return o[0].Number() }

// Token is the secret in the address of the order's status page.
func (o Order) Token() string { return o[0].Token }

// Person returns a line that still has the visitor's name and contact, or an erased one if there is none.
func (o Order) Person() *Reservation {
	return &o[max(0, slices.IndexFunc(o, func(r Reservation) bool { return !r.Erased }))]
}

// Open returns the lines that are neither collected nor cancelled.
func (o Order) Open() []Reservation {
	return slices.DeleteFunc(slices.Clone(o), func(r Reservation) bool { return !r.Status.Open() })
}

// MovedLine is an orders.MovedLine.
type MovedLine struct {
	Reservation
	Event orders.Event
}

// Counts is an orders.Counts.
type Counts struct{ New, Ordered, Ready, Missing int64 }

// FromLine converts a line. One that is erased does not name its order's person.
func FromLine(l orders.Line) Reservation {
	r := Reservation{
		ID: l.ID, OrderID: l.OrderID, Token: l.Token, ISBN: l.ISBN, Title: l.Title, Description: l.Description, Quantity: l.Quantity,
		Kind: l.Kind, Status: l.Status, Hold: l.Hold, Note: l.Note, SeenPrice: l.SeenPrice, CheckedPrice: l.CheckedPrice,
		CreatedAt: l.Order.CreatedAt, EndsAt: l.EndsAt, RemindAt: l.RemindAt, ClosedAt: l.ClosedAt,
		Lapsed: l.Lapsed, ReadyMailed: l.ReadyMailed, Erased: l.Erased,
		Authors: l.Authors, Section: l.Section, FreeCopies: l.FreeCopies, FailedMail: FromMessage(l.FailedMail),
	}
	if !l.Erased {
		r.Name, r.Email, r.Phone = l.Order.Name, l.Order.Email, l.Order.Phone
		r.ContactKey = l.Order.ContactKey
		r.SearchKey = l.Order.SearchKey + "|" + l.SearchKey
	}
	return r
}

// ToLine is the reverse of FromLine. The line's Order has no Lines.
func ToLine(r Reservation) *orders.Line {
	return &orders.Line{
		ID: r.ID, OrderID: r.Number(), Token: r.Token, ISBN: r.ISBN, Title: r.Title, Description: r.Description, Quantity: r.Quantity,
		Kind: r.Kind, Status: r.Status, Hold: r.Hold, Note: r.Note, SeenPrice: r.SeenPrice, CheckedPrice: r.CheckedPrice,
		EndsAt: r.EndsAt, RemindAt: r.RemindAt, ClosedAt: r.ClosedAt, Lapsed: r.Lapsed, ReadyMailed: r.ReadyMailed, Erased: r.Erased,
		Authors: r.Authors, Section: r.Section, FreeCopies: r.FreeCopies, FailedMail: ToMessage(r.FailedMail),
		Order: &orders.Order{ID: r.Number(), Token: r.Token, Name: r.Name, Email: r.Email, Phone: r.Phone, CreatedAt: r.CreatedAt, Erased: r.Erased},
	}
}

// FromLines is FromLine for each.
func FromLines(lines []orders.Line) (all []Reservation) {
	for _, l := range lines {
		all = append(all, FromLine(l))
	}
	return all
}

// ToLines is ToLine for each.
func ToLines(all []Reservation) (lines []orders.Line) {
	for _, r := range all {
		lines = append(lines, *ToLine(r))
	}
	return lines
}

// ToOrder converts an order.
func ToOrder(o Order) *orders.Order {
	order := ToLine(*o.Person()).Order
	order.Token = o.Token()
	order.Lines = ToLines(o)
	return order
}
