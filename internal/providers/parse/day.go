package parse

import (
	"regexp"
	"time"

	"github.com/tidwall/gjson"
)

// dayLayouts leaves out 04/05/2027, which is in April or in May depending on the country.
var dayLayouts = []string{time.DateOnly, "20060102", "January 2, 2006", "Jan 2, 2006", "2 January 2006", "2 Jan 2006"}

var timeOfDay = regexp.MustCompile(`[T ]\d\d:\d\d.*$`)

// ReleaseDay reads a date that names its very day, and returns it as 2027-05-04. It ignores a time and its zone. A year or a month
// gives "", and so do 1 January and 31 December, which catalogues write for "some time that year".
func ReleaseDay(value gjson.Result) string {
	written := timeOfDay.ReplaceAllString(Scalar(value), "")
	for _, layout := range dayLayouts {
		day, err := time.Parse(layout, written)
		if err == nil && isPlausibleRelease(day) {
			return day.Format(time.DateOnly)
		}
	}
	return ""
}

// isPlausibleRelease admits the same years as Year.
func isPlausibleRelease(day time.Time) bool {
	endsYear := day.Month() == time.December && day.Day() == 31
	return day.YearDay() != 1 && !endsYear && day.Year() >= 1400 && day.Year() < 2200
}

// validDay returns a day that is written as 2027-05-04, and "" for any other text.
func validDay(written string) string {
	_, err := time.Parse(time.DateOnly, written)
	if err != nil {
		return ""
	}
	return written
}
