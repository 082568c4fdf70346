package booklist

import (
	"slices"
	"strings"

	"shelftalker/internal/tabular"
	"shelftalker/lang"

	"github.com/xuri/excelize/v2"
)

// sheet is the result of reading one sheet of a workbook.
type sheet struct {
	List
	name      string
	hasHeader bool
}

// rank scores a sheet, so that the best can be chosen. Having books counts most, then having a header, then
// having anything to report.
func (s sheet) rank() (rank int) {
	for _, criterion := range []bool{len(s.Entries) > 0, s.hasHeader, len(s.Skipped) > 0 || len(s.Entries) > 0} {
		rank *= 2
		if criterion {
			rank++
		}
	}
	return rank
}

// sheetReader reads sheets within a memory limit. The file's size does not limit memory: one cell far to the right allocates
// a whole row, and one stored string may be used by every cell.
type sheetReader struct {
	file      *excelize.File
	scanned   *tabular.Workbook
	bytesLeft int
}

func (r *sheetReader) read(name string) (sheet, error) {
	rows, hiddenRows, err := r.rows(name)
	if err != nil {
		return sheet{}, err
	}
	h := findHeader(rows[:min(len(rows), headerRows)])
	if h.filled < 2 {
		lines := make([]string, len(rows))
		for i, cells := range rows {
			lines[i] = strings.Join(cells, "\t")
		}
		return sheet{readLines(lines, h), name, h.row > 0}, nil
	}
	part := partOf(r.file, r.scanned.SheetPart(name))
	if part == nil {
		return sheet{}, tabular.Damaged(lang.Error("list_error.missing_sheet", "Sheet", escaped(name)))
	}
	hiddenColumns, err := hiddenColumnsOf(newDecoder(r.file, part))
	if err != nil {
		return sheet{}, tabular.Damaged(err)
	}
	addZeroHeightRows(part, hiddenRows)
	list, err := readTable(grid{slices.Values(rows), hiddenRows, hiddenColumns}, h)
	return sheet{list, name, true}, err
}

// rows returns the stored values, since the displayed ones may be rounded, and the numbers of the hidden rows.
func (r *sheetReader) rows(name string) (rows [][]string, hidden map[int]bool, err error) {
	const overhead = 16 // bytes, for each row and each cell
	source, err := r.file.Rows(name)
	if err != nil {
		return nil, nil, tabular.Damaged(err)
	}
	defer source.Close()
	hidden = map[int]bool{}
	for source.Next() {
		cells, err := source.Columns(excelize.Options{RawCellValue: true})
		r.bytesLeft -= overhead
		for _, cell := range cells {
			r.bytesLeft -= overhead + len(cell)
		}
		switch {
		case err != nil:
			return nil, nil, tabular.Damaged(err)
		case r.bytesLeft < 0:
			return nil, nil, errUnpacked
		case len(rows) >= maxRows && len(cells) > 0:
			return nil, nil, errTooManyRows
		case len(rows) >= maxRows: // formatted but empty
			continue
		}
		for i, cell := range cells {
			cells[i] = tabular.PlainNumber(cell)
		}
		rows = append(rows, cells)
		if source.GetRowOpts().Hidden {
			hidden[len(rows)] = true
		}
	}
	if err := source.Error(); err != nil {
		return nil, nil, tabular.Damaged(err)
	}
	return rows, hidden, nil
}
