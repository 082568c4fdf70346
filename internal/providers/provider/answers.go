package provider

import (
	"slices"
	"strings"

	"shelftalker/app/book"
	"shelftalker/lang"
)

// Add records one listing of a book. If the book has several, such as a new and a used one, it keeps the best listing and
// the refs of them all. A source that has an id for each listing uses Listings instead.
func (a Answers) Add(isbn book.ISBN, answer Answer) {
	if earlier, ok := a[isbn]; ok {
		refs := slices.Concat(earlier.Refs, answer.Refs)
		if !answer.betterThan(earlier) {
			answer = earlier
		}
		slices.Sort(refs)
		answer.Refs = slices.Compact(refs)
	}
	a[isbn] = answer
}

// betterThan prefers the listing that is available soonest, then the cheaper, so that the order of a reply does not matter.
func (a Answer) betterThan(other Answer) bool {
	if a.Err != nil || other.Err != nil {
		return a.Err == nil
	}
	order := []book.Availability{book.InStock, book.OnOrder, book.SoldOut, book.Unknown}
	thisRank := slices.Index(order, a.Book.Stock)
	otherRank := slices.Index(order, other.Book.Stock)
	if thisRank != otherRank {
		return thisRank < otherRank
	}
	price, otherPrice := a.Book.Price.Minor, other.Book.Price.Minor // 0 is no price
	return price > 0 && (otherPrice == 0 || price < otherPrice)
}

// FailMissing gives reason as the error of each book that was asked for and has no answer, and returns a. Use it when a
// reply is suspect, so that a book's absence is not taken to mean that the source lacks it. A nil reason changes nothing.
func (a Answers) FailMissing(asked []book.ISBN, reason error) Answers {
	if reason != nil {
		for _, isbn := range a.Missing(asked) {
			a[isbn] = Answer{Err: reason}
		}
	}
	return a
}

// FailAll returns reason as the error of each book that was asked for. Use it when a reply is cut short, so that any book may lack a listing.
func FailAll(asked []book.ISBN, reason error) Answers { return Answers{}.FailMissing(asked, reason) }

// Missing returns the books that were asked for and have no answer.
func (a Answers) Missing(asked []book.ISBN) []book.ISBN {
	return slices.DeleteFunc(slices.Clone(asked), func(isbn book.ISBN) bool {
		_, answered := a[isbn]
		return answered
	})
}

// Intersect returns the ISBNs that are in both lists, in the order of asked.
func Intersect(asked, isbns []book.ISBN) []book.ISBN {
	return slices.DeleteFunc(slices.Clone(asked), func(isbn book.ISBN) bool { return !slices.Contains(isbns, isbn) })
}

// Join puts prefix before each value, and separator between them.
func Join[T ~string](values []T, prefix, separator string) string {
	terms := make([]string, len(values))
	for i, value := range values {
		terms[i] = prefix + string(value)
	}
	return strings.Join(terms, separator)
}

// DetailsAnswer makes the Answer of a source that gives only details. A record without a title is an error.
func DetailsAnswer(isbn book.ISBN, details book.Details) Answer {
	if details.Title == "" {
		return Answer{Err: lang.Error("reply_error.no_title")}
	}
	return Answer{Book: book.Book{ISBN: isbn, Details: details}}
}
