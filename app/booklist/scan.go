package booklist

import (
	"regexp"
	"strings"

	"shelftalker/internal/tabular"
)

var (
	// number matches, in this order: an ISBN-13 in a spreadsheet's two notations,
	// one with a letter typed for a digit, and any digits joined by dashes, spaces or points.
	number = regexp.MustCompile(`(9[.,]7[89]\d*[Ee]\+?12|9,7[89]\d(?:,\d{3}){3})\b` +
		`|(97[89][\d-]{0,13}[OoIlSB][\dOoIl-]{0,13}\d)\b` +
		`|\d+(?:[ .-]{1,3}\d+)*(?:[ -]?[Xx]\b)?`)
	digitGroup = regexp.MustCompile(`[\dXx]+`)

	// An ISBN-10 is written as language group, publisher, title and check digit.
	isbn10Shape = regexp.MustCompile(`^(?:\d+[ -]?[\dXx]|(?:[0-57]|6\d\d?|8\d|9\d{1,4})(?:[ -]+\d+){1,2}[ -]+[\dXx])$`)
	phoneShape  = regexp.MustCompile(`^\d{2,5}(?:[ .-]\d{2,6}){1,4}$`)

	isbnLabel  = regexp.MustCompile(`(?i)(?:isbns?(?:[ -]?1[03])?|/dp|/gp/product)\W{0,4}$`)
	otherLabel = regexp.MustCompile(`(?i)(?:\b(?:t[eé]l\w*|\w*phone|call|ring|text|fax|mob\w*|cell|whatsapp|contact|invoice|account|ref\w*|id)\b` +
		`(?:\W+(?:us|me|on|at|is|no|number|the|shop))*\W*|\border(?: (?:no|number))\W*|[+#£$€¥a-z_]|\d\.|\+\d{1,3} |(?:://|www\.)\S*)$`)
)

// scan finds the ISBNs in a line of text, and what looks like a mistyped one.
func scan(line string) []finding {
	if !strings.ContainsAny(line, "0123456789") && isASCII(line) {
		return nil
	}
	line = tabular.PlainDigits(line)
	var findings []finding
	from := 0
	for _, at := range findLinks(line) {
		findings = append(append(findings, scanNumbers(line[from:at[0]])...), scanLink(line[at[0]:at[1]])...)
		from = at[1]
	}
	return append(findings, scanNumbers(line[from:])...)
}

func scanNumbers(line string) []finding {
	var findings []finding
	for _, at := range number.FindAllStringSubmatchIndex(line, -1) {
		text := line[at[0]:at[1]]
		spreadsheet, lettered := at[2] >= 0, at[4] >= 0
		switch {
		case spreadsheet, lettered && len(text) >= 12:
			findings = append(findings, readNumber(text, false))
		case len(text) >= 7:
			inRun := newDigitRun(line, at[0], at[1]).findings()
			if !hasISBN(inRun) && strings.Contains(text, "-") && !strings.ContainsAny(text, " .") { // hyphenated ISBNs with nothing between them
				if joined := splitJoined(tabular.OnlyDigits(text)); joined != nil {
					inRun = joined
				}
			}
			findings = append(findings, inRun...)
		}
	}
	return findings
}
