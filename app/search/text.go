package search

import (
	"strings"

	"shelftalker/app/words"
)

// searchable is text as the index stores it: folded, then "|" and its other spellings, if it has any.
func searchable(text string) string {
	if others := words.Spellings(text); others != "" {
		return words.Fold(text) + " | " + others
	}
	return words.Fold(text)
}

// searchableTitle is searchable with " : " after the main title, if a subtitle or a series follows that.
func searchableTitle(title string) string {
	stored := searchable(title)
	end := strings.IndexAny(title, ":([")
	if dash := strings.Index(title, " - "); dash >= 0 && (end < 0 || dash < end) {
		end = dash
	}
	if main := words.Fold(title[:max(end, 0)]); main != "" && strings.HasPrefix(stored, main+" ") && !strings.HasPrefix(stored, main+" |") {
		return main + " :" + stored[len(main):]
	}
	return stored
}

// titleParts is a searchableTitle taken apart.
type titleParts struct{ whole, main string }

func parseTitle(stored string) titleParts {
	stored, _, _ = strings.Cut(stored, " | ")
	main, rest, more := strings.Cut(stored, " : ")
	if more {
		return titleParts{main + " " + rest, main}
	}
	return titleParts{main, main}
}
