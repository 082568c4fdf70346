package search

import (
	"context"
	"database/sql"
	"iter"
	"maps"
	"math/bits"
	"strings"
	"sync"
	"unicode/utf8"
)

// vocabulary is the words table in memory. It is read by the first search that needs it, and extended from then on.
type vocabulary struct {
	mu     sync.Mutex
	lastID int64
	lists  wordLists
}

// wordLists has the words of each length in bytes.
type wordLists map[int]wordList

type wordList struct {
	text []byte      // the words end to end, so that the collector has little to scan
	sets []letterSet // one for each word
}

// letterSet has a bit for each letter of a word. Comparing two rules out most words without reading them.
type letterSet uint32

func lettersOf(word string) (set letterSet) {
	for _, letter := range word {
		set |= 1 << (letter % 32)
	}
	return set
}

// lacks counts the letters of other that s does not have.
func (s letterSet) lacks(other letterSet) int { return bits.OnesCount32(uint32(other &^ s)) }

func (v *vocabulary) forget() {
	v.mu.Lock()
	defer v.mu.Unlock()
	v.lastID, v.lists = 0, nil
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
	if v.lists == nil {
		v.lists = wordLists{}
	}
	for word := range strings.FieldsSeq(rows[0].words.String) {
		v.lists.add(word)
	}
	v.lastID = max(v.lastID, rows[0].lastID.Int64)
	return maps.Clone(v.lists), nil
}

func (w wordLists) add(word string) {
	list := w[len(word)]
	w[len(word)] = wordList{append(list.text, word...), append(list.sets, lettersOf(word))}
}

// like yields the words of shortest to longest bytes that lack at most missing of word's letters, and have at most extra others.
func (w wordLists) like(word string, shortest, longest, missing, extra int) iter.Seq[string] {
	wanted := lettersOf(word)
	return func(yield func(string) bool) {
		for length := shortest; length <= longest; length++ {
			list := w[length]
			for i, set := range list.sets {
				if set.lacks(wanted) <= missing && wanted.lacks(set) <= extra && !yield(string(list.text[i*length:][:length])) {
					return
				}
			}
		}
	}
}

func (w wordLists) has(word string) bool {
	for other := range w.like(word, len(word), len(word), 0, 0) {
		if other == word {
			return true
		}
	}
	return false
}

// near returns the words that are that many slips away from word, one or two, and in an alphabet as wide in bytes.
func (w wordLists) near(word string, slips int) (found []string) {
	reach := slips
	for _, letter := range word {
		reach = max(reach, slips*utf8.RuneLen(letter))
	}
	for other := range w.like(word, len(word)-reach, len(word)+reach, slips, slips) {
		if withinSlips(other, word, slips) && !withinSlips(other, word, slips-1) {
			found = append(found, other)
		}
	}
	return found
}
