package tabular

import (
	"regexp"
	"strings"
)

// These match the start of a formula, before and after escaping. A formula can start wherever a cell can. That includes
// after a semicolon, a tab or a line end, because a spreadsheet that expects other separators ignores this file's quotes.
var (
	formula        = regexp.MustCompile(`((?:^|[;\t\n])[ "]*)('*[=+@-])`)
	escapedFormula = regexp.MustCompile(`((?:^|[;\t\n])[ "]*)'('*[=+@-])`)
)

// EscapeFormula puts an apostrophe before anything that a spreadsheet would run as a formula. Text that already has one
// there gets a second, so that unescapeFormula restores it exactly.
func EscapeFormula(text string) string {
	text = strings.TrimSpace(text)
	if !strings.ContainsAny(text, "=+@-") {
		return text
	}
	return formula.ReplaceAllString(text, "$1'$2")
}

func unescapeFormula(text string) string {
	if !strings.Contains(text, "'") {
		return text
	}
	return escapedFormula.ReplaceAllString(text, "$1$2")
}
