package booklist

import (
	"iter"
	"slices"
	"strings"
)

// maxColumns bounds the memory that one row takes. Cells past it are not read.
const maxColumns = 1000

// readText reads text as a table if some separator gives it a header, and as plain text if none does.
func readText(text string) (List, error) {
	for line := range strings.Lines(text) {
		if len(line) > maxLine {
			return List{}, errLongLine
		}
	}
	separators := ",;\t|"
	if first, rest, _ := strings.Cut(text, "\n"); len(first) == len("sep=,") && strings.HasPrefix(first, "sep=") {
		separators, text = first[len("sep="):], rest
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
	return readTable(grid{rows: splitRows(text, best.separator)}, best)
}

func firstRows(text string, separator byte) [][]string {
	var rows [][]string
	for cells := range splitRows(text, separator) {
		if rows = append(rows, slices.Clone(cells)); len(rows) == headerRows {
			break
		}
	}
	return rows
}

// splitRows yields the cells of each row. The slice is reused for the next row.
//
// encoding/csv is not used, for two reasons. It drops empty rows, so row numbers would not match the spreadsheet's. And one
// unescaped quote, which LibraryThing writes, either fails the file or merges all the rows after it.
func splitRows(text string, separator byte) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		var cells []string
		for rest := text; rest != "" || len(cells) > 0; {
			var cell string
			if cell, rest = cutCell(rest, separator); len(cells) < maxColumns {
				cells = append(cells, cell)
			}
			if rest == "" || rest[0] == '\n' {
				if !yield(cells) {
					return
				}
				cells = cells[:0]
			}
			rest = rest[min(1, len(rest)):]
		}
	}
}

// cutCell takes one cell off text, leaving the separator or line end after it.
// Quotes count as quoting only if they enclose the whole cell.
func cutCell(text string, separator byte) (cell, rest string) {
	if inner, quoted := strings.CutPrefix(strings.TrimLeft(text, " "), `"`); quoted {
		if end := closingQuote(inner); end >= 0 {
			rest = strings.TrimLeft(inner[end+1:], " ")
			if rest == "" || rest[0] == separator || rest[0] == '\n' {
				return strings.ReplaceAll(inner[:end], `""`, `"`), rest
			}
		}
	}
	for end := range len(text) {
		if text[end] == separator || text[end] == '\n' {
			return text[:end], text[end:]
		}
	}
	return text, ""
}

func closingQuote(text string) int {
	for i := 0; i < len(text); i++ {
		if text[i] != '"' {
			continue
		}
		if !strings.HasPrefix(text[i+1:], `"`) {
			return i
		}
		i++
	}
	return -1
}
