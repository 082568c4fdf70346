package search

import (
	"strings"

	"shelftalker/app/words"
)

// searchable is text as the index stores it: folded, then "|" and its other spellings, if it has any.
func searchable(text string) string {
	folded := words.Fold(text)
	others := append(strings.Fields(words.Spellings(text)), standardSpellings(strings.Fields(folded))...)
	if len(others) == 0 {
		return folded
	}
	return folded + " | " + strings.Join(others, " ")
}

// standardSpellings returns the standard forms that differ from the words, of whole numbers and of their parts: "twenty one" has
// 21, 20 and 1.
func standardSpellings(all []string) (others []string) {
	for at := 0; at < len(all); {
		number, length := readNumber(all[at:])
		if length > 1 {
			others = append(others, number)
		}
		for range max(length, 1) {
			if standard := standardAt(all, at); standard != all[at] {
				others = append(others, standard)
			}
			at++
		}
	}
	return others
}

// searchableTitle is searchable with " : " before the subtitle and before the series, if there are any.
func searchableTitle(title string) string {
	stored := searchable(title)
	series := strings.IndexAny(title, "([")
	subtitle := strings.IndexByte(title, ':')
	if dash := strings.Index(title, " - "); dash >= 0 && (subtitle < 0 || dash < subtitle) {
		subtitle = dash
	}
	if series >= 0 {
		stored = markEnd(stored, words.Fold(title[:series]))
	}
	if subtitle >= 0 && (series < 0 || subtitle < series) {
		stored = markEnd(stored, words.Fold(title[:subtitle]))
	}
	return stored
}

// markEnd puts a colon after the start of a stored title, if more of its words follow.
func markEnd(stored, start string) string {
	rest, found := strings.CutPrefix(stored, start+" ")
	if !found || strings.HasPrefix(rest, "|") || strings.HasPrefix(rest, ":") {
		return stored
	}
	return start + " : " + rest
}

// titleParts is a searchableTitle taken apart. Of "Emma: A Novel (Classics)" they are "emma a novel classics", "emma a novel" and "emma".
type titleParts struct{ whole, withoutSeries, main string }

func parseTitle(stored string) titleParts {
	stored, _, _ = strings.Cut(stored, " | ")
	main, rest, more := strings.Cut(stored, " : ")
	if !more {
		return titleParts{main, main, main}
	}
	subtitle, series, more := strings.Cut(rest, " : ")
	withSubtitle := main + " " + subtitle
	if !more {
		return titleParts{withSubtitle, withSubtitle, main}
	}
	return titleParts{withSubtitle + " " + series, withSubtitle, main}
}
