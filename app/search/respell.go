package search

import (
	"context"
	"database/sql"
	"maps"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
)

// vocabulary is the words table in memory. It is read when a search first finds nothing, and extended from then on.
type vocabulary struct {
	mu       sync.Mutex
	lastID   int64
	byLength map[int][]byte // the words of each length in bytes, end to end, so that the collector has little to scan
}

func (v *vocabulary) forget() {
	v.mu.Lock()
	defer v.mu.Unlock()
	v.lastID, v.byLength = 0, nil
}

// load returns all the words. They are only ever appended to, so the result needs no lock.
func (v *vocabulary) load(ctx context.Context, db querier) (wordLists, error) {
	v.mu.Lock()
	defer v.mu.Unlock()
	type added struct {
		lastID sql.NullInt64
		words  sql.NullString
	}
	rows, err := selectAll(ctx, db, func(a *added) []any { return []any{&a.lastID, &a.words} },
		"SELECT MAX(id), group_concat(word, ' ') FROM words WHERE id > ?", v.lastID)
	if err != nil {
		return nil, err
	}
	if v.byLength == nil {
		v.byLength = map[int][]byte{}
	}
	for word := range strings.FieldsSeq(rows[0].words.String) {
		v.byLength[len(word)] = append(v.byLength[len(word)], word...)
	}
	v.lastID = max(v.lastID, rows[0].lastID.Int64)
	return maps.Clone(v.byLength), nil
}

// wordLists is vocabulary.byLength.
type wordLists map[int][]byte

func (w wordLists) has(word string) bool {
	for other := range slices.Chunk(w[len(word)], len(word)) {
		if string(other) == word {
			return true
		}
	}
	return false
}

// near returns the words that are one slip away from word.
func (w wordLists) near(word string) (found []string) {
	widest := 1
	for _, r := range word {
		widest = max(widest, utf8.RuneLen(r))
	}
	for length := max(1, len(word)-widest); length <= len(word)+widest; length++ {
		for other := range slices.Chunk(w[length], length) {
			// A slip leaves the start or the end of a word as it was, unless it swaps the only two letters.
			if (other[0] == word[0] || other[length-1] == word[len(word)-1] || length == 2) && oneSlipApart(string(other), word) {
				found = append(found, string(other))
			}
		}
	}
	return found
}

// oneSlipApart reports whether one character added, dropped, replaced or swapped with the next turns a into b.
func oneSlipApart(a, b string) bool {
	for a != "" && b != "" {
		first, firstSize := utf8.DecodeRuneInString(a)
		second, secondSize := utf8.DecodeRuneInString(b)
		if first != second {
			restA, restB := a[firstSize:], b[secondSize:]
			swapped := strings.HasPrefix(restA, b[:secondSize]) && strings.HasPrefix(restB, a[:firstSize]) && restA[secondSize:] == restB[firstSize:]
			return restA == restB || restA == b || a == restB || swapped
		}
		a, b = a[firstSize:], b[secondSize:]
	}
	return utf8.RuneCountInString(a)+utf8.RuneCountInString(b) == 1
}

// maxAlternatives bounds the other words that one search looks up. The longest words have theirs first, since short ones have many.
const maxAlternatives = 120

// respellings returns matches for a query with typing mistakes, the likelier first. The first mends the words that
// the shop does not have. The second allows for a slip that made another real word, or that misplaced a space.
func (w wordLists) respellings(t terms) (attempts []match) {
	all := withoutStopWords(t.words)
	if len(all) > 1 && !isInitial(all[0]) { // a lone letter is too likely to be the slip, or what it left of a word
		all = slices.DeleteFunc(slices.Clone(all), isInitial)
	}
	var mended, loose []string
	anyUnknown, room := false, maxAlternatives
	for _, word := range all {
		plain := quoted(word)
		alternatives := w.alternatives(word, len(t.words) > 1)
		if len(alternatives) > room && len(loose) > 0 {
			alternatives = nil
		}
		room -= len(alternatives)
		if !isInitial(word) {
			plain += "*"
		}
		either := "(" + strings.Join(append(alternatives, plain), " OR ") + ")"
		loose = append(loose, either)
		if w.has(word) {
			mended = append(mended, plain)
		} else {
			mended = append(mended, either)
			anyUnknown = true
		}
	}
	if anyUnknown {
		attempts = append(attempts, match{expression: strings.Join(mended, " AND ")})
	}
	return append(attempts, match{expression: strings.Join(append([]string{"(" + strings.Join(loose, " AND ") + ")"}, w.respacings(t)...), " OR ")})
}

// alternatives returns what word may have been meant as, in FTS5's syntax: a word one slip away, or two words whose
// space was left out or mistyped. A very short word is near too many others, unless more words narrow the search.
func (w wordLists) alternatives(word string, amongOthers bool) (all []string) {
	if length := utf8.RuneCountInString(word); length < 2 || length < 3 && !amongOthers {
		return nil
	}
	for _, other := range w.near(word) {
		all = append(all, quoted(other))
	}
	for at, letter := range word {
		if at == 0 || !w.has(word[:at]) {
			continue
		}
		for _, second := range []string{word[at:], word[at+utf8.RuneLen(letter):]} {
			if second != "" && w.has(second) {
				all = append(all, "("+quoted(word[:at])+" AND "+quoted(second)+")")
			}
		}
	}
	return all
}

// respacings returns FTS5 expressions for the query with one space removed or moved by a letter, where that gives words which the
// shop has: "harr ypotter" becomes "harry potter". Each expression has at most three of the query's other words.
func (w wordLists) respacings(t terms) (all []string) {
	typed := strings.Fields(t.phrase)
	typed = typed[:min(len(typed), 3*maxWords)]
	for i := 1; i < len(typed) && len(all) < maxWords; i++ {
		joined := []rune(typed[i-1] + typed[i])
		space := utf8.RuneCountInString(typed[i-1])
		for _, at := range []int{0, space - 1, space + 1} {
			mended := strings.Fields(string(joined[:at]) + " " + string(joined[at:]))
			if !slices.ContainsFunc(mended, func(word string) bool { return !w.has(word) }) {
				others := slices.DeleteFunc(slices.Clone(t.words), func(word string) bool { return word == typed[i-1] || word == typed[i] })
				all = append(all, "("+wholeWords(append(mended, others[:min(len(others), 3)]...)).expression+")")
			}
		}
	}
	return slices.Compact(all)
}
