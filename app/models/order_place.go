package models

import (
	"cmp"
	"context"
	"crypto/rand"
	"time"

	"shelftalker/app/book"
)

// ErrCopyGone means that an order was not placed, because more copies would have to be ordered than the visitor agreed to.
const ErrCopyGone = Refusal("A copy that was on the shelf has just gone.")

// NewOrder is what a visitor or a bookseller asks for.
type NewOrder struct {
	Token              string
	Name, Email, Phone string
	Books              []WantedBook
	By                 string  // the bookseller who entered it; "" for a visitor
	Note               string  // the bookseller's
	Network            string  // a visitor's: see Reservation.Network. It bounds what the order may hold
	Limits             []Limit // counted only if the order is stored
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

// PlaceOrder decides what can be promised of each book, and stores the order with its holds and its mails. All of that is one
// transaction, so no copy is promised twice. It does nothing if the token has been used. If one of the order's limits is used
// up, it stores nothing and returns how long to wait.
func (s *Store) PlaceOrder(ctx context.Context, order NewOrder, terms OrderTerms) (wait time.Duration, err error) {
	err = s.write(ctx, func(t *tx) error {
		if again, err := found(t.Select("id").Take(&Reservation{}, "token = ?", order.Token).Error); err != nil || again {
			return err
		}
		if wait, err = t.countAttempt(order.Limits); err != nil || wait > 0 {
			return err
		}
		lines, err := t.promise(order)
		if err != nil {
			return err
		}
		return t.insertOrder(lines, order.By, terms)
	})
	return wait, err
}

// promise turns each wanted book into one line, or into two if only some of its copies are on the shelf.
func (t *tx) promise(order NewOrder) (lines []Reservation, err error) {
	isbns := order.ISBNs()
	if err := t.addStockedBooks(isbns); err != nil { // so that the books outlast an undone import
		return nil, err
	}
	books, err := t.recountHolds(isbns)
	if err != nil {
		return nil, err
	}
	room, err := t.roomToHold(order.Network)
	if err != nil {
		return nil, err
	}
	for _, wanted := range order.Books {
		line := Reservation{
			Token: order.Token, ISBN: wanted.ISBN, Description: wanted.Description, SeenPrice: wanted.SeenPrice, CheckedPrice: wanted.CheckedPrice,
			Name: order.Name, Email: order.Email, Phone: order.Phone, Note: order.Note,
			Network: order.Network, TitleVetted: order.By != "",
		}
		promise := Promise{Confirm: wanted.Quantity}
		if b := books[wanted.ISBN]; b != nil {
			line.Title = b.Copy().Title
			promise = b.Promise(wanted.Quantity, wanted.StockChecked).HoldingUpTo(room)
			room -= promise.Shelf
			b.Held += promise.Shelf // in case the order has the book twice
		}
		if promise.Order > wanted.MayOrder {
			return nil, ErrCopyGone
		}
		for _, kind := range []ReservationKind{FromShelf, ToOrder, ToConfirm} {
			line.Kind, line.Quantity = kind, promise.Copies(kind)
			if line.Quantity > 0 {
				lines = append(lines, line)
			}
		}
	}
	return lines, nil
}

// insertOrder stores the lines of a new order. The first keeps its token.
func (t *tx) insertOrder(lines []Reservation, by string, terms OrderTerms) error {
	first := &lines[0]
	reference, err := t.takeReference()
	if err != nil {
		return err
	}
	first.ID = cmp.Or(first.ID, reference)
	for i := range lines {
		r := &lines[i]
		r.Status, r.CreatedAt, r.OrderID = ReservationNew, t.now, first.ID
		r.Told = r.news()
		if i > 0 {
			r.Token = rand.Text()
		}
		if r.Kind == FromShelf {
			r.Hold = HoldCounted
		}
		r.updateKeys()
		terms.setEnd(r, t.now)
		if err := t.Create(r).Error; err != nil {
			return err
		}
		if err := t.record(r.ID, eventPlaced, by); err != nil {
			return err
		}
	}
	if err := t.Model(first).Update("order_id", first.ID).Error; err != nil {
		return err
	}
	if terms.Mail && by == "" {
		if err := t.mailShop(first.ID); err != nil {
			return err
		}
	}
	if _, err := t.mailVisitor(first, mailReceipt, terms, 0); err != nil {
		return err
	}
	_, err = t.recountHolds(ReservedISBNs(lines))
	return err
}
