package orders

import (
	"cmp"
	"slices"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/db"
	"shelftalker/internal/listings"
	"shelftalker/internal/listings/facts"
	"shelftalker/internal/outbox"
)

// linesTable is named for what staff call a line.
const linesTable = "reservations"

// Line is some copies of one book in an Order. Each line moves, ends and is erased by itself.
type Line struct {
	ID      int64
	OrderID int64
	// Token is random, and so tells whether a line in a backup is this one. The first line has its order's.
	Token        string
	ISBN         book.ISBN // a listing's key; "" for a book that was asked for in words, until staff identify it
	Title        string
	TitleVetted  bool   // staff chose the book or gave its title, so mails may name it
	Description  string // those words. The visitor typed them, so they must never go into a mail
	Quantity     int
	SeenPrice    book.Money `gorm:"serializer:json"` // on the form
	CheckedPrice book.Money `gorm:"serializer:json"` // the supplier's answer when the form was sent, or what staff entered
	Note         string     // for staff only
	SearchKey    string     // see BookKey

	Traits     facts.Traits `gorm:"serializer:json"` // of the copies that were promised
	Dedication string       // the visitor typed it, so it must never go into a mail

	// preorder.go explains these.
	Preorder   bool
	ReleaseDay string
	DayTold    string
	DayMoved   bool

	// seats.go explains these.
	Seat  bool
	Event facts.Event `gorm:"serializer:json"`

	PaymentID int64 // the payment that is for the line, or is under way for it
	Paid      bool  // that payment has arrived
	RefundID  int64 // the refund that has taken the place of its payment
	Asked     bool  // it is to be paid for before it is ready
	// Tentative means that its order stands only once it is paid for. Until then no mail goes, and it lapses within the hour.
	Tentative   bool
	Returned    bool   // it has left the shop, and has been refunded all the same
	Withdrawing bool   // its customer has asked to withdraw, and staff have yet to answer
	Sold        bool   // some of its order was paid for or posted, so it is erased later
	OffDesk     bool   // derived, for the desk's index: it is new, and yet there is nothing for staff to do
	Tracking    string // a link or a number, once it is posted

	Kind     Kind
	Status   Status
	Hold     Hold
	EndsAt   *time.Time // when an open line lapses
	RemindAt *time.Time // nil once the reminder is queued
	ClosedAt *time.Time
	Lapsed   bool // it was closed because EndsAt had passed
	Erased   bool

	// Told is what the visitor last heard of the line. MustTell means that it has become false: see news.go.
	Told        News
	MustTell    bool
	ReadyMailed bool // they last heard a "ready" mail, so that another would be a repeat

	Order *Order `gorm:"-"`

	// These are set only in lines that are read to be shown.
	Of         book.ISBN      `gorm:"-"` // as in book.Copy
	EventNow   facts.Event    `gorm:"-"`
	TillID     string         `gorm:"-"`
	Authors    string         `gorm:"-"`
	Section    string         `gorm:"-"`
	FreeCopies int            `gorm:"-"` // how many the book's page offers; 0 if they are not counted
	NoneFree   bool           `gorm:"-"` // the shop is known to have no copy for it
	Doubt      Doubt          `gorm:"-"` // if it is new, and holds no copy
	FailedMail outbox.Message `gorm:"-"` // the latest mail to the visitor that has failed
}

// TableName implements schema.Tabler.
func (Line) TableName() string { return linesTable }

// Kind is what the shop has promised.
type Kind string

// The kinds.
const (
	FromShelf Kind = "shelf"
	ToOrder   Kind = "order"
	ToConfirm Kind = "confirm" // the stock was not known
)

// Status is how far staff have got with a line.
type Status string

// The statuses.
const (
	StatusNew       Status = "new"
	StatusOrdered   Status = "ordered"
	StatusReady     Status = "ready"
	StatusCollected Status = "collected"
	StatusCancelled Status = "cancelled"
)

func openStatuses() []Status { return []Status{StatusNew, StatusOrdered, StatusReady} }

