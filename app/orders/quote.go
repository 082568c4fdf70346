package orders

import (
	"context"

	"shelftalker/app/book"
	"shelftalker/app/bookcache"
	"shelftalker/app/models"
)

// Quote is what a form tells a visitor of a book before they ask for it. Only Place makes it a promise.
type Quote struct {
	book.Shown
	models.Promise
	Quantity int
}

// Quotes describes those of the items that visitors may see. asView lets the BookCache refresh them, as any page does.
func (d Desk) Quotes(ctx context.Context, items []Item, asView bool) ([]Quote, error) {
	isbns := make([]book.ISBN, len(items))
	for i, item := range items {
		isbns[i] = item.ISBN
	}
	books, err := d.Store.PublicBooks(ctx, isbns)
	if err != nil {
		return nil, err
	}
	var quotes []Quote
	var copies []book.Copy
	for _, item := range items {
		if b := books[item.ISBN]; b != nil {
			quotes, copies = append(quotes, Quote{Quantity: item.Quantity}), append(copies, b.Copy())
		}
	}
	if !asView {
		ctx = bookcache.WithoutView(ctx)
	}
	room := models.MaxHeldByOrder
	for i, shown := range d.Books.RefreshCopies(ctx, copies).Books() {
		b := books[shown.ISBN]
		if !shown.RefreshedAt.Equal(copies[i].RefreshedAt) { // the view waited for a refresh
			if b, err = d.Store.Book(ctx, shown.ISBN); err != nil {
				return nil, err
			}
		}
		quotes[i].Shown = shown
		quotes[i].Promise = b.Promise(quotes[i].Quantity, !shown.Withheld).HoldingUpTo(room)
		room -= quotes[i].Shelf
	}
	return quotes, nil
}
