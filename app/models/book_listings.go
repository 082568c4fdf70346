package models

import (
	"cmp"
	"maps"
	"slices"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/db"
	"shelftalker/internal/listings"
	"shelftalker/internal/orders"
)

// An ISBN may have further listings, such as used copies, each a Book that is keyed by a code. They inherit its details, and it
// sums up their offers, so they are always read and edited together. If one of them has a row in books, so has the ISBN.

// Listings returns all the listings of the book's ISBN, the one that is keyed by the ISBN first. A book that has none is alone.
func (b *Book) Listings() []*Book {
	main := cmp.Or(b.main, b)
	return append([]*Book{main}, main.others...)
}

func (b *Book) of() book.ISBN {
	if b.Item != nil {
		return b.Item.Listing.Of
	}
	return b.Listing.Of
}

// other returns the listing of an ISBN that has a code. It adds an empty one, without a row, if there is none.
func (b *Book) other(code book.ISBN) *Book {
	at, found := slices.BinarySearchFunc(b.others, code, func(other *Book, code book.ISBN) int { return cmp.Compare(other.ISBN, code) })
	if !found {
		b.others = slices.Insert(b.others, at, &Book{ISBN: code, Listing: listings.Row{Of: b.ISBN}, main: b, withoutRow: true})
	}
	return b.others[at]
}

// withListings returns the books and all the other listings of their ISBNs.
func withListings(books map[book.ISBN]*Book) map[book.ISBN]*Book {
	all := maps.Clone(books)
	for _, b := range books {
		for _, listing := range b.Listings() {
			all[listing.ISBN] = listing
		}
	}
	return all
}

// attachListings reads the other listings of the books' ISBNs, and links them all. It leaves the map as it is.
func attachListings(conn *gorm.DB, books map[book.ISBN]*Book) error {
	var absent []book.ISBN
	for _, b := range books {
		if isbn := b.of(); isbn != "" && books[isbn] == nil {
			absent = append(absent, isbn)
		}
	}
	all, err := bookRows(conn, absent)
	if err == nil {
		err = attachItems(conn, absent, all)
	}
	if err != nil {
		return err
	}
	maps.Copy(all, books)
	isbns := slices.DeleteFunc(slices.Collect(maps.Keys(all)), listings.IsCode)
	for chunk := range slices.Chunk(isbns, db.MaxInList) {
		if err := readOtherListings(conn, chunk, all); err != nil {
			return err
		}
	}
	for _, key := range slices.Sorted(maps.Keys(all)) {
		if b := all[key]; all[b.of()] != nil {
			b.main = all[b.of()]
			b.main.others = append(b.main.others, b)
		}
	}
	return nil
}

func readOtherListings(conn *gorm.DB, isbns []book.ISBN, into map[book.ISBN]*Book) error {
	var rows []*Book
	if err := conn.Find(&rows, "listing_of IN ?", isbns).Error; err != nil {
		return err
	}
	for _, b := range rows {
		into[b.ISBN] = cmp.Or(into[b.ISBN], b)
	}
	items, err := findStockItems(conn.Where("listing_of IN ?", isbns))
	addItems(items, into)
	return err
}

// handOver gives an ISBN's key to another listing. It must be called inside editBooks.
func (t *tx) handOver(b *Book, handover listings.Handover) error {
	if err := t.moveBelongings(b, b.other(handover.Out)); err != nil {
		return err
	}
	return t.moveBelongings(b.other(handover.In), b)
}

// moveBelongings moves all that belongs to some physical copies: their lines, and their photographs, price and cap that staff entered.
func (t *tx) moveBelongings(from, to *Book) error {
	if !from.HasRow() {
		return nil
	}
	to.needsRow = true
	to.Correction.Listing.Physical, from.Correction.Listing.Physical = from.Correction.Listing.Physical, listings.Physical{}
	to.Correction.Offer, from.Correction.Offer = from.Correction.Offer, book.Offer{}
	to.Correction.EnteredAt, to.Correction.CountedAt = from.Correction.EnteredAt, from.Correction.CountedAt
	to.Correction.Overrides, to.Correction.Replaced = from.Correction.Overrides, from.Correction.Replaced
	to.CountedAt = from.CountedAt
	from.needsRecount, to.needsRecount = true, true
	return orders.Rekey(t.Tx, from.ISBN, to.ISBN)
}