// Next lists the statuses that may follow.
func (s Status) Next() []Status {
	switch s {
	case StatusNew:
		return []Status{StatusReady, StatusCollected, StatusCancelled, StatusOrdered}
	case StatusOrdered:
		return []Status{StatusReady, StatusCollected, StatusCancelled}
	case StatusReady:
		return []Status{StatusCollected, StatusCancelled}
	}
	return []Status{StatusNew}
}

// Open reports whether the status is neither collected nor cancelled.
func (s Status) Open() bool { return slices.Contains(openStatuses(), s) }

// State is where a line stands, in one word for people: its status or, while it is new, what was promised. It names a message
// in the group line_state.
func (l *Line) State() string {
	switch {
	case l.Returned:
		return "returned"
	case l.Lapsed && l.Status == StatusCollected:
		return "event_over"
	case l.Lapsed && l.Tentative:
		return "not_paid"
	case l.Lapsed:
		return "lapsed"
	case l.Status == StatusNew && l.Hold == HoldMissing:
		return string(ToConfirm)
	case l.Status.Open() && l.Tentative && l.Asked:
		return "paying"
	case l.Seat && l.OnHold():
		return "booked"
	case l.Seat && l.Status == StatusCollected:
		return "admitted"
	case l.Posted():
		return "posted"
	case l.Status == StatusNew && l.Kind == ToOrder && l.Preorder:
		return "preorder"
	case l.Status == StatusReady && l.Unreleased():
		return "put_aside"
	case l.Status == StatusReady && l.ByPost():
		return "packed"
	case l.Status == StatusNew:
		return string(l.Kind)
	}
	return string(l.Status)
}

// OnHold reports whether the copies are in the shop for the visitor, so that EndsAt is the end of a hold.
func (l *Line) OnHold() bool {
	return l.Status == StatusReady || l.Status == StatusNew && l.Kind == FromShelf
}

// inShop reports whether the shop is known to have the line's copies, so that they can be handed over.
func (l *Line) inShop() bool {
	return l.OnHold() || l.claim() == onOrder && l.Hold == HoldCounted
}

// orderedIn reports whether the shop has ordered the copies from its wholesaler, whether or not they have come.
func (l *Line) orderedIn() bool {
	return l.Kind == ToOrder && (l.Status == StatusOrdered || l.Status == StatusReady)
}

// BookISBN is the ISBN of a line that is read to be shown, and never a code of the shop's own. It may be "".
func (l *Line) BookISBN() book.ISBN {
	if listings.IsCode(l.ISBN) {
		return l.Of
	}
	return l.ISBN
}

// Price is the latest price of one copy that the visitor was told.
func (l *Line) Price() book.Money { return cmp.Or(l.CheckedPrice, l.SeenPrice) }

// ISBNs lists the lines' books, each once.
func ISBNs(lines []Line) []book.ISBN {
	isbns := make([]book.ISBN, len(lines))
	for i := range lines {
		isbns[i] = lines[i].ISBN
	}
	slices.Sort(isbns)
	return slices.Compact(isbns)
}

func lineIDs(lines []Line) []int64 {
	ids := make([]int64, len(lines))
	for i := range lines {
		ids[i] = lines[i].ID
	}
	return ids
}

// orderIDs lists the lines' orders, each once, oldest first.
func orderIDs(lines []Line) []int64 {
	ids := make([]int64, len(lines))
	for i := range lines {
		ids[i] = lines[i].OrderID
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

func openLines(lines []Line) []Line {
	return slices.DeleteFunc(slices.Clone(lines), func(l Line) bool { return !l.Status.Open() })
}

func (t *txn) createLine(l *Line) error {
	t.Announce(db.JobOrders)
	l.derive()
	return t.Create(l).Error
}

func (t *txn) saveLine(l *Line) error {
	t.Announce(db.JobOrders)
	l.derive()
	return t.Select("*").Omit("id", "token").Updates(l).Error
}

// derive sets the columns that are there for queries.
func (l *Line) derive() {
	l.OffDesk = l.Status == StatusNew && (l.Tentative || l.Seat && l.Kind == FromShelf)
	if !l.Erased {
		l.SearchKey = BookKey(l.Title, l.Description)
	}
}
