package booklist

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"shelftalker/app/book"
)

const maxSkipText = 80

// find is a piece of text that is an ISBN, or else was meant for one and has a cause.
type find struct {
	text  string
	isbn  book.ISBN
	cause string
}

// collector builds a List that holds each book once.
type collector struct {
	List
	firstRow map[book.ISBN]int
}

func newCollector() *collector { return &collector{firstRow: map[book.ISBN]int{}} }

// take records a row's finds, with the title and note that the row gives them.
func (c *collector) take(row int, finds []find, title, note string) {
	if utf8.RuneCountInString(note) > book.MaxNote {
		note = book.Clip(note, book.MaxNote)
		c.Warnings = append(c.Warnings, fmt.Sprintf("row %d: the note was cut to %d characters", row, book.MaxNote))
	}
	for _, f := range finds {
		switch first, seen := c.firstRow[f.isbn]; {
		case f.isbn == "":
			c.skip(row, f.text, f.cause)
		case !seen:
			c.firstRow[f.isbn] = row
			c.Entries = append(c.Entries, Entry{ISBN: f.isbn, Note: note, Title: book.Clip(title, book.MaxTitle)})
		case first != row: // a row may well give both forms of its ISBN
			c.skip(row, f.text, fmt.Sprintf("it repeats the book of row %d", first))
		}
	}
}

func (c *collector) skip(row int, text, cause string) {
	text = book.Clip(strings.Join(strings.Fields(text), " "), maxSkipText)
	c.Skipped = append(c.Skipped, Skip{Row: row, Text: text, Cause: cause})
}

func hasISBN(finds []find) bool {
	for _, f := range finds {
		if f.isbn != "" {
			return true
		}
	}
	return false
}
