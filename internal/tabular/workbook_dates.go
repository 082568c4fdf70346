package tabular

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// A spreadsheet stores a date as a number of days. It makes one of 12.05 by itself, and that must not become a price of 46,154.

// Dates says which of a sheet's numbers are shown as dates.
type Dates struct {
	rows      map[int][]int32 // in order, by column; both from 1
	epoch1904 bool
}

// DatesOf returns those of one sheet.
func (w *Workbook) DatesOf(sheet string) Dates {
	return Dates{w.dateRows[normalPath(w.SheetPart(sheet))], w.epoch1904}
}

func (s *partScan) noteDate() {
	if s.dateRows[s.name] == nil {
		s.dateRows[s.name] = map[int][]int32{}
	}
	byColumn := s.dateRows[s.name]
	if s.column <= MaxColumns {
		byColumn[s.column] = append(byColumn[s.column], int32(s.row))
	}
}

// Write replaces the dates among a row's cells by text, as in 2026-05-12.
func (d Dates) Write(row int, cells []string) {
	for column, rows := range d.rows {
		if _, isDate := slices.BinarySearch(rows, int32(row)); isDate && column <= len(cells) {
			cells[column-1] = d.text(cells[column-1])
		}
	}
}

// text leaves alone a number that is no likely date, as when a whole column has the wrong format.
func (d Dates) text(cell string) string {
	const year1927, year2119 = 10_000, 80_000
	days, err := strconv.ParseFloat(cell, 64)
	if err != nil || days <= 0 || days >= 1 && days < year1927 || days > year2119 {
		return cell
	}
	moment, err := excelize.ExcelDateToTime(days, d.epoch1904)
	switch {
	case err != nil:
		return cell
	case days < 1:
		return moment.Format(time.TimeOnly)
	}
	return moment.Format(time.DateOnly)
}

// formatLiterals matches the parts of a number format that are not codes: "text", \x, _x, *x and [colours].
var formatLiterals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general)`)

// isDateFormat takes a number format's id and, if it is the workbook's own, its code. ECMA-376 part 1, 18.8.30, has the built-in ones.
func isDateFormat(id, code string) bool {
	if code != "" {
		return strings.ContainsAny(strings.ToLower(formatLiterals.ReplaceAllString(code, "")), "dmyh")
	}
	n, _ := strconv.Atoi(id) // 0 is "General"
	return n >= 14 && n <= 22 || n >= 27 && n <= 36 || n >= 45 && n <= 47 || n >= 50 && n <= 58
}
