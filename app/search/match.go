package search

import (
	"fmt"
	"slices"
	"strings"
)

// maxChecked is how many rows are checked for what the index cannot look up, such as initials.
const maxChecked = 3000

// match is one attempt at finding a query's words.
type match struct {
	expression string // for FTS5
	// initials are the query's single letters, such as the J of "J Austen". Each must start a word of the title or the names. They
	// are checked outside FTS5, which would read about a twentieth of its index for a one-letter prefix.
	initials []string
}

// quoted is a word in FTS5's syntax. A folded word has no quotes of its own.
func quoted(word string) string { return `"` + word + `"` }

func quotedAll(all []string) []string {
	parts := make([]string, len(all))
	for i, word := range all {
		parts[i] = quoted(word)
	}
	return parts
}

func allOf(expressions []string) string { return "(" + strings.Join(expressions, " AND ") + ")" }

func anyOf(expressions []string) string { return "(" + strings.Join(expressions, " OR ") + ")" }

func inTitleOrNames(expression string) string { return "{title people}: " + expression }

// wholeWords matches the books that have all the words in their title and names.
func wholeWords(all []string) match { return match{expression: inTitleOrNames(allOf(quotedAll(all)))} }

// prefixes matches the books that have, for each word, one that starts with it. all must be longest first. A word that was not
// typed must match whole: the "dr" for which "doctor" stands does not start "Dracula".
func prefixes(all, typed []string) (m match) {
	var parts []string
	for _, word := range all {
		switch {
		case !slices.Contains(typed, word):
			parts = append(parts, quoted(word))
		case !isInitial(word), len(all) == 1:
			parts = append(parts, quoted(word)+"*")
		case len(parts) == 0:
			parts = append(parts, quoted(word))
		default:
			m.initials = append(m.initials, word)
		}
	}
	m.expression = allOf(parts)
	return m
}

// sql returns two parts of a query on an FTS5 table: rows for its FROM clause, under the alias m, and condition for its WHERE. The
// caller must join m to a table t that has the columns title and people. With initials, only the first maxChecked matches are
// considered, and order is the direction in which their rowids are sorted.
func (m match) sql(table, order string) (rows, condition string, args []any) {
	rows, condition = table+" m", "m."+table+" MATCH ?"
	if len(m.initials) > 0 {
		rows = fmt.Sprintf("(SELECT rowid FROM %s WHERE %[1]s MATCH ? ORDER BY rowid %s LIMIT %d) m", table, order, maxChecked)
		condition = "TRUE"
	}
	starts, startArgs := wordsStartWith(m.initials)
	return rows, condition + starts, append([]any{m.expression}, startArgs...)
}

// wordsStartWith adds to a condition that each text starts a word of t's title or people.
func wordsStartWith(starts []string) (condition string, args []any) {
	for _, start := range starts {
		condition += " AND instr(' ' || t.title || ' ' || t.people, ?)"
		args = append(args, " "+start)
	}
	return condition, args
}
