package stock

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/words"
	"shelftalker/internal/listings"
)

// This file gives each record the key of the stored listing that it is, or a new one. Package listings has the rules.

func (r *record) entry() listings.Entry {
	d := r.description()
	stock := map[stockState]book.Availability{hidden: book.SoldOut, soldOut: book.SoldOut, inStock: book.InStock}[r.state]
	e := listings.Entry{ID: listings.HashOf(d.listing.TillID), Name: d.name(r.isbn != 0), Price: r.price.Minor, Stock: stock, Withdrawn: r.state == hidden}
	for _, id := range []book.ISBN{book.ISBN(d.listing.Barcode), book.ISBN(d.listing.TillID)} {
		if len(id) == 13 && listings.IsCode(id) {
			e.Named = id
		}
	}
	return e.WithTraits(d.listing.Traits, r.graded)
}

func entryOf(item *models.StockItem) listings.Entry {
	d := description{
		title: item.Title, authors: item.Authors, publisher: item.Publisher, year: item.Year,
		listing: item.Listing, blurb: blurb{hash: listings.HashOf(item.Listing.Description)},
	}
	e := listings.Entry{Key: item.ISBN, ID: listings.HashOf(item.Listing.TillID), Name: d.name(isbnOf(item) != ""), Price: item.Price.Minor, Stock: item.Stock}
	return e.WithTraits(item.Listing.Traits, item.Listing.Graded)
}

// name hashes the words that tell a listing from others: what it is, unless an ISBN says that, and what is said of a used copy.
func (d *description) name(hasISBN bool) (name listings.Hash) {
	if !hasISBN {
		name = listings.HashOf(words.Fold(d.title), words.Fold(d.authors), words.Fold(d.publisher), words.Fold(d.listing.Format), strconv.Itoa(d.year))
	}
	if d.listing.Used {
		name ^= d.blurb.hash
	}
	return name
}

// isbnOf returns "" for an item that has none.
func isbnOf(item *models.StockItem) book.ISBN {
	if listings.IsCode(item.ISBN) {
		return item.Listing.Of
	}
	return item.ISBN
}

// keying is the state of assignKeys.
type keying struct {
	*comparison
	rest   []record                       // those without a key so far, in order of ISBN
	coded  map[book.ISBN][]listings.Entry // the stored listings that have codes, by their ISBN or ""
	byHand map[book.ISBN]bool             // the codes of the listings that staff entered
	taken  map[book.ISBN]bool
}

// assignKeys sets the records' keys, and notes the ISBNs that pass to another listing.
func (im *Importer) assignKeys(ctx context.Context, c *comparison) error {
	slices.SortStableFunc(c.records, func(a, b record) int { return cmp.Compare(a.isbn, b.isbn) })
	c.handovers = map[book.ISBN]listings.Handover{}
	k := keying{comparison: c, rest: c.records, coded: map[book.ISBN][]listings.Entry{}, byHand: map[book.ISBN]bool{}, taken: map[book.ISBN]bool{}}
	if err := im.codesOutsideTill(ctx, &k); err != nil {
		return err
	}
	for items, err := range im.Store.StockItems(ctx) { // the codes come first
		if err != nil {
			return err
		}
		for i := range items {
			item := &items[i]
			if !k.hasBlurbs {
				item.Listing.Description = "" // no row could have the same
			}
			if listings.IsCode(item.ISBN) {
				k.coded[item.Listing.Of] = append(k.coded[item.Listing.Of], entryOf(item))
				k.taken[item.ISBN] = true
			} else {
				k.keyUpTo(item)
			}
		}
	}
	k.keyUpTo(nil)
	return nil
}

// codesOutsideTill notes those of the listings that staff entered, and of a source's variants.
func (im *Importer) codesOutsideTill(ctx context.Context, k *keying) error {
	var rows []*models.Book
	err := im.Store.DB().Read(ctx).Select("isbn", "correction", "listing_variant_id").Find(&rows, "isbn < ?", listings.LastCode).Error
	for _, b := range rows {
		k.byHand[b.ISBN] = b.Correction.Listing.ByHand
		k.taken[b.ISBN] = b.Correction.Listing.ByHand || b.Listing.VariantID != ""
	}
	return err
}

// keyUpTo keys the records as far as those of a stored item's ISBN or, with no item, all of them.
func (k *keying) keyUpTo(item *models.StockItem) {
	for len(k.rest) > 0 && (item == nil || k.rest[0].isbn <= number(item.ISBN)) {
		end := 1
		for end < len(k.rest) && k.rest[end].isbn == k.rest[0].isbn {
			end++
		}
		isbn := keyOf(k.rest[0].isbn)
		stored := k.coded[isbn]
		if item != nil && item.ISBN == isbn {
			stored = append(stored, entryOf(item))
		}
		k.key(isbn, stored, k.rest[:end])
		k.rest = k.rest[end:]
	}
}

func (k *keying) key(isbn book.ISBN, stored []listings.Entry, records []record) {
	var listed []listings.Entry
	var theirs []*record
	for i := range records {
		r := &records[i]
		r.key = 0
		switch e := r.entry(); {
		case k.byHand[e.Named]: // it would be on sale twice
			k.entered++
		case r.state != hidden || k.partial: // a whole file sells out what it leaves out anyway
			listed = append(listed, e)
			theirs = append(theirs, r)
		}
	}
	handover := listings.Match(isbn, stored, listed, k.partial, func(code book.ISBN) bool { return k.taken[code] })
	if handover.Out != "" {
		k.handovers[isbn] = handover
		k.taken[handover.Out] = true
	}
	for i, e := range listed {
		theirs[i].key = number(e.Key)
		if listings.IsCode(e.Key) {
			k.taken[e.Key] = true
		}
	}
}

// firstByKey takes the records of the lowest key off some that are in order of key, and merges them.
func firstByKey(records []record) (first record, rest []record) {
	first, rest = records[0], records[1:]
	for len(rest) > 0 && rest[0].key == first.key {
		first.merge(rest[0])
		rest = rest[1:]
	}
	return first, rest
}

// fromKey returns those of some records, in order of key, whose key is at least a number.
func fromKey(records []record, key uint64) []record {
	at, _ := slices.BinarySearchFunc(records, key, func(r record, key uint64) int { return cmp.Compare(r.key, key) })
	return records[at:]
}
