package search

import (
	"strings"
	"testing"
)

func TestAtMostFourShortWordsMustMatchInAnyAlphabet(t *testing.T) {
	for query, want := range map[string]int{
		"ab cd ef gh ij kl":       4,
		"аб вг де жз ик лм":       4,
		"winter ab cd ef gh ij":   5,
		"зима аб вг де жз ик":     5,
		"the winter of our world": 5,
	} {
		if got := parseTerms(query).words; len(got) != want {
			t.Errorf("%s: got %v, want %d words", query, got, want)
		}
	}
}

func TestALooseAttemptLooksUpABoundedNumberOfWords(t *testing.T) {
	known := wordLists{}
	query := parseTerms("stein burg welt land feld mord")
	for _, word := range query.words {
		for letter := 'a'; letter <= 'z'; letter++ {
			known.add(strings.Repeat(string(letter), 3) + word)
			for at := range word {
				known.add(word[:at] + string(letter) + word[at:])
			}
		}
	}
	variants, _ := known.variants(query.words)
	for name, test := range map[string]struct {
		match match
		want  int
	}{
		"compounds": {variants, maxCompounds + maxWords},
		"slips":     {newSpeller(known, query, query.words).allMended(), maxAlternatives + maxWords},
	} {
		if got := strings.Count(test.match.expression, `"`) / 2; got != test.want {
			t.Errorf("%s: got %d words, want %d", name, got, test.want)
		}
	}
}
