package booklist

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"shelftalker/app/book"
	"shelftalker/internal/tabular"
	"shelftalker/lang"
)

// readLines reads plain text, or a table of which at most one column is named.
func readLines(lines []string, h header) List {
	for i, line := range lines {
		lines[i] = decodeLine(line)
	}
	joinWrapped(lines)
	findings := make([][]finding, len(lines))
	alone, filled, found := 0, 0, 0
	for i, line := range lines {
		if isIgnorable(line) && !hasISBN(scan(line)) || i+1 == h.row {
			continue
		}
		filled++
		findings[i] = scan(line)
		if len(findings[i]) > 1 && citationField.MatchString(line) {
			findings[i] = keepPrinted(line, findings[i])
		}
		found += len(findings[i])
		if onlyNumbers(line, findings[i]) {
			alone++
		}
	}
	// Decide whether every line should be an ISBN, in which case each line without one is reported. That is so under an ISBN
	// header, when at least half the lines hold only numbers, and for up to three lines with no ISBN at all.
	named := h.namesISBN()
	onePerLine := named || alone*2 >= filled || found == 0 && filled <= 3
	if !onePerLine {
		rejectSecondNumbers(findings)
	}

	list := newCollector()
	for i, line := range lines {
		if onePerLine && i+1 > h.row && !isIgnorable(line) && !hasISBN(findings[i]) && len(findings[i]) < 2 {
			findings[i] = rereadLine(line, findings[i], named)
		}
		if len(findings[i]) == 0 && !isIgnorable(line) {
			findings[i] = doubtfulLinks(line, list.firstRow)
		}
		list.add(i+1, findings[i], Entry{})
	}
	return list.List
}

// citationField matches the start of the line on which RIS, EndNote or BibTeX lists the ISBNs of one book.
var citationField = regexp.MustCompile(`^(?:SN  - |%@ |\s*(?i:isbn)\s*=\s*[{"])`)

// decodeLine decodes scans, also in a line of CSV, where a scan's quotes are doubled.
func decodeLine(line string) string {
	decoded := book.DecodeScans(line)
	if decoded != line && strings.Contains(line, `""`) && quotedCell.MatchString(line) {
		if unquoted := book.DecodeScans(strings.ReplaceAll(line, `""`, `"`)); len(isbnsIn(unquoted)) >= len(isbnsIn(decoded)) {
			return unquoted
		}
	}
	return decoded
}

var quotedCell = regexp.MustCompile(`(?:^|[,;\t])"`)

func isbnsIn(line string) []finding {
	return slices.DeleteFunc(scan(line), func(f finding) bool { return f.isbn == "" })
}

// rejectSecondNumbers is for a table without a header. If every row has an ISBN-13, a plain ten-digit number beside it is
// more likely a phone number or a code than a second book, so it is reported instead of added.
func rejectSecondNumbers(lines [][]finding) {
	rows := 0
	for _, findings := range lines {
		if slices.ContainsFunc(findings, func(f finding) bool { return tabular.StartsLikeISBN13(f.text) }) {
			rows++
		} else if len(findings) > 0 {
			return
		}
	}
	for _, findings := range lines {
		if rows < 2 || len(findings) != 2 || findings[0].isbn == findings[1].isbn {
			continue
		}
		for i, f := range findings {
			if len(f.text) == 10 && tabular.IsDigits(f.text) {
				findings[i] = finding{text: f.text, reason: lang.M("list_skip.second_number")}
			}
		}
	}
}

// rereadLine tries again on a line that should be an ISBN but in which scan found no valid one. named says
// that the line is under an ISBN header.
func rereadLine(line string, scanned []finding, named bool) []finding {
	whole := readNumber(tabular.Unwrap(strings.Trim(line, ",;| \t")), named)
	switch {
	case whole.isbn != "" && (named || !phoneShape.MatchString(whole.text)):
		return []finding{whole}
	case len(scanned) > 0:
		return scanned
	case whole.isbn != "":
		return []finding{{text: line, reason: lang.M("list_skip.phone_number")}}
	case !onlyNumbers(line, nil):
		return []finding{{text: line, reason: lang.M("list_skip.line_without_isbn")}}
	}
	return []finding{whole}
}

// isIgnorable reports whether a line is empty, a row of dashes or a # comment.
func isIgnorable(line string) bool {
	return !tabular.HasContent(line) || strings.HasPrefix(strings.TrimSpace(line), "# ")
}

// onlyNumbers reports whether a line has no words apart from its findings and the label "ISBN".
func onlyNumbers(line string, findings []finding) bool {
	// A shortcut for speed: most prose has one of these letters, and neither "ISBN" nor a number does.
	if len(findings) != 1 || !strings.ContainsFunc(findings[0].text, unicode.IsLetter) {
		if strings.ContainsAny(line, "aeoturl") {
			return false
		}
	}
	line = tabular.PlainDigits(line)
	if len(findings) == 1 {
		line = strings.Replace(line, findings[0].text, "", 1)
	}
	line = strings.ReplaceAll(strings.ToLower(line), "isbn", "")
	return !tabular.HasContent(strings.Map(func(r rune) rune {
		if r >= '0' && r <= '9' || r == 'x' {
			return -1
		}
		return r
	}, line))
}

// countScans counts the ISBN-13s that were scanned in the wrong keyboard layout.
func countScans(text string) (count int) {
	for line := range strings.Lines(strings.ReplaceAll(text, "\r", "\n")) {
		if decoded := decodeLine(line); decoded != line {
			for _, f := range isbnsIn(decoded) {
				if len(f.text) == 13 && !strings.Contains(line, f.text) {
					count++
				}
			}
		}
	}
	return count
}
