package search

import "unicode/utf8"

// longWord is how many letters a word must have to be recognised after two slips.
const longWord = 7

// oneSlipApart reports whether one character added, dropped, replaced or swapped with the next turns a into b.
func oneSlipApart(a, b string) bool { return a != b && withinSlips(a, b, 1) }

// bearsTwoSlips reports whether two words are so long, on average, that chance would not leave them two slips apart.
func bearsTwoSlips(a, b string) bool { return letters(a)+letters(b) >= 2*longWord }

// withinSlips reports whether that many slips, or fewer, turn a into b. Each slip more costs four times as much.
func withinSlips(a, b string, slips int) bool {
	if slips == 0 {
		return a == b
	}
	for a != "" && b != "" {
		first, restA := cutLetter(a)
		second, restB := cutLetter(b)
		if first == second {
			a, b = restA, restB
			continue
		}
		nextA, afterA := cutLetter(restA)
		nextB, afterB := cutLetter(restB)
		return withinSlips(restA, restB, slips-1) ||
			withinSlips(restA, b, slips-1) ||
			withinSlips(a, restB, slips-1) ||
			nextA == second && nextB == first && withinSlips(afterA, afterB, slips-1)
	}
	return letters(a)+letters(b) <= slips
}

func cutLetter(word string) (first, rest string) {
	_, size := utf8.DecodeRuneInString(word)
	return word[:size], word[size:]
}

func letters(word string) int { return utf8.RuneCountInString(word) }
