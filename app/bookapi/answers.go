package bookapi

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"shelftalker/app/book"
	"shelftalker/app/words"
)

const (
	maxQuery   = 200
	maxResults = 20
)

// fetch does for every source what surrounds its look-up: the batch's bounds, and errors that are fit to show.
func (c *client) fetch(ctx context.Context, isbns []book.ISBN, batchSize int, lookUp func(context.Context, []book.ISBN) (Answers, error)) (Answers, error) {
	switch {
	case len(isbns) == 0:
		return Answers{}, nil
	case len(isbns) > batchSize:
		return nil, fmt.Errorf("%d books were asked for, and a batch holds %d", len(isbns), batchSize)
	}
	answers, err := lookUp(ctx, isbns)
	if err != nil {
		return nil, c.secrets.hideIn(err)
	}
	// A source that became busy part-way has failed the call only if no book got through.
	if !slices.ContainsFunc(isbns, func(isbn book.ISBN) bool { return !isBusy(answers[isbn].Err) }) {
		return nil, c.secrets.hideIn(answers[isbns[0]].Err)
	}
	for isbn, answer := range answers {
		if answer.Err != nil {
			answers[isbn] = Answer{Err: c.secrets.hideIn(answer.Err)}
		}
	}
	return answers, nil
}

// search does the same for a search, and gives each book once.
func (c *client) search(ctx context.Context, query string, find func(context.Context, string) ([]book.Book, error)) ([]book.Book, error) {
	if query = words.Head(oneLine(query), maxQuery); query == "" {
		return nil, nil
	}
	found, err := find(ctx, query)
	if err != nil {
		return nil, c.secrets.hideIn(err)
	}
	var books []book.Book
	for _, b := range found {
		if len(books) < maxResults && !slices.ContainsFunc(books, func(kept book.Book) bool { return kept.ISBN == b.ISBN }) {
			books = append(books, b)
		}
	}
	return books, nil
}

// add keeps the better of two listings of one book, such as a new and a used copy, and the refs of both.
func (a Answers) add(isbn book.ISBN, answer Answer) {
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

// betterThan prefers the listing that can be had soonest, then the cheaper, so the order of a reply does not matter.
func (a Answer) betterThan(other Answer) bool {
	if a.Err != nil || other.Err != nil {
		return a.Err == nil
	}
	order := []book.Availability{book.InStock, book.OnOrder, book.SoldOut, book.Unknown}
	if mine, theirs := slices.Index(order, a.Book.Stock), slices.Index(order, other.Book.Stock); mine != theirs {
		return mine < theirs
	}
	return a.Book.Price.Known() && (!other.Book.Price.Known() || a.Book.Price.Minor < other.Book.Price.Minor)
}

// doubting is for a reply whose silence about a book proves nothing, such as one that held something
// nobody asked for. Each book left out gets doubt as its error, and the call as a whole has not failed.
func (a Answers) doubting(asked []book.ISBN, doubt error) Answers {
	if doubt != nil {
		for _, isbn := range a.lacking(asked) {
			a[isbn] = Answer{Err: doubt}
		}
	}
	return a
}

// lacking returns the books that were asked for and have no answer.
func (a Answers) lacking(asked []book.ISBN) []book.ISBN {
	return slices.DeleteFunc(slices.Clone(asked), func(isbn book.ISBN) bool {
		_, answered := a[isbn]
		return answered
	})
}

// among returns those of isbns that were asked for.
func among(asked, isbns []book.ISBN) []book.ISBN {
	return slices.DeleteFunc(slices.Clone(asked), func(isbn book.ISBN) bool { return !slices.Contains(isbns, isbn) })
}

func join[T ~string](values []T, prefix, separator string) string {
	terms := make([]string, len(values))
	for i, value := range values {
		terms[i] = prefix + string(value)
	}
	return strings.Join(terms, separator)
}

// booksOf drops the listings that made no sense, which a search can do without.
func booksOf(listings []Answer) []book.Book {
	var books []book.Book
	for _, listing := range listings {
		if listing.Err == nil {
			books = append(books, listing.Book)
		}
	}
	return books
}

// detailsAnswer is the answer of a source that has no offers.
func detailsAnswer(isbn book.ISBN, details book.Details) Answer {
	if details.Title == "" {
		return Answer{Err: errors.New("the book's record has no title")}
	}
	return Answer{Book: book.Book{ISBN: isbn, Details: details}}
}
