package orders

import (
	"cmp"

	"shelftalker/app/book"
	"shelftalker/internal/checkout"
	"shelftalker/internal/listings"
	"shelftalker/internal/listings/facts"
)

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
	if err := doubtOldCounts(t.DB, t.Now, books); err != nil {
		return nil, err
	}
	room, err := t.roomFor(asked.network)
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
			price := cmp.Or(wanted.CheckedPrice, wanted.SeenPrice)
			paying := asked.Form.Payment == checkout.Online && asksAtOnce(asked.rules, b) && price.Minor > 0 && price.Currency == asked.rules.Currency
			promise = room.fit(promise, b, paying)
			books[wanted.ISBN] = b.after(promise) // in case the order has the book twice
		}
		lines = append(lines, newLines(b, wanted, asked, promise)...)
	}
	return lines, nil
}

// promiseOf is Book.Promise for all the copies that are wanted, or else ErrCopyGone or ErrPriceChanged.
func promiseOf(b Book, wanted WantedBook, asked NewOrder) (Promise, error) {
	promise := b.Promise(wanted.Quantity, wanted.StockChecked)
	lacking := wanted.Quantity - Promised(promise)
	seen, wasShown := asked.Seen[b.ISBN]
	switch {
	case lacking > 0 && asked.AsOffered, wasShown && seen != listings.Fingerprint(b.Listing.Traits):
		return Promise{}, ErrCopyGone
	case asked.Form.IsSale() && wanted.CheckedPrice.Known() && wanted.CheckedPrice != wanted.SeenPrice:
		return Promise{}, ErrPriceChanged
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

func newLines(b Book, wanted WantedBook, asked NewOrder, promise Promise) (lines []Line) {
	for _, kind := range []Kind{FromShelf, ToOrder, ToConfirm} {
		if promise.Copies(kind) > 0 {
			lines = append(lines, newLine(b, wanted, asked, kind, promise.Copies(kind)))
		}
	}
	return lines
}

func newLine(b Book, wanted WantedBook, asked NewOrder, kind Kind, quantity int) Line {
	l := Line{
		ISBN: wanted.ISBN, Title: b.Title, TitleVetted: asked.By != "", Description: wanted.Description, Traits: b.Listing.Traits,
		Kind: kind, Quantity: quantity, SeenPrice: wanted.SeenPrice, CheckedPrice: wanted.CheckedPrice, Note: asked.Note,
		Seat: b.Listing.IsSeats(), Event: b.Listing.Event.AsTold(),
	}
	l.Asked = asksAtOnce(asked.rules, b) && (kind == FromShelf || kind == ToOrder && b.Stock == book.Preorder)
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
