package booklist

import (
	"encoding/csv"
	"fmt"
	"io"
	"regexp"
	"strings"
)

// These match the start of a formula, before and after escaping. A formula can start wherever a cell can. That includes
// after a semicolon, a tab or a line end, because a spreadsheet that expects other separators ignores this file's quotes.
var (
	formula        = regexp.MustCompile(`((?:^|[;\t\n])[ "]*)('*[=+@-])`)
	escapedFormula = regexp.MustCompile(`((?:^|[;\t\n])[ "]*)'('*[=+@-])`)
)

// exportHeader is the same in every language, because programs read it.
var exportHeader = []string{"ISBN", "Title", "Note"}

// Write exports the entries' ISBNs, titles and notes as CSV. A spreadsheet opens it without rounding an ISBN or running a
// formula, and Read gives back the same values.
func Write(w io.Writer, entries []Entry) error {
	// Without a byte-order mark Excel reads UTF-8 as the local code page.
	rows := [][]string{append([]string{"\ufeff" + exportHeader[0]}, exportHeader[1:]...)}
	for _, entry := range entries {
		// The hyphen keeps a spreadsheet from taking the ISBN for a number and rounding it.
		isbn := string(entry.ISBN)
		prefix := min(3, len(isbn))
		rows = append(rows, []string{isbn[:prefix] + "-" + isbn[prefix:], escapeFormula(entry.Title), escapeFormula(entry.Note)})
	}
	out := csv.NewWriter(w)
	out.UseCRLF = true
	if err := out.WriteAll(rows); err != nil {
		return fmt.Errorf("writing the list: %w", err)
	}
	return nil
}

// escapeFormula puts an apostrophe before anything that a spreadsheet would run as a formula. Text that already has one
// there gets a second, so that unescapeFormula restores it exactly.
func escapeFormula(text string) string {
	return formula.ReplaceAllString(strings.TrimSpace(text), "$1'$2")
}

func unescapeFormula(text string) string {
	if !strings.Contains(text, "'") {
		return text
	}
	return escapedFormula.ReplaceAllString(text, "$1$2")
}
