package bookapi

import (
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
)

// tidy makes a supplier's details what book.Details promises: plain text, within its limits.
func tidy(raw book.Details) book.Details {
	details := book.Details{
		Title:       plainLine(raw.Title, book.MaxTitle),
		Description: book.Clip(plainText(raw.Description), book.MaxDescription),
		Publisher:   plainLine(raw.Publisher, book.MaxName),
		Year:        raw.Year,
		CoverURL:    webAddress(raw.CoverURL),
	}
	for _, author := range raw.Authors {
		if len(details.Authors) == book.MaxAuthors {
			break
		}
		if name := plainLine(author, book.MaxName); name != "" && !slices.Contains(details.Authors, name) {
			details.Authors = append(details.Authors, name)
		}
	}
	return details
}

func plainLine(written string, limit int) string {
	return book.Clip(oneLine(plainText(written)), limit)
}

func fullTitle(record gjson.Result) string {
	title, subtitle := scalar(record.Get("title")), scalar(record.Get("subtitle"))
	if title == "" || subtitle == "" {
		return title
	}
	return title + ": " + subtitle
}

// webAddress is written if a browser may safely be sent there, and otherwise empty.
func webAddress(written string) string {
	u, err := url.Parse(oneLine(written))
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" || u.User != nil {
		return ""
	}
	if address := strings.ReplaceAll(u.String(), " ", "%20"); len(address) <= book.MaxURL {
		return address
	}
	return ""
}

// namesIn reads a list of names or of objects with a name, or one text with semicolons between names.
// Commas do not divide, since "Austen, Jane" is one person.
func namesIn(value gjson.Result) []string {
	if value.Type == gjson.String {
		return strings.Split(plainText(value.Str), ";")
	}
	var names []string
	for _, item := range value.Array() {
		names = append(names, nameIn(item))
	}
	return names
}

func nameIn(value gjson.Result) string {
	if value.IsObject() {
		value = value.Get("name")
	}
	return scalar(value)
}

var yearPattern = regexp.MustCompile(`(?:^|\D)(1[4-9]\d\d|2[01]\d\d)(?:\d{4})?(?:\D|$)`)

// yearIn finds the year in "2003", "2003-01-30", "20030130" or "January 30, 2003". It is zero if there is none.
func yearIn(value gjson.Result) int {
	match := yearPattern.FindStringSubmatch(scalar(value))
	if match == nil {
		return 0
	}
	year, _ := strconv.Atoi(match[1]) // the pattern admits only digits
	return year
}
