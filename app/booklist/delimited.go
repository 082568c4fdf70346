package booklist

import (
	"slices"
	"strings"

	"shelftalker/internal/tabular"
)

// readText reads text as a table if some separator gives it a header, and as plain text if none does.
func readText(text string) (List, error) {
	for line := range strings.Lines(text) {
		if len(line) > maxLine {
			return List{}, errLongLine
		}
	}
	separators, text, stated := tabular.StatedSeparator(text)
	if !stated {
		separators = tabular.Separators
	}
	var best header
	for _, separator := range []byte(separators) {
		if h := findHeader(firstRows(text, separator)); h.betterThan(best) {
			best = h
			best.separator = separator
		}
	}
	if best.filled < 2 {
		lines := strings.SplitN(strings.TrimRight(text, "\n"), "\n", maxRows+1)
		if len(lines) > maxRows {
			return List{}, errTooManyRows
		}
		return readLines(lines, best), nil
	}
	return readTable(grid{rows: tabular.Rows(text, best.separator)}, best)
}

func firstRows(text string, separator byte) [][]string {
	var rows [][]string
	for cells := range tabular.Rows(text, separator) {
		rows = append(rows, slices.Clone(cells))
		if len(rows) == headerRows {
			break
		}
	}
	return rows
}
