package orders

import (
	"context"

	"shelftalker/app/book"
	"shelftalker/internal/checkout"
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
	if err := doubtOldCounts(d.Store.db.Read(ctx), d.Store.db.Now(), books); err != nil {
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
	room := roomBeside(nil, "")
	for i, shown := range d.Cache.Show(ctx, copies, asView) {
		b := books[shown.ISBN]
		if !shown.RefreshedAt.Equal(b.RefreshedAt) { // the view waited for a refresh
			refreshed, err := d.Store.books.Find(ctx, []book.ISBN{shown.ISBN})
			if err != nil {
				return nil, err
			}
			b = refreshed[shown.ISBN]
			b.Doubt = books[shown.ISBN].Doubt
		}
		shown.Listing.Event = b.Listing.Event
		quotes[i].Shown = shown
		quotes[i].Promise = room.fit(b.Promise(quotes[i].Quantity, !shown.Withheld), b, d.Rules.Online && asksAtOnce(d.Rules, b) && shown.Price.Minor > 0)
	}
	return quotes, nil
}

// Offered returns those of some listings that visitors may put in a basket.
func (s *Store) Offered(ctx context.Context, isbns []book.ISBN) (map[book.ISBN]Book, error) {
	return s.books.FindPublic(ctx, isbns)
}

// Estimate returns the order that some quotes would become under a form, so that a page can show its bills. Nothing is stored.
func Estimate(quotes []Quote, form checkout.Form, rules checkout.Rules) *Order {
	order := &Order{}
	asked := NewOrder{Form: form, rules: rules}
	for _, quote := range quotes {
		wanted := WantedBook{ISBN: quote.ISBN, SeenPrice: quote.Price}
		order.Lines = append(order.Lines, newLines(Book{Copy: quote.Copy}, wanted, asked, quote.Promise)...)
	}
	order.takeForm(asked)
	return order
}
