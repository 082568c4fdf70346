package booklist

import (
	"strconv"
	"unicode/utf8"

	"shelftalker/app/book"
	"shelftalker/lang"
)

const maxSkipText = 80

// find is a piece of text that is an ISBN, or else was meant for one and has a cause.
type find struct {
	text  string
	isbn  book.ISBN
	cause error
}

// collector builds a List that holds each book once.
type collector struct {
	List
	firstRow map[book.ISBN]int
	warned   map[string]bool // the message ids that warnOnce has used
}

func newCollector() *collector {
	return &collector{firstRow: map[book.ISBN]int{}, warned: map[string]bool{}}
}

// addWarning keeps Warnings and Cautions in step.
func (l *List) addWarning(message *lang.Message) {
	l.Warnings, l.Cautions = append(l.Warnings, message.Error()), append(l.Cautions, message)
}

// warnOnce adds a warning unless one with the same id was added before, so that only the first affected row is named.
func (c *collector) warnOnce(message *lang.Message) {
	if id, _ := message.Translation(); !c.warned[id] {
		c.warned[id] = true
		c.addWarning(message)
	}
}

// take records a row's finds, with what else the row says in entry.
func (c *collector) take(row int, finds []find, entry Entry) {
	if utf8.RuneCountInString(entry.Note) > book.MaxNote {
		entry.Note = book.Clip(entry.Note, book.MaxNote)
		c.addWarning(lang.M("list_warning.note_cut", "Row", strconv.Itoa(row), "Limit", book.MaxNote))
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
			c.skip(row, f.text, lang.M("list_skip.repeat", "Row", strconv.Itoa(first)))
		}
	}
}

func (c *collector) skip(row int, text string, cause error) {
	text = book.Clip(oneLine(text), maxSkipText)
	c.Skipped = append(c.Skipped, Skip{Row: row, Text: text, Cause: cause.Error(), Reason: cause})
}

// escaped is text as %q writes it, without the quotes: each language's message has its own.
func escaped(text string) string {
	quoted := strconv.Quote(text)
	return quoted[1 : len(quoted)-1]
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
