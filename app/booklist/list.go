// Package booklist reads lists of books (pasted text, CSV, TSV, xlsx or ONIX) and exports them as CSV. Anything that it
// cannot read with certainty is reported, not guessed. docs/book-lists.md describes the rules for users.
//
// Start at Read, which detects the format. A table with a header row goes to readTable (table.go), other text to readLines
// (lines.go), and ONIX to readONIX (onix.go). Each passes its findings to a collector, which builds the List.
package booklist

import (
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"shelftalker/app/book"
	"shelftalker/internal/tabular"
	"shelftalker/lang"
)

// MaxBytes is the size of the largest file that Read accepts.
const MaxBytes = 10 << 20

const (
	maxRows     = 50_000
	maxUnpacked = 64 << 20  // bytes, of a workbook
	maxLine     = 256 << 10 // bytes; enough for 10,000 hyphenated ISBNs
)

var (
	errTooLarge    = lang.Error("list_error.too_large", "Limit", MaxBytes>>20)
	errUnpacked    = tabular.UnpacksTooLarge(maxUnpacked)
	errLongLine    = lang.Error("list_error.long_line", "Limit", maxLine>>10)
	errTooManyRows = lang.Error("list_error.too_many_rows", "Limit", maxRows)
)

// Entry is one book of a list.
type Entry struct {
	ISBN    book.ISBN
	Note    string
	Title   string // from the row's title column, if there is one
	Authors string // one name per line; not a slice, so that Entry stays comparable
}

// Details returns the entry's title and authors, within the length limits of package book.
func (e Entry) Details() book.Details {
	details := book.Details{Title: tabular.CleanTitle(e.Title)}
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
	Row    int    // from 1, as an editor or a spreadsheet numbers it
	Text   string // what was left out, shortened to one line
	Cause  string // why, in English
	Reason error  // Cause as a message, for lang.Locale.Text

	product int // for an ONIX product with no title: its position in the file, from 1
}

// String returns Message in English.
func (s Skip) String() string { return s.Message().Error() }

// Message gives the row, the text and the reason as one line, for any language.
func (s Skip) Message() *lang.Message {
	var reason any = s.Reason
	if s.Reason == nil { // the Skip did not come from Read
		reason = s.Cause
	}
	if s.product > 0 {
		return lang.M("list_skip.untitled_product", "Row", strconv.Itoa(s.Row), "Number", strconv.Itoa(s.product), "Reason", reason)
	}
	return lang.M("list_skip.line", "Row", strconv.Itoa(s.Row), "Text", escaped(s.Text), "Reason", reason)
}

// List is the result of reading a file.
type List struct {
	Entries  []Entry // in the file's order, each book once
	Skipped  []Skip
	Warnings []string // what to check before saving, in English: a guessed encoding, an unread sheet, a shortened note
	Cautions []error  // the same entries as Warnings, as messages for lang.Locale.Text

	// NoteColumns names the columns that the notes came from. Show it to the user before the notes are published.
	NoteColumns []string
}

// Read reads a list, and detects its format from the content. A file without ISBNs gives a List without entries. An error
// means that the whole file is unreadable.
func Read(r io.Reader) (List, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	if err != nil {
		return List{}, lang.Error("list_error.unreadable", "Cause", err)
	}
	if len(data) > MaxBytes {
		return List{}, errTooLarge
	}
	if tabular.IsZip(data) {
		return readWorkbook(data)
	}
	if err := tabular.RefuseOtherFormats(data); err != nil {
		return List{}, err
	}
	// Scans in the wrong keyboard layout look unlikely even in the right code page, so they are counted first.
	text, guessed := tabular.Decode(data, countScans)
	if tabular.LooksBinary(text) {
		return List{}, lang.Error("list_error.binary")
	}
	read := readText
	if isONIX(text) {
		read = readONIX
	}
	list, err := read(text)
	if guessed != nil && list.hasAccentedText() {
		list.addWarning(lang.M("list_warning.encoding", "Encoding", guessed))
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

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
}
