package models

import (
	"cmp"
	"context"
	"slices"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/db"
	"shelftalker/internal/listings"
	"shelftalker/internal/orders"
)

// orderBooks implements orders.Books.
type orderBooks struct{ store *Store }

func (b *Book) forOrders() orders.Book {
	return orders.Book{
		TillID:    cmp.Or(b.Item, &StockItem{}).Listing.TillID,
		Copy:      b.Copy(),
		Shelf:     b.count(),
		Claims:    orders.Claims{Held: b.Held, Collected: b.Collected},
		NotInTill: b.stockState.InUse && b.Item == nil && !b.stockEntered(),
	}
}

func forOrders(books map[book.ISBN]*Book, err error) (map[book.ISBN]orders.Book, error) {
	converted := make(map[book.ISBN]orders.Book, len(books))
	for isbn, b := range books {
		converted[isbn] = b.forOrders()
	}
	return converted, err
}

func (o orderBooks) Find(ctx context.Context, isbns []book.ISBN) (map[book.ISBN]orders.Book, error) {
	return forOrders(o.store.Books(ctx, isbns))
}

func (o orderBooks) FindPublic(ctx context.Context, isbns []book.ISBN) (map[book.ISBN]orders.Book, error) {
	return forOrders(o.store.PublicBooks(ctx, isbns))
}

func (o orderBooks) InStock(ctx context.Context, among *gorm.DB) (isbns []book.ISBN, err error) {
	if err := o.store.read(ctx).Model(&Book{}).Where("isbn IN (?) AND stock = ?", among, book.InStock).Pluck("isbn", &isbns).Error; err != nil {
		return nil, err
	}
	public, err := o.FindPublic(ctx, isbns)
	return slices.DeleteFunc(isbns, func(isbn book.ISBN) bool { return public[isbn].Stock != book.InStock }), err
}

func (o orderBooks) Scanned(ctx context.Context, code string) (keys []book.ISBN, err error) {
	books, err := o.store.Books(ctx, []book.ISBN{book.ISBN(code)})
	if b := books[book.ISBN(code)]; b != nil {
		keys = append(keys, b.ISBN)
		for _, other := range b.others {
			keys = append(keys, other.ISBN)
		}
	}
	if err != nil || len(keys) > 0 || code == "" {
		return keys, err
	}
	err = o.store.read(ctx).Model(&StockItem{}).Where("listing_till_id = ? OR listing_barcode = ?", code, code).
		Order("quantity DESC, isbn").Limit(listings.MaxOfISBN).Pluck("isbn", &keys).Error
	return keys, err
}

func (orderBooks) Read(write *db.Tx, isbns []book.ISBN) (map[book.ISBN]orders.Book, error) {
	state, err := (&tx{write}).stockStateForHolds()
	if err != nil {
		return nil, err
	}
	books, err := booksByISBN(write.DB, isbns)
	prepareToShow(books, state, write.Today())
	return forOrders(books, err)
}

func (orderBooks) Add(write *db.Tx, isbns []book.ISBN) error { return (&tx{write}).addAndLookUp(isbns) }

func (orderBooks) Keep(write *db.Tx, isbns []book.ISBN) error {
	return (&tx{write}).addStockedBooks(isbns)
}

func (orderBooks) Recount(write *db.Tx, isbns []book.ISBN) error {
	return (&tx{write}).recountHolds(isbns)
}
