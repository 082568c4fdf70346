package listings

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"shelftalker/app/words"
)

// DayOrder says how a date such as 04/05/2027 is meant.
type DayOrder int

// The orders.
const (
	DayFirst DayOrder = iota
	MonthFirst
)

var (
	yearFirst = regexp.MustCompile(`^(\d{4})(?:[-/.](\d\d?)[-/.](\d\d?)|(\d\d)(\d\d))(?:$|[ T])`)
	yearLast  = regexp.MustCompile(`^(\d\d?)([-/.]) ?(\d\d?)[-/.] ?(\d{4}|\d\d)(?:$|[ T])`)
	// spreadsheetDay is a date as a workbook stores it, in days since 1899.
	spreadsheetDay = regexp.MustCompile(`^([1-9]\d{4})(?:[.,]\d+)?$`)
	ordinal        = regexp.MustCompile(`^(\d\d?)(?:st|nd|rd|th|er|e|o)?$`)
)

// monthStarts has how the name of each month begins, folded, in English, French, German, Spanish, Italian, Dutch and Portuguese.
var monthStarts = [][]string{
	{"jan", "ene", "gen"}, {"feb", "fev"}, {"mar", "maar", "mrz", "mrt"}, {"apr", "avr", "abr"}, {"may", "mai", "mag", "mei"}, {"jun", "juin", "giu"},
	{"jul", "juil", "lug"}, {"aug", "aou", "ago"}, {"sep", "set"}, {"oct", "okt", "ott", "out"}, {"nov"}, {"dec", "dez", "dic"},
}

// ParseDay reads a day as people and tills write it, and returns it as 2027-05-04. It returns "" for anything less exact, such as
// "May 2027". thisYear decides the century of a year of two digits, which is at most five years ahead.
func ParseDay(text string, order DayOrder, thisYear int) string {
	text = strings.Trim(text, ` '"=`)
	if serial := spreadsheetDay.FindStringSubmatch(text); serial != nil {
		days, _ := strconv.Atoi(serial[1]) // the pattern admits only numbers
		text = time.Date(1899, time.December, 30+days, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
	}
	if found := yearFirst.FindStringSubmatch(text); found != nil {
		return validDay(found[1], found[2]+found[4], found[3]+found[5], thisYear)
	}
	found := yearLast.FindStringSubmatch(text)
	if found == nil {
		return parseDayInWords(text, thisYear)
	}
	if shown, ok := OrderOf(text); ok {
		order = shown
	}
	if order == MonthFirst {
		return validDay(found[4], found[1], found[3], thisYear)
	}
	return validDay(found[4], found[3], found[1], thisYear)
}

// OrderOf returns the order that a date shows by itself, as 25/12/2027 does. Only Europeans write dates with points.
func OrderOf(text string) (order DayOrder, shown bool) {
	found := yearLast.FindStringSubmatch(strings.Trim(text, ` '"=`))
	if found == nil {
		return DayFirst, false
	}
	first, _ := strconv.Atoi(found[1]) // the pattern admits only numbers
	second, _ := strconv.Atoi(found[3])
	if second > 12 && first <= 12 {
		return MonthFirst, true
	}
	return DayFirst, first > 12 || found[2] == "."
}

// parseDayInWords reads "Tue, 4th May 2027", "May 4, 2027" and "04-May-27".
func parseDayInWords(text string, thisYear int) string {
	var day, month, year string
	for word := range strings.FieldsSeq(words.Fold(words.Head(text, 60))) {
		number := ordinal.FindStringSubmatch(word)
		switch {
		case number != nil && day == "":
			day = number[1]
		case year == "" && (len(word) == 4 || len(word) == 2) && words.Digits(word) == word:
			year = word
		case year == "" && monthOf(word) > 0: // the last such word, since "mardi" and "martes" are days
			month = strconv.Itoa(monthOf(word))
		}
	}
	return validDay(year, month, day, thisYear)
}

func monthOf(word string) int {
	for i, starts := range monthStarts {
		for _, start := range starts {
			if strings.HasPrefix(word, start) {
				return i + 1
			}
		}
	}
	return 0
}

func validDay(year, month, day string, thisYear int) string {
	if short, err := strconv.Atoi(year); err == nil && len(year) == 2 {
		latest := thisYear + 5
		year = strconv.Itoa(latest - (latest-short)%100)
	}
	parsed, err := time.Parse("2006-1-2", fmt.Sprint(year, "-", month, "-", day))
	// Tills write a day such as 2099-12-31 for "not known", and 1900-01-01 for none.
	if err != nil || parsed.Year() <= 1900 || parsed.Year() > thisYear+5 {
		return ""
	}
	return parsed.Format(time.DateOnly)
}
