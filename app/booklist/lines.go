package booklist

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"shelftalker/app/book"
	"shelftalker/lang"
)

// readLines reads plain text, or a table of which at most one column is named.
func readLines(lines []string, h header) List {
	for i, line := range lines {
		lines[i] = decodeLine(line)
	}
	joinWrapped(lines)
	finds := make([][]find, len(lines))
	alone, filled, found := 0, 0, 0
	for i, line := range lines {
		if isRemark(line) && !hasISBN(scan(line)) || i+1 == h.row {
			continue
		}
		filled++
		if finds[i] = scan(line); len(finds[i]) > 1 && citationField.MatchString(line) {
			finds[i] = keepPrinted(line, finds[i])
		}
		found += len(finds[i])
		if onlyNumbers(line, finds[i]) {
			alone++
		}
	}
	// Where ISBNs stand alone on most lines, the other lines were meant to be
	// ISBNs too. So were a few lines that were given with no ISBN at all.
	named := h.namesISBN()
	oneALine := named || alone*2 >= filled || found == 0 && filled <= 3
	if !oneALine {
		doubtOtherNumbers(finds)
	}

	list := newCollector()
	for i, line := range lines {
		if oneALine && i+1 > h.row && !isRemark(line) && !hasISBN(finds[i]) && len(finds[i]) < 2 {
			finds[i] = readLine(line, finds[i], named)
		}
		if len(finds[i]) == 0 && !isRemark(line) {
			finds[i] = doubtfulLinks(line, list.firstRow)
		}
		list.take(i+1, finds[i], Entry{})
	}
	return list.List
}

// citationField starts the line on which RIS, EndNote or BibTeX gives the ISBNs of one book.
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

func isbnsIn(line string) []find {
	return slices.DeleteFunc(scan(line), func(f find) bool { return f.isbn == "" })
}

// doubtOtherNumbers is for a table with no header. If every row has its ISBN-13,
// a bare ten-digit number beside it is likelier a phone number or a code than a second book.
func doubtOtherNumbers(lines [][]find) {
	rows := 0
	for _, finds := range lines {
		if slices.ContainsFunc(finds, func(f find) bool { return startsLikeISBN13(f.text) }) {
			rows++
		} else if len(finds) > 0 {
			return
		}
	}
	for _, finds := range lines {
		if rows < 2 || len(finds) != 2 || finds[0].isbn == finds[1].isbn {
			continue
		}
		for i, f := range finds {
			if len(f.text) == 10 && isDigits(f.text) {
				finds[i] = find{text: f.text, cause: lang.M("list_skip.second_number")}
			}
		}
	}
}

// readLine gives a line that should be an ISBN, and where scan found none, a second reading.
func readLine(line string, scanned []find, named bool) []find {
	whole := readNumber(unwrap(strings.Trim(line, ",;| \t")), named)
	switch {
	case whole.isbn != "" && (named || !phoneShape.MatchString(whole.text)):
		return []find{whole}
	case len(scanned) > 0:
		return scanned
	case whole.isbn != "":
		return []find{{text: line, cause: lang.M("list_skip.phone_number")}}
	case !onlyNumbers(line, nil):
		return []find{{text: line, cause: lang.M("list_skip.line_without_isbn")}}
	}
	return []find{whole}
}

// isRemark is true of the lines that nobody means as a book: empty ones, rules and # comments.
func isRemark(line string) bool {
	return !hasContent(line) || strings.HasPrefix(strings.TrimSpace(line), "# ")
}

// onlyNumbers reports whether a line has no words besides its finds and their label.
func onlyNumbers(line string, finds []find) bool {
	// Most lines of prose show themselves by a letter that is in no label and no number.
	if len(finds) != 1 || !strings.ContainsFunc(finds[0].text, unicode.IsLetter) {
		if strings.ContainsAny(line, "aeoturl") {
			return false
		}
	}
	line = plainDigits(line)
	if len(finds) == 1 {
		line = strings.Replace(line, finds[0].text, "", 1)
	}
	line = strings.ReplaceAll(strings.ToLower(line), "isbn", "")
	return !hasContent(strings.Map(func(r rune) rune {
		if r >= '0' && r <= '9' || r == 'x' {
			return -1
		}
		return r
	}, line))
}
