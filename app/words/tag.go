package words

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// TagKey is the form of a tag in a URL. It is Key, followed by the symbols that change a tag's meaning: any currency sign,
// and + # * or % at the end of a word. So "C++" and "C#" get different keys, and "Sci-fi" and "sci fi!" the same one.
func TagKey(tag string) string {
	key := Key(tag)
	if key == "" {
		return ""
	}
	tag = norm.NFKC.String(strings.ReplaceAll(tag, "♯", "#"))
	for _, r := range tag {
		if unicode.Is(unicode.Sc, r) {
			key += string(r)
		}
	}
	for word := range strings.FieldsSeq(tag) {
		word = strings.TrimRight(word, ".,;:!?)]")
		if stem := strings.TrimRight(word, "+#*%"); stem != "" {
			key += word[len(stem):]
		}
	}
	return key
}
