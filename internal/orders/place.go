package orders

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/checkout"
	"shelftalker/internal/db"
	"shelftalker/internal/throttle"
)

// ErrCopyGone means that an order was not placed, because more copies would have to be ordered than the visitor agreed to.
const ErrCopyGone = db.Refusal("A copy that was on the shelf has just gone.")

// ErrPriceChanged means that a sale was not placed, because a price is no longer the one that the customer saw.
const ErrPriceChanged = db.Refusal("A price has just changed.")

// NewOrder is what a visitor or a bookseller asks for.
type NewOrder struct {
	Token              string
	Name, Email, Phone string
	Books              []WantedBook
	By                 string               // the bookseller who entered it; "" for a visitor
	Note               string               // the bookseller's
	Limits             []throttle.Limit     // counted only if the order is stored
	Dedications        map[book.ISBN]string // each is kept only if its book allows one
	// AsOffered means that the books were chosen from the site's offers. The order is then refused if a listing has too few copies
	// and cannot be ordered. Otherwise staff are left to see what they can do.
	AsOffered bool
	// Seen has the Fingerprint of each listing as the form showed it. The order is refused if its key has passed to other copies.
	Seen map[book.ISBN]string

	Form checkout.Form // tidied and checked

	network        string // see Order.Network
	rules          checkout.Rules
	checkoutLimits []throttle.Limit // these count instead of Limits if the order is Tentative
}

// ISBNs lists the order's books, apart from those that are asked for in words.
func (o NewOrder) ISBNs() (isbns []book.ISBN) {
	for _, wanted := range o.Books {
		if wanted.ISBN != "" {
			isbns = append(isbns, wanted.ISBN)
		}
	}
	return isbns
}

// WantedBook is one book of a NewOrder. It has a Description, an ISBN of a book that the shop has, or both.
type WantedBook struct {
	ISBN        book.ISBN
	Description string
	Quantity    int
	MayOrder    int // how many of the copies may be ordered without asking again

	// StockChecked means that the book's stored stock is recent enough to make a promise on.
	StockChecked            bool
	SeenPrice, CheckedPrice book.Money
}

// Place decides what can be promised of each book, and stores the order with its holds and its mails. All of that is one
// transaction, so no copy is promised twice. It does nothing if the token has been used. If one of the order's limits is used
// up, it stores nothing and returns how long to wait.
func (s *Store) Place(ctx context.Context, asked NewOrder, terms Terms) (wait time.Duration, err error) {
	err = s.write(ctx, terms, func(t *txn) error {
		if again, err := placed(t.DB, asked.Token); err != nil || again {
			return err
		}
		order := &Order{Token: asked.Token, Name: asked.Name, Email: asked.Email, Phone: asked.Phone, Network: asked.network}
		order.Lines, err = t.promise(asked)
		if err != nil {
			return err
		}
		order.takeForm(asked)
		limits := asked.Limits
		if order.Tentative() {
			limits = asked.checkoutLimits
		}
		wait, err = throttle.CountIn(t.Tx, limits...)
		if err != nil || wait > 0 {
			return cmp.Or[error](err, errOverLimit)
		}
		if err := t.insertOrder(order, asked.By); err != nil {
			return err
		}
		return t.mailNewOrder(order, asked.By)
	})
	if errors.Is(err, errOverLimit) {
		return wait, nil
	}
	return wait, err
}

// errOverLimit rolls back what deciding on an order has stored.
const errOverLimit = db.Refusal("over a limit")

// takeForm completes a new order that has its lines.
func (o *Order) takeForm(asked NewOrder) {
	o.Form = asked.Form
	o.Currency = asked.rules.Currency
	o.TaxRate = asked.rules.Tax(o.Country)
	for i := range o.Lines {
		o.Lines[i].Order = o
		o.Lines[i].Status = StatusNew
	}
	if o.ByPost() {
		o.Postage.Rate, _ = asked.rules.Postage(o.Country)
		o.Postage.Agreed = o.postageByRate()
	}
	tentative := o.Payment == checkout.Online && o.Bill().Some()
	for i := range o.Lines {
		o.Lines[i].Tentative = tentative
	}
}

// asksAtOnce reports whether a book that the shop has, or takes pre-orders of, is paid for when it is ordered.
func asksAtOnce(rules checkout.Rules, b Book) bool {
	return rules.Sells() && (!rules.WhenFound || b.Listing.IsSeats())
}

// insertOrder stores a new order with its lines, and holds their copies.
func (t *txn) insertOrder(order *Order, by string) error {
	reference, err := t.takeReference()
	if err != nil {
		return err
	}
	first := &order.Lines[0]
	if first.ID == 0 {
		first.ID = reference
	}
	for i := range order.Lines {
		l := &order.Lines[i]
		l.Order = order
		l.OrderID = first.ID // still 0 for the first, unless a restore has set the reference
		l.Token = order.Token
		if l != first {
			l.Token = rand.Text()
		}
		if err := t.insertLine(l, by); err != nil {
			return err
		}
	}
	first.OrderID = first.ID
	if err := t.Model(first).Update("order_id", first.ID).Error; err != nil {
		return err
	}

	order.ID = first.ID
	order.CreatedAt = t.Now
	order.ContactKey = ContactKey(order.Contact())
	order.SearchKey = PersonKey(order.Name, order.Email, order.Phone)
	if err := t.Create(order).Error; err != nil {
		return err
	}
	return t.recount(order.Lines...)
}

func (t *txn) insertLine(l *Line, by string) error {
	l.Status = StatusNew
	l.Told = l.news()
	if l.Kind == FromShelf {
		l.Hold = HoldCounted
	}
	t.terms.setEnd(l, t.Now)
	if err := t.createLine(l); err != nil {
		return err
	}
	return record(t.Tx, l.ID, eventPlaced, by)
}

// PlaceUnchecked stores an order whose lines already state their kinds, without looking at the stock. It mails at most the shop.
// Only the released Store.Reserve of app/models needs it.
func (s *Store) PlaceUnchecked(ctx context.Context, order *Order, mailShop bool) error {
	return s.write(ctx, Terms{Mail: mailShop}, func(t *txn) error {
		if again, err := placed(t.DB, order.Token); err != nil || again {
			return err
		}
		if err := t.books.Keep(t.Tx, ISBNs(order.Lines)); err != nil {
			return err
		}
		if err := t.insertOrder(order, ""); err != nil {
			return err
		}
		return t.mailShop(MailNewOrder, &order.Lines[0])
	})
}
