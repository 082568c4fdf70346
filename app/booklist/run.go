package booklist

import (
	"errors"
	"strings"
)

// run is a row of digit groups. A space may fall inside an ISBN or between two,
// so the groups are tried from the left, as many at a time as make one.
type run struct {
	line   string
	groups [][]int // where each starts and ends in line
}

func newRun(line string, start, end int) run {
	groups := digitGroup.FindAllStringIndex(line[start:end], -1)
	for _, group := range groups {
		group[0] += start
		group[1] += start
	}
	return run{line, groups}
}

func (r run) finds() []find {
	var finds []find
	for i := 0; i < len(r.groups); {
		if joined := splitJoined(r.line[r.groups[i][0]:r.groups[i][1]]); joined != nil {
			finds = append(finds, joined...)
			i++
			continue
		}
		f, used := r.isbn13(i)
		if used == 0 {
			f, used = r.isbn10(i)
		}
		if used == 0 {
			f, used = r.mistyped(i)
		}
		if used > 0 {
			finds = append(finds, f)
		}
		i += max(used, 1)
	}
	return finds
}

// isbn13 needs no context: its prefix and check digit are evidence enough.
func (r run) isbn13(i int) (f find, used int) {
	if first, _ := r.span(i, 1); len(first) > 10 {
		// So long a group is whole: the 3 of "978014143951 3 copies" does not complete it.
		if f = readNumber(first, false); f.isbn == "" && !errors.Is(f.cause, errRounded) {
			return find{}, 0
		}
		return f, 1
	}
	used = r.fill(i, 13)
	text, digits := r.span(i, used)
	if f = parse(text, digits); len(digits) != 13 || f.isbn == "" {
		return find{}, 0
	}
	return f, used
}

// isbn10 does need context, since one ten-digit number in eleven has a matching check digit.
func (r run) isbn10(i int) (f find, used int) {
	used = r.fill(i, 10)
	text, digits := r.span(i, used)
	if len(digits) != 10 || !r.breaksAt(i) || !r.breaksAt(i+used) {
		return find{}, 0
	}
	f = parse(text, digits)
	if f.isbn == "" && startsLikeISBN13(digits[:3]) {
		return find{}, 0
	}
	if before := r.before(i); isbnLabel.MatchString(before) || isbn10Shape.MatchString(text) && !otherLabel.MatchString(before) {
		return f, used
	}
	return find{}, 0
}

// mistyped finds a number of about the right length that starts, is labelled or is hyphenated like an ISBN.
func (r run) mistyped(i int) (f find, used int) {
	if !r.breaksAt(i) {
		return find{}, 0
	}
	for used = 1; !r.breaksAt(i + used); {
		used++
	}
	if used > 8 {
		return find{}, 0
	}
	if _, word := r.span(i, used); len(word) < 9 { // too short to be the whole, so it has spaces inside
		used = r.fill(i, 14)
	}
	text, digits := r.span(i, used)
	n, before := len(digits), r.before(i)
	switch {
	case strings.Contains(text, ".") && strings.Contains(text, " "): // prices
	case n >= 10 && n <= 16 && (strings.HasPrefix(digits, "978") || strings.HasPrefix(digits, "979")),
		n >= 7 && isbnLabel.MatchString(before),
		n == 13 && !strings.ContainsAny(text, " .") && !otherLabel.MatchString(before),
		n >= 9 && n <= 12 && isDigits(text) && (n != 11 || text[0] != '0') && !otherLabel.MatchString(before),
		n >= 9 && n <= 11 && !strings.Contains(text, " ") && (used == 4 || digits[n-1] > '9') && isbn10Shape.MatchString(text):
		if f = parse(text, digits); f.isbn == "" {
			return f, used
		}
	}
	return find{}, 0
}

// fill returns how many groups from i on fit into so many digits.
func (r run) fill(i, digits int) int {
	used := 0
	for _, group := range r.groups[i:] {
		if digits -= group[1] - group[0]; digits < 0 {
			break
		}
		used++
	}
	return used
}

// span returns n groups from i on, as written and as bare digits.
func (r run) span(i, n int) (text, digits string) {
	for _, group := range r.groups[i : i+n] {
		text = r.line[r.groups[i][0]:group[1]]
		digits += r.line[group[0]:group[1]]
	}
	return text, digits
}

// breaksAt reports whether a number may end before group i: a bare dash or point binds.
func (r run) breaksAt(i int) bool {
	return i == 0 || i == len(r.groups) || strings.Contains(r.line[r.groups[i-1][1]:r.groups[i][0]], " ")
}

// before returns the text in which a label of group i would stand. One group
// may belong to the label, as in "ISBN-10" and "+44".
func (r run) before(i int) string {
	if i > 1 {
		return ""
	}
	start := r.groups[i][0]
	return r.line[max(0, start-60):start]
}
