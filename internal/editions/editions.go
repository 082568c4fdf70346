// Package editions finds the other editions of a book that the shop has. listings.Work judges by title and author, and staff may
// overrule it for any two books.
package editions

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/search"
	"shelftalker/internal/listings"
)

// Finder reads the shop's books.
type Finder struct {
	Store *models.Store
	Index *search.Index
}

// Of returns the other editions that visitors may see: those on the shelf first, and then the cheaper.
func (f Finder) Of(ctx context.Context, b *models.Book) ([]*models.Book, error) {
	b = b.Listings()[0]
	found, err := f.alike(ctx, b)
	if err != nil {
		return nil, err
	}
	// A book that staff have joined to one edition is joined to all, and brings its own.
	var joinedKeys []book.ISBN
	for _, edition := range append([]*models.Book{b}, found...) {
		joinedKeys = append(joinedKeys, edition.Correction.Listing.Joined...)
	}
	joined, err := f.Store.PublicBooks(ctx, joinedKeys)
	if err != nil {
		return nil, err
	}
	for _, other := range joined {
		theirs, err := f.alike(ctx, other)
		if err != nil {
			return nil, err
		}
		found = append(append(found, other), theirs...)
	}
	found = slices.DeleteFunc(found, func(other *models.Book) bool { return other.ISBN == b.ISBN || areParted(b, other) })
	return inOrder(found), nil
}

// alike returns the editions that titles and authors show.
func (f Finder) alike(ctx context.Context, b *models.Book) (found []*models.Book, err error) {
	keys, err := f.Index.Namesakes(ctx, b.Copy())
	keys = slices.DeleteFunc(keys, func(key book.ISBN) bool { return key == b.ISBN })
	if err != nil || len(keys) == 0 {
		return nil, err
	}
	books, err := f.Store.PublicBooks(ctx, keys)
	if err != nil {
		return nil, err
	}
	namesakes := slices.Collect(maps.Values(books))
	works := make([]listings.Work, len(namesakes))
	for i, other := range namesakes {
		works[i] = workOf(other)
	}
	for _, i := range workOf(b).Editions(works) {
		if !areParted(b, namesakes[i]) {
			found = append(found, namesakes[i])
		}
	}
	return found, nil
}

func workOf(b *models.Book) listings.Work {
	c := b.Copy()
	return listings.WorkOf(listings.ISBNOf(c), c.Title, c.Authors)
}

func areParted(a, b *models.Book) bool { return slices.Contains(a.Correction.Listing.Parted, b.ISBN) }

// inOrder also leaves out repeats, and one-offs that have been sold.
func inOrder(found []*models.Book) []*models.Book {
	copies := map[book.ISBN]book.Copy{}
	for _, b := range found {
		copies[b.ISBN] = b.Copy()
	}
	found = slices.DeleteFunc(found, func(b *models.Book) bool {
		return listings.Unavailable(copies[b.ISBN]) && !listings.OnlyOthers(copies[b.ISBN])
	})
	slices.SortFunc(found, func(a, b *models.Book) int {
		first, second := copies[a.ISBN], copies[b.ISBN]
		return cmp.Or(distance(first)-distance(second), cmp.Compare(first.Price.Minor, second.Price.Minor), cmp.Compare(a.ISBN, b.ISBN))
	})
	return slices.CompactFunc(found, func(a, b *models.Book) bool { return a.ISBN == b.ISBN })
}

// distance ranks how far a book is from the shelf.
func distance(c book.Copy) int {
	if c.Listing.Others.Listings > 0 && c.Stock != book.Preorder {
		return 0
	}
	return slices.Index([]book.Availability{book.InStock, book.Unknown, book.OnOrder, book.Orderable, book.Preorder, book.SoldOut}, c.Stock)
}

// Link records staff's word that two books are editions of one work, or are not.
func (f Finder) Link(ctx context.Context, a, b *models.Book, same bool) error {
	a, b = a.Listings()[0], b.Listings()[0]
	a.Correction.Listing.Link(b.ISBN, same)
	b.Correction.Listing.Link(a.ISBN, same)
	if err := f.Store.CorrectBook(ctx, a.ISBN, a.Correction); err != nil {
		return err
	}
	return f.Store.CorrectBook(ctx, b.ISBN, b.Correction)
}
