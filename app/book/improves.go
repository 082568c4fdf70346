package book

import (
	"strings"
	"unicode"
)

// Improves reports whether better is a better form of a title or a name than text, which a till wrote: text is
// in capitals and better is not, or text is better cut short.
func Improves(better, text string) bool {
	if better == "" {
		return false
	}
	inCapitals := func(s string) bool {
		return !strings.ContainsFunc(s, unicode.IsLower) && strings.ContainsFunc(s, unicode.IsUpper)
	}
	start := strings.ToLower(strings.TrimRight(text, ".… "))
	return inCapitals(text) && !inCapitals(better) ||
		len(better) > len(start) && strings.HasPrefix(strings.ToLower(better), start) && (!inCapitals(better) || inCapitals(text))
}
