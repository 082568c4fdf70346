package stock

import (
	"io"
	"iter"
	"slices"
	"strings"

	"shelftalker/internal/tabular"
	"shelftalker/lang"
)

// sampleRows is how many rows, from the top of a file, are used to find its header and to judge its columns.
const sampleRows = 300

// table is a file as rows of cells, whatever its format.
type table struct {
	header
	rows     iter.Seq2[tabular.Row, error] // from the top of the file; it can be read more than once
	progress func() (done, total int)      // of the present reading; total is 0 if it is not known
	close    func()

	isText     bool
	separator  byte
	hiddenRows int           // lines above the first row, which count in the rows' numbers
	guessed    *lang.Message // the encoding, if it had to be guessed
	cautions   []error
}

// openTable detects the format of a file from its content, and finds its header.
func openTable(f *File) (*table, error) {
	head := make([]byte, min(f.size, 1024))
	if _, err := io.ReadFull(f.reader(), head); err != nil {
		return nil, err
	}
	if tabular.IsZip(head) {
		return openWorkbook(f)
	}
	if err := tabular.RefuseOtherFormats(head); err != nil {
		return nil, err
	}
	return openText(f)
}

func openText(f *File) (*table, error) {
	encoding, err := tabular.DetectEncoding(f.reader(), nil)
	if err != nil {
		return nil, err
	}
	var top string
	for top, err = range encoding.Text(f.reader()) {
		break
	}
	start := strings.ToLower(strings.TrimSpace(top[:min(len(top), 100)]))
	switch {
	case err != nil:
		return nil, err
	case strings.Trim(top, " \t\n\x1a") == "":
		return nil, lang.Error("stock_error.empty")
	case tabular.LooksBinary(top):
		return nil, lang.Error("list_error.binary")
	case strings.HasPrefix(start, "<"):
		return nil, lang.Error("stock_error.markup")
	}

	t := &table{isText: true, guessed: encoding.Guessed, close: func() {}}
	var reading *io.SectionReader
	t.progress = func() (int, int) {
		at, _ := reading.Seek(0, io.SeekCurrent) // it cannot fail
		return int(at), int(f.size)
	}
	t.rows = func(yield func(tabular.Row, error) bool) {
		reading = f.reader()
		skip := t.hiddenRows
		for row, err := range tabular.Stream(encoding.Text(reading), t.separator) {
			skip--
			if (skip < 0 || err != nil) && !yield(row, err) {
				return
			}
		}
	}
	if isExtract(top) {
		return t.asExtract(top), nil
	}

	separators, top, stated := tabular.StatedSeparator(top)
	if stated {
		t.hiddenRows = 1
	} else {
		separators = tabular.Separators
	}
	for i, separator := range []byte(separators) {
		var sample [][]string
		for cells := range tabular.Rows(top, separator) {
			sample = append(sample, slices.Clone(cells))
			if len(sample) == sampleRows {
				break
			}
		}
		if h := findHeader(sample); i == 0 || h.betterThan(t.header) {
			t.header, t.separator = h, separator
		}
	}
	return t, nil
}
