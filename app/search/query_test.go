package search

import "testing"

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
