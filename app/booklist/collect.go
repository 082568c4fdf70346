package booklist

import (
	"strconv"
	"unicode/utf8"

	"shelftalker/app/book"
	"shelftalker/internal/tabular"
	"shelftalker/lang"
)

// maxSkipText is the most characters of Skip.Text.
const maxSkipText = 80

// finding is a piece of text that is an ISBN or looks meant to be one. Either isbn is set, or reason says what is wrong.
type finding struct {
	text   string
	isbn   book.ISBN
	reason error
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

// addWarning adds a message to Cautions, and its English text to Warnings.
func (l *List) addWarning(message *lang.Message) {
	l.Warnings = append(l.Warnings, message.Error())
	l.Cautions = append(l.Cautions, message)
}

// warnOnce adds a warning unless one with the same id was added before, so that only the first affected row is named.
func (c *collector) warnOnce(message *lang.Message) {
	if id, _ := message.Translation(); !c.warned[id] {
		c.warned[id] = true
		c.addWarning(message)
	}
}

// add records a row's findings: each new ISBN as a copy of entry, and anything else as a Skip.
func (c *collector) add(row int, findings []finding, entry Entry) {
	if utf8.RuneCountInString(entry.Note) > book.MaxNote {
		entry.Note = book.Clip(entry.Note, book.MaxNote)
		c.addWarning(lang.M("list_warning.note_cut", "Row", strconv.Itoa(row), "Limit", book.MaxNote))
	}
	entry.Title = book.Clip(entry.Title, book.MaxTitle)
	for _, f := range findings {
		switch first, seen := c.firstRow[f.isbn]; {
		case f.isbn == "":
			c.skip(row, f.text, f.reason)
		case !seen:
			c.firstRow[f.isbn], entry.ISBN = row, f.isbn
			c.Entries = append(c.Entries, entry)
		case first != row: // a repeat within one row is not reported: it may be the ISBN-10 beside the ISBN-13
			c.skip(row, f.text, lang.M("list_skip.repeat", "Row", strconv.Itoa(first)))
		}
	}
}

func (c *collector) skip(row int, text string, reason error) {
	text = book.Clip(tabular.OneLine(text), maxSkipText)
	c.Skipped = append(c.Skipped, Skip{Row: row, Text: text, Cause: reason.Error(), Reason: reason})
}

// escaped is text as %q writes it, without the quotes: each language's message has its own.
func escaped(text string) string {
	quoted := strconv.Quote(text)
	return quoted[1 : len(quoted)-1]
}

func hasISBN(findings []finding) bool { return firstISBN(findings) != "" }

func firstISBN(findings []finding) book.ISBN {
	for _, f := range findings {
		if f.isbn != "" {
			return f.isbn
		}
	}
	return ""
}
