package provider

import (
	"cmp"
	"slices"

	"shelftalker/app/book"
	"shelftalker/internal/listings"
)

// BooksOf takes the labels of all the variants of one product, and returns the books that each is a listing of. Those are only books
// whose look-up leads to the product, so that a page and a look-up agree.
//
// A variant that names no ISBN counts if its options say used or signed, and just one book fits. So "Paperback / Used" goes with
// the ISBN of "Paperback / New", while "Used" beside a paperback and a hardback goes with neither.
func BooksOf(labels []Label) [][]book.ISBN {
	findable := map[book.ISBN]bool{}
	formats := map[book.ISBN]string{}
	for _, label := range labels {
		for _, isbn := range label.Findable() {
			findable[isbn] = true
		}
		for _, isbn := range label.Named() {
			formats[isbn] = cmp.Or(formats[isbn], label.formatKey())
		}
	}
	books := make([][]book.ISBN, len(labels))
	if len(findable) == 0 {
		return books
	}
	for i, label := range labels {
		isbns := label.Named()
		if len(isbns) == 0 && label.Options.Traits().Special() {
			isbns = onlyBookIn(label.formatKey(), formats)
		}
		books[i] = slices.DeleteFunc(isbns, func(isbn book.ISBN) bool { return !findable[isbn] })
	}
	return books
}

func (l Label) formatKey() string { return listings.FormatKey(l.Options.format()) }

// onlyBookIn returns the book that may be in a format, or nothing if several may. A format of "" is not known.
func onlyBookIn(format string, formats map[book.ISBN]string) (fitting []book.ISBN) {
	for isbn, known := range formats {
		if format == "" || known == "" || known == format {
			fitting = append(fitting, isbn)
		}
	}
	if len(fitting) > 1 {
		return nil
	}
	return fitting
}
