package booklist

import (
	"bytes"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// readWorkbook reads one visible sheet: the first with books under a header, or else the first with books.
func readWorkbook(data []byte) (list List, err error) {
	if err := checkArchive(data); err != nil {
		return List{}, err
	}
	defer func() {
		if cause := recover(); cause != nil { // excelize trusts the indexes that it finds in a file
			list, err = List{}, damaged(fmt.Errorf("%v", cause))
		}
	}()
	// With equal limits nothing is unpacked to a temporary file.
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: maxUnpacked, UnzipXMLSizeLimit: maxUnpacked})
	if err != nil {
		return List{}, damaged(err)
	}
	defer file.Close()

	var best sheet
	var sheets []sheet
	for _, name := range file.GetSheetList() {
		if visible, _ := file.GetSheetVisible(name); !visible {
			continue
		}
		s, err := readSheet(file, name)
		if err != nil {
			return List{}, err
		}
		if sheets = append(sheets, s); s.rank() > best.rank() {
			best = s
		}
	}
	for _, s := range sheets {
		if s.name != best.name && len(s.Entries) > 0 {
			best.Warnings = append(best.Warnings, fmt.Sprintf("only the sheet %q was read; the sheet %q has books too", best.name, s.name))
		}
	}
	return best.List, nil
}

type sheet struct {
	List
	name   string
	headed bool
}

func (s sheet) rank() (rank int) {
	for _, merit := range []bool{len(s.Entries) > 0, s.headed, len(s.Skipped) > 0 || len(s.Entries) > 0} {
		if rank *= 2; merit {
			rank++
		}
	}
	return rank
}

func readSheet(file *excelize.File, name string) (sheet, error) {
	rows, err := sheetRows(file, name)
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
	table := newTable(h)
	for _, cells := range rows {
		if err := table.add(cells); err != nil {
			return sheet{}, err
		}
	}
	return sheet{table.List, name, true}, nil
}

// storedNumber is how Google Sheets and Java programs store a long number. Unlike
// the 9.78014E+12 that a spreadsheet displays, it is exact, less its final zeros.
var storedNumber = regexp.MustCompile(`^\d\.\d+E\d\d?$`)

// sheetRows returns the stored values, since the displayed ones may be rounded.
func sheetRows(file *excelize.File, name string) ([][]string, error) {
	source, err := file.Rows(name)
	if err != nil {
		return nil, damaged(err)
	}
	defer source.Close()
	var rows [][]string
	for source.Next() {
		cells, err := source.Columns(excelize.Options{RawCellValue: true})
		switch {
		case err != nil:
			return nil, damaged(err)
		case len(rows) >= maxRows && len(cells) > 0:
			return nil, errTooLong
		case len(rows) >= maxRows: // formatted but empty
			continue
		}
		for i, cell := range cells {
			if storedNumber.MatchString(cell) {
				value, _ := strconv.ParseFloat(cell, 64)
				cells[i] = strconv.FormatFloat(value, 'f', -1, 64)
			}
		}
		rows = append(rows, cells)
	}
	if err := source.Error(); err != nil {
		return nil, damaged(err)
	}
	return rows, nil
}
