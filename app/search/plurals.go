package search

import (
	"slices"
	"strings"
)

// pluralEndings pairs the end of an English or French singular with that of its plural.
var pluralEndings = [][2]string{
	{"", "s"}, {"s", "ses"}, {"x", "xes"}, {"z", "zes"}, {"ch", "ches"}, {"sh", "shes"}, {"o", "oes"}, {"y", "ies"},
	{"lf", "lves"}, {"af", "aves"}, {"rf", "rves"}, {"ief", "ieves"}, {"ife", "ives"},
	{"man", "men"}, {"child", "children"}, {"person", "people"}, {"mouse", "mice"}, {"foot", "feet"}, {"tooth", "teeth"}, {"goose", "geese"},
	{"u", "ux"}, {"al", "aux"}, {"ail", "aux"},
}

// germanPluralEndings lacks those of one letter, which are one slip.
var germanPluralEndings = [][2]string{{"", "en"}, {"", "er"}, {"in", "innen"}}

// inflections returns what may be the plural or the singular of word. Most of them are no words at all, and so match nothing.
func inflections(word string) []string { return swapEndings(word, pluralEndings) }

// remoteInflections returns the German plural or singular of word, or the 8 of "eighth". They count as slips, because the same
// rules make "moth" of "mother", and Book 1 of "first".
func remoteInflections(word string) []string {
	cardinal, isOrdinal := strings.CutSuffix(standardWord(word), "th")
	if isOrdinal && cardinal != "" && isNumeral(cardinal) {
		return []string{cardinal}
	}
	return swapEndings(word, germanPluralEndings)
}

func swapEndings(word string, endings [][2]string) (forms []string) {
	const shortest = 3
	if len(word) < shortest || slices.Contains(stopWords, word) {
		return nil
	}
	for _, pair := range endings {
		for side, ending := range pair {
			stem, found := strings.CutSuffix(word, ending)
			form := stem + pair[1-side]
			if found && len(form) >= shortest && !slices.Contains(stopWords, form) {
				forms = append(forms, form)
			}
		}
	}
	return forms
}
