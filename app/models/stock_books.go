package models

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/db"
	"shelftalker/internal/listings"
)

// HasRow is false for a book that is known from the till's file alone, and so is not in the books table.
func (b *Book) HasRow() bool { return !b.withoutRow }

// AddStockedBooks gives rows to books that are only in stock, so that their details are looked up. Unlike AddBooks, it
// leaves no change notice, so that these books are fetched within the budget and never ahead of real notices.
func (s *Store) AddStockedBooks(ctx context.Context, isbns []book.ISBN) error {
	return s.write(ctx, func(t *tx) error { return t.addStockedBooks(isbns) })
}

func (t *tx) addStockedBooks(isbns []book.ISBN) error {
	stocked, err := pluckISBNs(t.DB, "stock_items", "isbn", isbns)
	if err != nil {
		return err
	}
	return cmp.Or(t.insertBooks(stocked, nil), t.updateStockedBooks(inOnlyOne(isbns, stocked)))
}

// updateStockedBooks is for stocked books that somebody has come to want, as when one gets its row or joins a post. It
// recomputes what is derived for them, and has their missing details looked up.
func (t *tx) updateStockedBooks(isbns []book.ISBN) error {
	items, itemsErr := pluckISBNs(t.DB, "stock_items", "isbn", isbns)
	synced, err := pluckISBNs(t.DB, "synced_books", "isbn", isbns)
	err = cmp.Or(err, itemsErr)
	if err != nil {
		return err
	}
	return t.changeBooks(append(items, synced...), func(b *Book) error {
		if b.NeverLookedUp() {
			b.DetailsChore.DueAt = &t.Now
		}
		return nil
	})
}

// UntitledStock lists, in order and from after an ISBN, books in stock that have no title and have not been looked up.
// With unfetched, it includes those that have been, if the supplier has not answered for them.
func (s *Store) UntitledStock(ctx context.Context, after book.ISBN, unfetched bool, limit int) (isbns []book.ISBN, err error) {
	settled := s.read(ctx).Table("books").Select("1").Where("books.isbn = stock_items.isbn")
	if unfetched {
		settled = settled.Where("sort_key <> '' OR refreshed_at IS NOT NULL")
	}
	after = max(after, listings.LastCode)
	err = s.read(ctx).Model(&StockItem{}).Where("isbn > ? AND title = '' AND stock <> ? AND NOT EXISTS (?)", after, book.SoldOut, settled).
		Order("isbn").Limit(limit).Pluck("isbn", &isbns).Error
	return isbns, err
}

// DetailsDue reports whether any book waits for its details to be looked up.
func (s *Store) DetailsDue(ctx context.Context) (bool, error) {
	return db.Found(s.read(ctx).Select("isbn").Take(&Book{}, "details_due_at <= ?", s.Now()).Error)
}

// PricedByTill lists the books with a row whose price and stock both come from the till's file, and so are not refreshed.
func (s *Store) PricedByTill(ctx context.Context) (isbns []book.ISBN, err error) {
	err = s.read(ctx).Model(&Book{}).Where("EXISTS (?)", s.pricedByTill(ctx)).Pluck("isbn", &isbns).Error
	return isbns, err
}

// pricedByTill is a subquery, for EXISTS in a query on books.
func (s *Store) pricedByTill(ctx context.Context) *gorm.DB {
	return s.read(ctx).Table("stock_items").Select("1").
		Where("stock_items.isbn = books.isbn AND stock_items.stock <> ? AND price_currency <> ''", book.SoldOut)
}

// EnteredOffers returns the books for which staff have entered a price or a stock.
func (s *Store) EnteredOffers(ctx context.Context) (map[book.ISBN]*Book, error) {
	var isbns []book.ISBN
	if err := s.read(ctx).Model(&Book{}).Where(`correction LIKE '%"offer"%'`).Pluck("isbn", &isbns).Error; err != nil {
		return nil, err
	}
	return s.Books(ctx, isbns)
}

// PublicBooks returns those of the books that visitors may see: the ones in a published post, and the ones that are OnSite.
func (s *Store) PublicBooks(ctx context.Context, isbns []book.ISBN) (map[book.ISBN]*Book, error) {
	books, err := s.Books(ctx, isbns)
	if err != nil {
		return nil, err
	}
	var doubtful []book.ISBN
	for _, b := range books {
		if !b.OnSite() {
			for _, listing := range b.shownWith() {
				doubtful = append(doubtful, listing.ISBN)
			}
		}
	}
	picked, err := s.inPublishedPosts(ctx, doubtful)
	isPicked := func(b *Book) bool { return slices.Contains(picked, b.ISBN) }
	maps.DeleteFunc(books, func(_ book.ISBN, b *Book) bool { return !b.OnSite() && !slices.ContainsFunc(b.shownWith(), isPicked) })
	return books, err
}

// PublicBook returns a book that visitors may see, or ErrNotFound.
func (s *Store) PublicBook(ctx context.Context, isbn book.ISBN) (*Book, error) {
	books, err := s.PublicBooks(ctx, []book.ISBN{isbn})
	return cmp.Or(books[isbn], &Book{}), db.NotFoundUnless(books[isbn] != nil, err)
}
