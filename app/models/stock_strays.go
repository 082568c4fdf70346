package models

import (
	"fmt"
	"slices"

	"shelftalker/app/book"
	"shelftalker/internal/listings"
	"shelftalker/internal/orders"
)

// An undo removes items, and leaves their lines. The next file may bring the same copies under other keys, and listings.Match
// has nothing to know them by. Say that Ann holds a used Emma under its ISBN, and that the next file also has new ones. Her line
// must then follow the used copy to its code.

// rehomeLines does that for some books, inside editBooks. fresh are the listings that had no item before the edit.
func (t *tx) rehomeLines(fresh map[book.ISBN]*Book) error {
	var keys []book.ISBN
	for key, b := range fresh {
		if b.HasRow() && b.Listing.VariantID == "" && !b.Correction.Listing.ByHand {
			keys = append(keys, key)
		}
	}
	lines, err := orders.OneOffLines(t.DB, keys)
	for _, l := range lines {
		from := fresh[l.ISBN]
		isIt := func(b *Book) bool { return b.Item != nil && fresh[b.ISBN] != nil && b.traits() == l.Traits }
		if isIt(from) || from.Item != nil && from.traits().Used == l.Traits.Used && listings.IsCode(l.ISBN) {
			continue
		}
		var to *Book
		switch found := slices.DeleteFunc(from.Listings(), func(b *Book) bool { return !isIt(b) }); {
		case len(found) == 1:
			to = found[0]
		case from.Item != nil && !listings.IsCode(l.ISBN): // the ISBN is other copies' now, so the line gets a key that has none
			to = from.other(listings.NewCode(fmt.Sprint(l.ISBN, l.Traits), func(code book.ISBN) bool { return from.other(code).Item != nil }))
		default:
			continue
		}
		if err := t.moveBelongings(from, to); err != nil {
			return err
		}
	}
	return err
}
