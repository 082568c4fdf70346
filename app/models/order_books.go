package models

import (
	"cmp"
	"context"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/db"
	"shelftalker/internal/listings"
	"shelftalker/internal/listings/facts"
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

// forOrders converts books that were read at a time. It gives seats their events, and takes them off sale unless those are public and to come.
func forOrders(conn *gorm.DB, now time.Time, books map[book.ISBN]*Book) (map[book.ISBN]orders.Book, error) {
	converted := make(map[book.ISBN]orders.Book, len(books))
	for isbn, b := range books {
		listing := b.forOrders()
		if id := b.Correction.Listing.SeatsAt; id != 0 {
			post := Post{ID: id}
			if _, err := db.Found(conn.Omit("books", "intro").Take(&post).Error); err != nil {
				return nil, err
			}
			post.describeSeats(&listing.Copy, now)
		}
		converted[isbn] = listing
	}
	return converted, nil
}

func (p *Post) describeSeats(seats *book.Copy, now time.Time) {
	event := facts.Event{PostID: p.ID, Timing: string(p.Event.Timing), Place: p.Event.Place, Cancelled: p.Event.Cancelled}
	if p.Event.Start != nil && p.Event.End != nil {
		event.Start, event.End = p.Event.Start.UTC(), p.Event.End.UTC()
	}
	if p.Status(now) == Published {
		event.Slug = p.Slug
	}
	if event.Slug == "" || event.Cancelled || p.Event.Over(now) {
		seats.Stock, seats.Count = book.SoldOut, 0
	}
	seats.Title = cmp.Or(p.Title, seats.Title)
	seats.Listing.Event = event
}

func (o orderBooks) Find(ctx context.Context, isbns []book.ISBN) (map[book.ISBN]orders.Book, error) {
	books, err := o.store.Books(ctx, isbns)
	if err != nil {
		return nil, err
	}
	return forOrders(o.store.read(ctx), o.store.Now(), books)
}

// FindPublic includes the seats at published events, which have no page of their own.
func (o orderBooks) FindPublic(ctx context.Context, isbns []book.ISBN) (map[book.ISBN]orders.Book, error) {
	books, err := o.store.PublicBooks(ctx, isbns)
	if err != nil {
		return nil, err
	}
	public, err := forOrders(o.store.read(ctx), o.store.Now(), books)
	maybeSeats := slices.DeleteFunc(slices.Clone(isbns), func(isbn book.ISBN) bool { return books[isbn] != nil || !listings.IsCode(isbn) })
	if err != nil || len(maybeSeats) == 0 {
		return public, err
	}
	others, err := o.Find(ctx, maybeSeats)
	for code, b := range others {
		if b.Listing.Event.Slug != "" {
			public[code] = b
		}
	}
	return public, err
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
	if err != nil {
		return nil, err
	}
	prepareToShow(books, state, write.Today())
	return forOrders(write.DB, write.Now, books)
}

func (orderBooks) Add(write *db.Tx, isbns []book.ISBN) error { return (&tx{write}).addAndLookUp(isbns) }

func (orderBooks) Keep(write *db.Tx, isbns []book.ISBN) error {
	return (&tx{write}).addStockedBooks(isbns)
}

func (orderBooks) Recount(write *db.Tx, isbns []book.ISBN) error {
	return (&tx{write}).recountHolds(isbns)
}
