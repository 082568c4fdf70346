package booklist

import (
	"regexp"
	"slices"
	"strings"

	"shelftalker/internal/tabular"
)

var (
	// A mail may end a wrapped line with "=", and start a quoted one with ">".
	wrappedStart = regexp.MustCompile(`(\d[\d -]{0,24}?) *=?$`)
	wrappedEnd   = regexp.MustCompile(`^[> \t]*(-?\d[\d -]{0,24}[Xx]?|-?[Xx]\b)`)
)

// joinWrapped repairs ISBNs that are split across two lines, by moving the second part up. It edits lines in place.
func joinWrapped(lines []string) {
	previous := -1
	for i, line := range lines {
		if strings.Trim(line, "> \t") == "" {
			continue
		}
		if previous >= 0 {
			lines[previous], lines[i] = rejoin(lines[previous], line)
		}
		previous = i
	}
}

// rejoin moves the start of lower to the end of upper if that completes an ISBN and breaks no other. Otherwise
// it returns both unchanged.
func rejoin(upper, lower string) (string, string) {
	const window = 40 // bytes at the end of the upper line that hold a label and the ISBN's start
	if start := strings.TrimLeft(lower, "> \t"); start[0] >= 'A' && start[0] < 'X' || len(start) >= 13 && tabular.IsDigits(start[:13]) {
		return upper, lower // a shortcut for speed: a word or a whole ISBN-13 continues nothing
	}
	top := strings.TrimRight(tabular.PlainDigits(upper), " \t")
	bottom := tabular.PlainDigits(lower)
	if top == "" || !strings.ContainsAny(top[len(top)-1:], "0123456789-=") {
		return upper, lower
	}
	end := wrappedEnd.FindStringSubmatchIndex(bottom)
	if end == nil {
		return upper, lower
	}
	kept := max(0, len(top)-window)
	start := wrappedStart.FindStringSubmatchIndex(top[kept:])
	if start == nil {
		return upper, lower
	}
	head := top[kept : kept+start[3]]
	rest := bottom[end[2]:end[3]]
	if tabular.IsDigits(strings.TrimSuffix(head[max(0, len(head)-12):], "-")) { // the hyphen was added by the line wrapping
		head = strings.TrimSuffix(head, "-")
	}
	marked := !isDigit(rune(top[len(top)-1])) || rest[0] == '-'
	// An ISBN-10 also needs a label or a sign of wrapping, because its check digit matches by chance one time in eleven.
	allowTen := marked || isbnLabel.MatchString(top[kept:kept+start[2]])
	for _, group := range digitGroup.FindAllStringIndex(rest, -1) {
		// A single digit needs a sign of wrapping too. It may be a quantity or a list number, and would complete a mistyped
		// ISBN by chance one time in ten.
		if tail := rest[:group[1]]; (len(tail) > 1 || marked) && completes(head, tail, allowTen) {
			return top[:kept] + head + tail, bottom[end[2]+len(tail):]
		}
	}
	return upper, lower
}

// completes reports whether the end of head and the whole of tail make an ISBN that neither has alone.
func completes(head, tail string, allowTen bool) bool {
	digits := separators.Replace(head + tail)
	valid := func(n int) bool { return len(digits) >= n && parseDigits("", digits[len(digits)-n:]).isbn != "" }
	if !valid(13) && (!allowTen || !valid(10)) {
		return false
	}
	before, after := isbnsIn(head), isbnsIn(head+tail)
	if len(after) == 0 || len(after) < len(before) {
		return false
	}
	made := after[len(after)-1]
	return !slices.Contains(before, made) && strings.HasSuffix(made.text, tail) && len(made.text) > len(tail)
}

var separators = strings.NewReplacer(" ", "", "-", "")
