package orders

import (
	"context"

	"shelftalker/app/book"
)

// Quote is what a form tells a visitor of a book before they ask for it. Only Place makes it a promise.
type Quote struct {
	book.Shown
	Promise
	Quantity int
}

// Quotes describes those of the items that visitors may see. asView lets the BookCache refresh them, as any page does.
func (d Desk) Quotes(ctx context.Context, items []Item, asView bool) ([]Quote, error) {
	isbns := make([]book.ISBN, len(items))
	for i, item := range items {
		isbns[i] = item.ISBN
	}
	books, err := d.Store.books.FindPublic(ctx, isbns)
	if err != nil {
		return nil, err
	}
	var quotes []Quote
	var copies []book.Copy
	for _, item := range items {
		if b, public := books[item.ISBN]; public {
			quotes = append(quotes, Quote{Quantity: item.Quantity})
			copies = append(copies, b.Copy)
		}
	}
	room := maxHeldByOrder
	for i, shown := range d.Cache.Show(ctx, copies, asView) {
		b := books[shown.ISBN]
		if !shown.RefreshedAt.Equal(b.RefreshedAt) { // the view waited for a refresh
			refreshed, err := d.Store.books.Find(ctx, []book.ISBN{shown.ISBN})
			if err != nil {
				return nil, err
			}
			b = refreshed[shown.ISBN]
		}
		quotes[i].Shown = shown
		quotes[i].Promise = b.Promise(quotes[i].Quantity, !shown.Withheld).holdingUpTo(room)
		room -= quotes[i].Shelf
	}
	return quotes, nil
}
