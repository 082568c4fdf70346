package parse

import (
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/listings"
)

// CleanDetails converts a supplier's details to plain text within the limits of book.Details, and drops repeated authors.
func CleanDetails(raw book.Details) book.Details {
	details := book.Details{
		Title:       plainLine(raw.Title, book.MaxTitle),
		Description: book.Clip(PlainText(raw.Description), book.MaxDescription),
		Publisher:   plainLine(raw.Publisher, book.MaxName),
		Year:        raw.Year,
		CoverURL:    WebURL(raw.CoverURL),
		Format:      plainLine(raw.Format, listings.MaxFormat),
		ReleaseDay:  validDay(raw.ReleaseDay),
		BnF:         raw.BnF,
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
	return book.Clip(OneLine(PlainText(written)), limit)
}

// FullTitle joins a record's title and subtitle.
func FullTitle(record gjson.Result) string {
	title := Scalar(record.Get("title"))
	subtitle := Scalar(record.Get("subtitle"))
	if title == "" || subtitle == "" {
		return title
	}
	return title + ": " + subtitle
}

// WebURL returns the address if it is safe to link to, and otherwise "".
// It must be http or https, have no user name or password, and fit book.MaxURL.
func WebURL(written string) string {
	u, err := url.Parse(OneLine(written))
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" || u.User != nil {
		return ""
	}
	if address := strings.ReplaceAll(u.String(), " ", "%20"); len(address) <= book.MaxURL {
		return address
	}
	return ""
}

// Names reads a list of names, a list of objects that have a name, or one string with semicolons between names. It does not
// split at commas, since "Austen, Jane" is one person.
func Names(value gjson.Result) []string {
	if value.Type == gjson.String {
		return strings.Split(PlainText(value.Str), ";")
	}
	var names []string
	for _, item := range value.Array() {
		names = append(names, Name(item))
	}
	return names
}

// Name reads a string, or the "name" of an object.
func Name(value gjson.Result) string {
	if value.IsObject() {
		value = value.Get("name")
	}
	return Scalar(value)
}

// Section reads the name of a section, or the first of a list of them.
func Section(value gjson.Result) string {
	if value.IsArray() {
		value = value.Get("0")
	}
	return plainLine(Name(value), book.MaxName)
}

var yearPattern = regexp.MustCompile(`(?:^|\D)(1[4-9]\d\d|2[01]\d\d)(?:\d{4})?(?:\D|$)`)

// Year finds the year in "2003", "2003-01-30", "20030130" or "January 30, 2003". It is zero if there is none.
func Year(value gjson.Result) int {
	match := yearPattern.FindStringSubmatch(Scalar(value))
	if match == nil {
		return 0
	}
	year, _ := strconv.Atoi(match[1]) // the pattern admits only digits
	return year
}
