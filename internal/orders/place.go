package orders

import (
	"context"
	"crypto/rand"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/db"
	"shelftalker/internal/listings"
	"shelftalker/internal/listings/facts"
	"shelftalker/internal/throttle"
)

// ErrCopyGone means that an order was not placed, because more copies would have to be ordered than the visitor agreed to.
const ErrCopyGone = db.Refusal("A copy that was on the shelf has just gone.")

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

	network string // see Order.Network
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
		wait, err = throttle.CountIn(t.Tx, asked.Limits...)
		if err != nil || wait > 0 {
			return err
		}
		order := &Order{Token: asked.Token, Name: asked.Name, Email: asked.Email, Phone: asked.Phone, Network: asked.network}
		order.Lines, err = t.promise(asked)
		if err != nil {
			return err
		}
		if err := t.insertOrder(order, asked.By); err != nil {
			return err
		}
		return t.mailNewOrder(order, asked.By)
	})
	return wait, err
}

// promise turns each wanted book into one line, or into two if only some of its copies are on the shelf.
func (t *txn) promise(asked NewOrder) (lines []Line, err error) {
	isbns := asked.ISBNs()
	if err := t.books.Keep(t.Tx, isbns); err != nil {
		return nil, err
	}
	if err := t.books.Recount(t.Tx, isbns); err != nil {
		return nil, err
	}
	books, err := t.books.Read(t.Tx, isbns)
	if err != nil {
		return nil, err
	}
	room, err := t.roomToHold(asked.network)
	if err != nil {
		return nil, err
	}
	preorderRoom, err := t.roomToPreorder(asked.network, books)
	if err != nil {
		return nil, err
	}
	for _, wanted := range asked.Books {
		promise := Promise{Confirm: wanted.Quantity}
		b, known := books[wanted.ISBN]
		if known {
			promise, err = promiseOf(b, wanted, asked)
			if err != nil {
				return nil, err
			}
			if b.Stock == book.Preorder {
				promise = promise.orderingUpTo(preorderRoom)
				preorderRoom -= promise.Order
			}
			promise = promise.holdingUpTo(room)
			room -= promise.Shelf
			books[wanted.ISBN] = b.after(promise) // in case the order has the book twice
		}
		for _, kind := range []Kind{FromShelf, ToOrder, ToConfirm} {
			if promise.Copies(kind) > 0 {
				lines = append(lines, newLine(b, wanted, asked, kind, promise.Copies(kind)))
			}
		}
	}
	return lines, nil
}

// promiseOf is Book.Promise for all the copies that are wanted, or else ErrCopyGone.
func promiseOf(b Book, wanted WantedBook, asked NewOrder) (Promise, error) {
	promise := b.Promise(wanted.Quantity, wanted.StockChecked)
	lacking := wanted.Quantity - Promised(promise)
	seen, wasShown := asked.Seen[b.ISBN]
	switch {
	case lacking > 0 && asked.AsOffered, wasShown && seen != listings.Fingerprint(b.Listing.Traits):
		return Promise{}, ErrCopyGone
	case b.Stock == book.Preorder:
		promise.Confirm += lacking
		return promise, nil
	case listings.IsCode(b.ISBN):
		promise.Confirm += lacking
	default: // the ISBN's own copies are used or signed and too few, so new ones are ordered
		promise.Order += lacking
	}
	if promise.Order > wanted.MayOrder {
		return Promise{}, ErrCopyGone
	}
	return promise, nil
}

func newLine(b Book, wanted WantedBook, asked NewOrder, kind Kind, quantity int) Line {
	l := Line{
		ISBN: wanted.ISBN, Title: b.Title, TitleVetted: asked.By != "", Description: wanted.Description, Traits: b.Listing.Traits,
		Kind: kind, Quantity: quantity, SeenPrice: wanted.SeenPrice, CheckedPrice: wanted.CheckedPrice, Note: asked.Note,
	}
	switch {
	case b.Stock == book.Preorder:
		l.takeReleaseDay(b.Copy)
		l.Dedication = b.dedication(asked)
	case kind == ToOrder && l.Traits.Special() && b.Stock != book.OnOrder: // a new copy, whose price is not known
		l.Traits = facts.Traits{}
		l.SeenPrice, l.CheckedPrice = book.Money{}, book.Money{}
	}
	return l
}

func (b Book) dedication(asked NewOrder) string {
	if !b.Listing.Dedication {
		return ""
	}
	return asked.Dedications[b.ISBN]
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
