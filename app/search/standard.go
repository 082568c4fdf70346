package search

import (
	"slices"
	"strconv"
	"strings"
)

// abbreviations gives the standard form of the words that titles often shorten.
var abbreviations = map[string]string{
	"doctor": "dr", "docteur": "dr", "doktor": "dr",
	"professor": "prof", "professeur": "prof",
	"mister": "mr", "missus": "mrs", "madame": "mme", "mademoiselle": "mlle", "junior": "jr",
	"saint": "st", "sankt": "st", "sainte": "ste", "mount": "mt",
	"volume": "vol", "volumes": "vols", "versus": "vs",
}

// partNames are followed by a number.
var partNames = strings.Fields("vol volume part book tome livre partie band teil buch")

// standardise writes folded words in the form in which equivalent ones are equal: numbers in digits, and abbreviations short.
// "doctor no volume twenty one" becomes "dr no vol 21". The index holds both forms, and a query is tried in both.
func standardise(all []string) []string {
	standard := make([]string, 0, len(all))
	for at := 0; at < len(all); {
		word, length := readNumber(all[at:])
		if length <= 1 {
			word, length = standardAt(all, at), 1
		}
		standard = append(standard, word)
		at += length
	}
	return standard
}

// standardAt is standardWord, but for a word whose place shows that it is no number, as in "Une vie" and "What I Loved".
func standardAt(all []string, at int) string {
	word := all[at]
	switch word {
	case "un", "une", "ein", "eine", "v", "x":
		if at == 0 {
			return word
		}
	case "i":
		if at == 0 || at < len(all)-1 && !slices.Contains(partNames, all[at-1]) {
			return word
		}
	}
	return standardWord(word)
}

// standardWord is the standard form of one word, whatever stands beside it.
func standardWord(word string) string {
	if short := abbreviations[word]; short != "" {
		return short
	}
	if value := romanValue(word); value > 0 {
		return strconv.Itoa(value)
	}
	number, length := readNumber([]string{word})
	if length == 0 {
		return word
	}
	return number
}

// joinInitials writes each run of single letters as one word, as words.Spellings does for the index: "j k rowling" becomes
// "jk rowling".
func joinInitials(all []string) (joined []string) {
	afterLetter := false
	for _, word := range all {
		isLetter := isInitial(word) && !isNumeral(word)
		if isLetter && afterLetter {
			joined[len(joined)-1] += word
		} else {
			joined = append(joined, word)
		}
		afterLetter = isLetter
	}
	return joined
}
