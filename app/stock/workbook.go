package stock

import (
	"cmp"
	"fmt"
	"iter"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"shelftalker/internal/tabular"
	"shelftalker/lang"
)

const (
	// streamFrom is the size in bytes from which the library unpacks a sheet to a temporary file, and reads it as a stream.
	streamFrom = 4 << 20
	// maxCells bounds the work. The file's size does not, because one cell far to the right makes a whole row.
	maxCells = 100 * MaxRows
	// maxStoredTexts bounds the different texts. The library holds the place of each in memory.
	maxStoredTexts = 8 * MaxRows
)

// openWorkbook reads one visible sheet: the one whose top looks most like stock.
func openWorkbook(f *File) (t *table, err error) {
	scanned, err := checkWorkbook(f)
	if err != nil {
		return nil, err
	}
	defer recoverDamage(&err)
	workbook, err := excelize.OpenFile(f.file.Name(), excelize.Options{
		UnzipSizeLimit: maxUnpacked, UnzipXMLSizeLimit: streamFrom, TmpDir: filepath.Dir(f.file.Name()),
	})
	if err != nil {
		return nil, tabular.Damaged(err)
	}
	t = &table{close: func() { _ = workbook.Close() }, progress: func() (int, int) { return 0, 0 }}
	var chosen string
	var withBooks []string
	for _, sheet := range workbook.GetSheetList() {
		if visible, _ := workbook.GetSheetVisible(sheet); !visible {
			continue
		}
		var sample [][]string
		for row, err := range sheetRows(workbook, sheet, scanned.DatesOf(sheet)) {
			if err != nil {
				t.close()
				return nil, err
			}
			sample = append(sample, row.Cells)
			if len(sample) == sampleRows {
				break
			}
		}
		h := findHeader(sample)
		if chosen == "" || h.isbns > 0 && t.isbns == 0 || (h.isbns > 0) == (t.isbns > 0) && h.known > t.known {
			chosen = sheet
			t.header = h
			t.rows = sheetRows(workbook, sheet, scanned.DatesOf(sheet))
		}
		if h.isbns > 0 {
			withBooks = append(withBooks, sheet)
		}
	}
	if chosen == "" {
		t.close()
		return nil, lang.Error("stock_error.empty")
	}
	for _, sheet := range withBooks {
		if sheet != chosen {
			t.cautions = append(t.cautions, lang.M("list_warning.other_sheet", "Read", chosen, "Ignored", sheet))
		}
	}
	return t, nil
}

// checkWorkbook refuses a workbook that is damaged, or would take too much disk or memory.
func checkWorkbook(f *File) (*tabular.Workbook, error) {
	parts, err := tabular.OpenArchive(f.file, f.size, maxUnpacked)
	if err != nil {
		return nil, err
	}
	var inMemory uint64
	for _, part := range parts {
		name := tabular.PartName(part)
		size := part.UncompressedSize64
		streamed := size > streamFrom && (strings.HasPrefix(name, "xl/worksheets/sheet") || name == "xl/sharedstrings.xml" && size <= maxInMemory)
		if !streamed {
			inMemory += size
		}
	}
	if inMemory > maxInMemory {
		return nil, tabular.UnpacksTooLarge(maxInMemory)
	}
	return tabular.ScanWorkbook(parts, maxUnpacked, maxStoredTexts)
}

// sheetRows yields the stored values, since the displayed ones may be rounded. It includes hidden rows and columns,
// because a filter that somebody left on must not sell books out.
func sheetRows(workbook *excelize.File, sheet string, dates tabular.Dates) iter.Seq2[tabular.Row, error] {
	return func(yield func(tabular.Row, error) bool) {
		rows, err := workbook.Rows(sheet)
		if err != nil {
			yield(tabular.Row{}, tabular.Damaged(err))
			return
		}
		defer rows.Close()
		cellsLeft := maxCells
		for number := 1; ; number++ {
			cells, more, err := nextRow(rows)
			dates.Write(number, cells)
			cellsLeft -= len(cells)
			if cellsLeft < 0 {
				err = tabular.UnpacksTooLarge(maxUnpacked)
			}
			if !more && err == nil || !yield(tabular.Row{Cells: cells[:min(len(cells), tabular.MaxColumns)]}, err) || err != nil {
				return
			}
		}
	}
}

func nextRow(rows *excelize.Rows) (cells []string, more bool, err error) {
	defer recoverDamage(&err)
	more = rows.Next()
	if more {
		cells, err = rows.Columns(excelize.Options{RawCellValue: true})
	}
	err = cmp.Or(err, rows.Error())
	if err != nil {
		return nil, false, tabular.Damaged(err)
	}
	for i, cell := range cells {
		cells[i] = withoutFloatNoise(tabular.PlainNumber(cell))
	}
	return cells, more, nil
}

// withoutFloatNoise turns a stored 12.989999999999998 into the 12.99 that was typed. Spreadsheets show 15 digits.
func withoutFloatNoise(cell string) string {
	if len(cell) < 17 || len(cell) > 24 || !strings.Contains(cell, ".") {
		return cell
	}
	value, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		return cell
	}
	return strconv.FormatFloat(value, 'g', 15, 64)
}

// recoverDamage must be deferred. The library can panic on a bad index in a damaged file.
func recoverDamage(err *error) {
	if cause := recover(); cause != nil {
		*err = tabular.Damaged(fmt.Errorf("%v", cause))
	}
}
