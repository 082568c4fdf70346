package booklist

import (
	"errors"
	"strings"

	"shelftalker/internal/tabular"
)

// digitRun is a series of digit groups, separated by spaces, dashes or points. A space may be inside an ISBN or between two,
// so the groups are read from the left, taking as many at a time as make one ISBN.
type digitRun struct {
	line   string
	groups [][]int // where each starts and ends in line
}

func newDigitRun(line string, start, end int) digitRun {
	groups := digitGroup.FindAllStringIndex(line[start:end], -1)
	for _, group := range groups {
		group[0] += start
		group[1] += start
	}
	return digitRun{line, groups}
}

func (r digitRun) findings() []finding {
	var findings []finding
	for i := 0; i < len(r.groups); {
		if joined := splitJoined(r.line[r.groups[i][0]:r.groups[i][1]]); joined != nil {
			findings = append(findings, joined...)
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
			findings = append(findings, f)
		}
		i += max(used, 1)
	}
	return findings
}

// isbn13 reads an ISBN-13 that starts at group i. used is the number of groups in it, or 0 if there is none. The text around
// it does not matter, because the prefix and the check digit are evidence enough.
func (r digitRun) isbn13(i int) (f finding, used int) {
	if first, _ := r.span(i, 1); len(first) > 10 {
		// A group this long is a whole number: the 3 in "978014143951 3 copies" is not its last digit.
		f = readNumber(first, false)
		if f.isbn == "" && !errors.Is(f.reason, tabular.ErrRounded) {
			return finding{}, 0
		}
		return f, 1
	}
	used = r.groupsWithin(i, 13)
	text, digits := r.span(i, used)
	f = parseDigits(text, digits)
	if len(digits) != 13 || f.isbn == "" {
		return finding{}, 0
	}
	return f, used
}

// isbn10 is isbn13 for an ISBN-10. It also checks the label and the hyphenation, because one ten-digit number in eleven has
// a valid check digit by chance.
func (r digitRun) isbn10(i int) (f finding, used int) {
	used = r.groupsWithin(i, 10)
	text, digits := r.span(i, used)
	if len(digits) != 10 || !r.breaksAt(i) || !r.breaksAt(i+used) {
		return finding{}, 0
	}
	f = parseDigits(text, digits)
	if f.isbn == "" && tabular.StartsLikeISBN13(digits[:3]) {
		return finding{}, 0
	}
	if before := r.before(i); isbnLabel.MatchString(before) || isbn10Shape.MatchString(text) && !otherLabel.MatchString(before) {
		return f, used
	}
	return finding{}, 0
}

// mistyped finds a number of about the right length that starts, is labelled or is hyphenated like an ISBN.
func (r digitRun) mistyped(i int) (f finding, used int) {
	if !r.breaksAt(i) {
		return finding{}, 0
	}
	for used = 1; !r.breaksAt(i + used); {
		used++
	}
	if used > 8 {
		return finding{}, 0
	}
	if _, word := r.span(i, used); len(word) < 9 { // too short to be the whole, so it has spaces inside
		used = r.groupsWithin(i, 14)
	}
	text, digits := r.span(i, used)
	n, before := len(digits), r.before(i)
	switch {
	case strings.Contains(text, ".") && strings.Contains(text, " "): // prices
	case n >= 10 && n <= 16 && (strings.HasPrefix(digits, "978") || strings.HasPrefix(digits, "979")),
		n >= 7 && isbnLabel.MatchString(before),
		n == 13 && !strings.ContainsAny(text, " .") && !otherLabel.MatchString(before),
		n >= 9 && n <= 12 && tabular.IsDigits(text) && (n != 11 || text[0] != '0') && !otherLabel.MatchString(before),
		n >= 9 && n <= 11 && !strings.Contains(text, " ") && (used == 4 || digits[n-1] > '9') && isbn10Shape.MatchString(text):
		f = parseDigits(text, digits)
		if f.isbn == "" {
			return f, used
		}
	}
	return finding{}, 0
}

// groupsWithin returns how many groups, starting at i, together have at most the given number of digits.
func (r digitRun) groupsWithin(i, digits int) int {
	used := 0
	for _, group := range r.groups[i:] {
		digits -= group[1] - group[0]
		if digits < 0 {
			break
		}
		used++
	}
	return used
}

// span returns n groups from i on, as written and as bare digits.
func (r digitRun) span(i, n int) (text, digits string) {
	for _, group := range r.groups[i : i+n] {
		text = r.line[r.groups[i][0]:group[1]]
		digits += r.line[group[0]:group[1]]
	}
	return text, digits
}

// breaksAt reports whether a number may end just before group i. A dash or a point without a space continues the number.
func (r digitRun) breaksAt(i int) bool {
	return i == 0 || i == len(r.groups) || strings.Contains(r.line[r.groups[i-1][1]:r.groups[i][0]], " ")
}

// before returns the text in front of group i, in which to look for a label. Only the first two groups can have one: the
// second because the first may be part of the label, as in "ISBN-10" or "+44".
func (r digitRun) before(i int) string {
	if i > 1 {
		return ""
	}
	start := r.groups[i][0]
	return r.line[max(0, start-60):start]
}
