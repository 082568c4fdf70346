package booklist

import (
	"fmt"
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
	warned   map[string]bool // the formats that warnOnce has used
}

func newCollector() *collector {
	return &collector{firstRow: map[book.ISBN]int{}, warned: map[string]bool{}}
}

func (c *collector) warn(format string, args ...any) {
	c.Warnings = append(c.Warnings, fmt.Sprintf(format, args...))
}

// warnOnce is for what may be true of every row: only the first is named.
func (c *collector) warnOnce(format string, args ...any) {
	if !c.warned[format] {
		c.warned[format] = true
		c.warn(format, args...)
	}
}

// take records a row's finds, with what else the row says in entry.
func (c *collector) take(row int, finds []find, entry Entry) {
	if utf8.RuneCountInString(entry.Note) > book.MaxNote {
		entry.Note = book.Clip(entry.Note, book.MaxNote)
		c.warn("row %d: the note was cut to %d characters", row, book.MaxNote)
	}
	entry.Title = book.Clip(entry.Title, book.MaxTitle)
	for _, f := range finds {
		switch first, seen := c.firstRow[f.isbn]; {
		case f.isbn == "":
			c.skip(row, f.text, f.cause)
		case !seen:
			c.firstRow[f.isbn], entry.ISBN = row, f.isbn
			c.Entries = append(c.Entries, entry)
		case first != row: // a row may well give both forms of its ISBN
			c.skip(row, f.text, fmt.Sprintf("it repeats the book of row %d", first))
		}
	}
}

func (c *collector) skip(row int, text, cause string) {
	text = book.Clip(oneLine(text), maxSkipText)
	c.Skipped = append(c.Skipped, Skip{Row: row, Text: text, Cause: cause})
}

func hasISBN(finds []find) bool { return firstISBN(finds) != "" }

func firstISBN(finds []find) book.ISBN {
	for _, f := range finds {
		if f.isbn != "" {
			return f.isbn
		}
	}
	return ""
}
