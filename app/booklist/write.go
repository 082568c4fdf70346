package booklist

import (
	"encoding/csv"
	"fmt"
	"io"
	"regexp"
	"strings"
)

// A formula can start wherever a spreadsheet may start a cell. One that expects
// semicolons ignores this file's quotes, so that is also after a semicolon or a line end.
var (
	formula = regexp.MustCompile(`((?:^|[;\t\n])[ "]*)('*[=+@-])`)
	defused = regexp.MustCompile(`((?:^|[;\t\n])[ "]*)'('*[=+@-])`)
)

var exportHeader = []string{"ISBN", "Title", "Note"}

// Write exports the entries' ISBNs, titles and notes as CSV that a spreadsheet opens unharmed and Read reads back the same.
func Write(w io.Writer, entries []Entry) error {
	// Without a byte-order mark Excel reads UTF-8 as the local code page.
	rows := [][]string{append([]string{"\ufeff" + exportHeader[0]}, exportHeader[1:]...)}
	for _, entry := range entries {
		// The hyphen keeps a spreadsheet from taking the ISBN for a number and rounding it.
		isbn := string(entry.ISBN)
		prefix := min(3, len(isbn))
		rows = append(rows, []string{isbn[:prefix] + "-" + isbn[prefix:], defuse(entry.Title), defuse(entry.Note)})
	}
	out := csv.NewWriter(w)
	out.UseCRLF = true
	if err := out.WriteAll(rows); err != nil {
		return fmt.Errorf("writing the list: %w", err)
	}
	return nil
}

// defuse puts an apostrophe before whatever a spreadsheet would run. Text that
// has one there already gets a second, so that rearm can tell the two apart.
func defuse(text string) string {
	return formula.ReplaceAllString(strings.TrimSpace(text), "$1'$2")
}

func rearm(text string) string {
	if !strings.Contains(text, "'") {
		return text
	}
	return defused.ReplaceAllString(text, "$1$2")
}
