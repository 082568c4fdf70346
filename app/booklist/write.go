package booklist

import (
	"encoding/csv"
	"fmt"
	"io"

	"shelftalker/internal/tabular"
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
		rows = append(rows, []string{isbn[:prefix] + "-" + isbn[prefix:], tabular.EscapeFormula(entry.Title), tabular.EscapeFormula(entry.Note)})
	}
	out := csv.NewWriter(w)
	out.UseCRLF = true
	if err := out.WriteAll(rows); err != nil {
		return fmt.Errorf("writing the list: %w", err)
	}
	return nil
}
