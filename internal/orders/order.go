package orders

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"shelftalker/app/words"
	"shelftalker/internal/checkout"
	"shelftalker/internal/contact"
	"shelftalker/internal/payments"
)

// Limits on an order. Those on text are in characters.
const (
	MaxBooks       = 50 // different ones
	MaxQuantity    = 99 // of each
	MaxName        = 100
	MaxDescription = 500
	MaxNote        = 1000
	MaxTracking    = 500
)

// Order is what one form asked for, and who asked.
type Order struct {
	// ID is the order's reference, and also the ID of its first line.
	ID int64 `gorm:"autoIncrement:false"`
	// Token is the secret in the address of the status page. It also stops a form that is sent again from ordering twice.
	Token string
	Name  string
	Email string
	Phone string
	// Network stands for the internet connection from which a visitor ordered; "" if staff entered the order. See room.go.
	Network   string
	CreatedAt time.Time `gorm:"autoCreateTime:false"`
	Erased    bool      // all its lines are, and so the person is too

	ContactKey string // see the function
	SearchKey  string

	checkout.Form `gorm:"embedded"`
	Currency      string // the shop's, when it was ordered
	TaxRate       checkout.TaxRate
	Postage       Postage         `gorm:"embedded;embeddedPrefix:postage_"`
	Ledger        payments.Ledger `gorm:"-"`

	// Lines has at least one line, oldest first. It is empty in the Order of a line that was read by itself.
	Lines []Line `gorm:"-"`
}

// Contact is the e-mail address or else the phone number. An order that staff entered may have neither.
func (o *Order) Contact() string { return cmp.Or(o.Email, o.Phone) }

// Open returns the lines that are neither collected nor cancelled.
func (o *Order) Open() []Line { return openLines(o.Lines) }

// Has reports whether any line has a status.
func (o *Order) Has(status Status) bool {
	return slices.ContainsFunc(o.Lines, func(l Line) bool { return l.Status == status })
}

// ToCancel returns the open lines that a visitor means by lineID: that one or, if it is 0, all.
func (o *Order) ToCancel(lineID int64) []Line {
	return slices.DeleteFunc(o.Open(), func(l Line) bool { return lineID != 0 && l.ID != lineID })
}

// OrderedIn returns those of ToCancel that the shop has ordered from its wholesaler. The visitor is asked before they are cancelled.
func (o *Order) OrderedIn(lineID int64) []Line {
	return slices.DeleteFunc(o.ToCancel(lineID), func(l Line) bool { return !l.orderedIn() })
}

// Parcel divides the open lines into those whose copies are in the shop, and those that are still to come. If none is in
// the shop, the parcel is the one that will be made when they arrive.
func (o *Order) Parcel() (parcel, later []Line) {
	for _, l := range o.Open() {
		if l.Seat {
			continue
		}
		if l.Status == StatusReady || l.Hold == HoldCounted {
			parcel = append(parcel, l)
		} else {
			later = append(later, l)
		}
	}
	if len(parcel) == 0 {
		return later, nil
	}
	return parcel, later
}

// ContactKey is what a contact's records are looked up by: an e-mail address in lower case, or the last nine digits of a phone
// number. Two people's numbers may have the same key, so it never says by itself whose a record is.
func ContactKey(emailOrPhone string) string {
	if strings.Contains(emailOrPhone, "@") {
		return words.Head(strings.ToLower(contact.ASCII(emailOrPhone)), 254)
	}
	digits := words.Digits(contact.Dial(emailOrPhone))
	return strings.TrimLeft(digits[max(0, len(digits)-9):], "0")
}

// PersonKey is the text in which a search looks for a person, in all their spellings.
func PersonKey(name, email, phone string) string {
	spellings := slices.Concat([]string{name, words.Spellings(name)}, contact.Spellings(email), []string{words.Digits(phone)})
	return words.Head(words.Fold(strings.Join(spellings, " ")), 400)
}

// BookKey is the text in which a search looks for a line's book. It is never empty.
func BookKey(title, description string) string {
	return cmp.Or(words.Head(words.Fold(title+" "+description), 100), "-")
}
