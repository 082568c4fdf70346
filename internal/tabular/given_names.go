package tabular

import (
	_ "embed"
	"strings"
	"sync"

	"shelftalker/app/words"
)

// givenNameList has common given names of the languages whose headers are read, folded. They decide only whether two parts
// of several words each, such as "Vargas Llosa, Jorge Mario", are one person or two. It is model-written.
//
//go:embed given_names.txt
var givenNameList string

var givenNames = sync.OnceValue(func() map[string]bool {
	names := map[string]bool{}
	for name := range strings.FieldsSeq(givenNameList) {
		names[name] = true
	}
	return names
})

// isGivenName takes a folded word. An initial counts.
func isGivenName(word string) bool { return len(word) == 1 || givenNames()[word] }

func startsWithGivenName(name string) bool {
	first, _, _ := strings.Cut(words.Fold(name), " ")
	return isGivenName(first)
}

func areGivenNames(text string) bool {
	for word := range strings.FieldsSeq(words.Fold(text)) {
		if !isGivenName(word) {
			return false
		}
	}
	return true
}
