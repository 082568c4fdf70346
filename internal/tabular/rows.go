package tabular

import (
	"iter"
	"strings"

	"shelftalker/lang"
)

const (
	// MaxColumns bounds the memory that one row takes. Cells past it are not read.
	MaxColumns = 1000
	// maxRowBytes is how far Stream looks ahead for the end of a row.
	maxRowBytes = 1 << 20
)

// Separators are the characters that may part a file's cells.
const Separators = ",;\t|"

// StatedSeparator reads the first line "sep=;", by which a file tells Excel its separator.
func StatedSeparator(text string) (separator, rest string, stated bool) {
	first, rest, _ := strings.Cut(text, "\n")
	if len(first) != len("sep=,") || !strings.HasPrefix(first, "sep=") {
		return "", text, false
	}
	return first[len("sep="):], rest, true
}

// Rows yields the cells of each row of text. The slice is reused for the next row.
//
// encoding/csv is not used, for two reasons. It drops empty rows, so row numbers would not match the spreadsheet's. And one
// unescaped quote, which LibraryThing writes, either fails the file or merges all the rows after it.
func Rows(text string, separator byte) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		var row Row
		for rest := text; rest != ""; {
			rest = row.cut(rest, separator)
			if !yield(row.Cells) {
				return
			}
		}
	}
}

// Row is a row of a file that is read as a stream.
type Row struct {
	Cells     []string // reused for the next row; clone a cell to keep it, since it refers to a large piece of the file
	Unended   bool     // the file ends with this row, and without a line end
	OpenQuote bool     // a cell starts with a quote that is not closed before the file ends
}

// Stream is Rows for text that comes in pieces.
func Stream(text iter.Seq2[string, error], separator byte) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		var row Row
		var rest string
		for piece, err := range text {
			rest += piece
			for err == nil && len(rest) > maxRowBytes {
				before := len(rest)
				rest = row.cut(rest, separator)
				if before-len(rest) > maxRowBytes {
					err = lang.Error("list_error.long_line", "Limit", maxRowBytes>>10)
					break
				}
				row.OpenQuote = false
				if !yield(row, nil) {
					return
				}
			}
			if err != nil {
				yield(Row{}, err)
				return
			}
		}
		for rest != "" {
			rest = row.cut(rest, separator)
			if !yield(row, nil) {
				return
			}
		}
	}
}

// cut sets r to the first row of text, and returns the text after it.
func (r *Row) cut(text string, separator byte) (rest string) {
	*r = Row{Cells: r.Cells[:0]}
	for rest = text; ; rest = rest[1:] {
		var cell string
		var open bool
		cell, rest, open = cutCell(rest, separator)
		if len(r.Cells) < MaxColumns {
			r.Cells = append(r.Cells, cell)
		}
		r.OpenQuote, r.Unended = r.OpenQuote || open, rest == ""
		if rest == "" || rest[0] == '\n' {
			return rest[min(1, len(rest)):]
		}
	}
}

// cutCell takes one cell off text, leaving the separator or line end after it. Quotes count as quoting only if they
// enclose the whole cell. open reports a cell that starts with a quote which nothing in text closes.
func cutCell(text string, separator byte) (cell, rest string, open bool) {
	if inner, quoted := strings.CutPrefix(strings.TrimLeft(text, " "), `"`); quoted {
		end := closingQuote(inner)
		open = end < 0
		if !open {
			rest = strings.TrimLeft(inner[end+1:], " ")
			if rest == "" || rest[0] == separator || rest[0] == '\n' {
				return strings.ReplaceAll(inner[:end], `""`, `"`), rest, false
			}
		}
	}
	for end := range len(text) {
		if text[end] == separator || text[end] == '\n' {
			return text[:end], text[end:], open
		}
	}
	return text, "", open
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
