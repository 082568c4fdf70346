// Package booklist reads a list of books as people bring one (pasted text, CSV,
// TSV, xlsx or ONIX) and writes one as CSV. What it cannot read for certain it reports.
package booklist

import (
	"bytes"
	"fmt"
	"io"
	"strings"

	"shelftalker/app/book"
)

// MaxBytes is the size of the largest file that Read accepts.
const MaxBytes = 10 << 20

const (
	maxRows     = 50_000
	maxUnpacked = 64 << 20
	maxLine     = 256 << 10 // holds 10,000 hyphenated ISBNs
)

var (
	errTooLarge = fmt.Errorf("the list is larger than %d MB; remove the columns you do not need, or split it", MaxBytes>>20)
	errLongLine = fmt.Errorf("the list has a line of more than %d KB; put each book on a line of its own", maxLine>>10)
	errTooLong  = fmt.Errorf("the list has more than %d rows; split it", maxRows)
)

// Entry is one book of a list.
type Entry struct {
	ISBN    book.ISBN
	Note    string
	Title   string // the row's own title cell, if it has one
	Authors string // a name a line, so that entries can be compared
}

// Details is what the file says of the book, within the limits of package book.
func (e Entry) Details() book.Details {
	details := book.Details{Title: tidyTitle(e.Title)}
	if e.Authors != "" {
		details.Authors = strings.Split(e.Authors, "\n")
	}
	return details
}

// DetailsOf gives each entry's Details by its ISBN.
func DetailsOf(entries []Entry) map[book.ISBN]book.Details {
	details := make(map[book.ISBN]book.Details, len(entries))
	for _, entry := range entries {
		details[entry.ISBN] = entry.Details()
	}
	return details
}

// Skip is something that was left out, and why.
type Skip struct {
	Row   int // from 1, as an editor or a spreadsheet numbers it
	Text  string
	Cause string
}

func (s Skip) String() string { return fmt.Sprintf("row %d: %q: %s", s.Row, s.Text, s.Cause) }

// List is what a file holds.
type List struct {
	Entries  []Entry // in the file's order, each book once
	Skipped  []Skip
	Warnings []string // what to check before saving: a guessed encoding, a sheet left out, a note cut short

	// NoteColumns names the columns that gave Entries their notes. Whoever is about to publish them should be told.
	NoteColumns []string
}

// Read tells a list's format from its content. A file with no ISBN in it is an
// empty List; an error means that the file as a whole cannot be read.
func Read(r io.Reader) (List, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	if err != nil {
		return List{}, fmt.Errorf("reading the list: %w", err)
	}
	if len(data) > MaxBytes {
		return List{}, errTooLarge
	}
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return readWorkbook(data)
	}
	if err := refuseOtherFormats(data); err != nil {
		return List{}, err
	}
	text, guessed := decode(data)
	if looksBinary(text) {
		return List{}, wrongFormat("not text")
	}
	read := readText
	if isONIX(text) {
		read = readONIX
	}
	list, err := read(text)
	if guessed != "" && list.hasAccentedText() {
		list.Warnings = append(list.Warnings, fmt.Sprintf(
			"the file does not say what encoding it is in, and was read as %s; if notes or titles look wrong, save it as CSV UTF-8 or xlsx", guessed))
	}
	return list, err
}

func (l List) hasAccentedText() bool {
	for _, entry := range l.Entries {
		if !isASCII(entry.Note) || !isASCII(entry.Title) || !isASCII(entry.Authors) {
			return true
		}
	}
	return false
}
