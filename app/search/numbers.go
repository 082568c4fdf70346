package search

import (
	"slices"
	"strconv"
	"strings"
)

// readNumber reads the number with which some folded words start. It returns the number's standard form, and how many words
// it has, which is 0 if there is no number. "twenty one days" gives "21" and 2. An ordinal ends in "th" in any language, so
// "premier" and "1st" both give "1th".
func readNumber(all []string) (standard string, length int) {
	if isDigit(all[0][0]) {
		return readDigits(all)
	}
	return spelledNumber{}.read(all)
}

// readDigits is readNumber for "03", "4th", "20 000" and "20 thousand".
func readDigits(all []string) (standard string, length int) {
	ending := strings.TrimLeft(all[0], "0123456789")
	digits := strings.TrimSuffix(all[0], ending)
	value, err := strconv.Atoi(digits)
	switch {
	case err != nil, ending != "" && !slices.Contains(ordinalEndings, ending):
		return "", 0
	case ending != "":
		return strconv.Itoa(value) + "th", 1
	case digits[0] == '0' || len(digits) > 3 || len(all) == 1:
		return strconv.Itoa(value), 1
	case numberWords[all[1]].value >= 100:
		standard, length = spelledNumber{rest: value, started: true}.read(all[1:])
		if length > 0 {
			return standard, 1 + length
		}
	}
	standard = strconv.Itoa(value)
	for length = 1; length < len(all) && len(all[length]) == 3 && isNumeral(all[length]); length++ {
		standard += all[length]
	}
	return standard, length
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func isNumeral(word string) bool { return strings.Trim(word, "0123456789") == "" }

// spelledNumber is a number under a million, as far as it has been read.
type spelledNumber struct {
	thousands, rest int
	started         bool
	afterAnd        bool // the last word was "and", so the number cannot end here
	ordinal         bool
}

// read takes as many of the words as continue the number.
func (n spelledNumber) read(all []string) (standard string, length int) {
	for i, word := range all {
		if !n.addWord(word) {
			break
		}
		if n.afterAnd {
			continue
		}
		standard, length = strconv.Itoa(1000*n.thousands+n.rest), i+1
		if n.ordinal {
			return standard + "th", length
		}
	}
	return standard, length
}

// addWord reports whether word continues the number. If it does not, n is of no more use.
func (n *spelledNumber) addWord(word string) bool {
	parts := splitGermanNumber(word)
	if parts == nil {
		return n.addPart(word)
	}
	for _, part := range parts {
		if !n.addPart(part) {
			return false
		}
	}
	return true
}

func (n *spelledNumber) addPart(part string) bool {
	if part == "and" || part == "et" || part == "und" {
		follows := n.started && !n.afterAnd
		n.afterAnd = true
		return follows
	}
	word, found := numberWords[part]
	if !found || n.ordinal || !n.addValue(word.value, strings.HasPrefix(part, "vingt")) {
		return false
	}
	n.started = true
	n.afterAnd = false
	n.ordinal = word.ordinal
	return true
}

func (n *spelledNumber) addValue(value int, isVingt bool) bool {
	last := n.rest % 100
	switch {
	case n.started && (value == 0 || n.thousands+n.rest == 0):
		return false
	case value == 1000 && n.thousands == 0 && n.rest < 1000 && !n.afterAnd:
		n.thousands = max(n.rest, 1)
		n.rest = 0
	case value == 100 && n.rest < 20 && !n.afterAnd:
		n.rest = 100 * max(n.rest, 1)
	case value >= 100:
		return false
	case isVingt && last == 4 && !n.afterAnd: // quatre-vingts
		n.rest += 80 - 4
	case last == 0, // a hundred and one
		last >= 20 && last%10 == 0 && value < 10,              // twenty-one
		last == 10 && value >= 7 && value < 10,                // dix-sept
		(last == 60 || last == 80) && value < 20,              // soixante-douze
		last < 10 && n.afterAnd && value >= 20 && value < 100: // einundzwanzig
		n.rest += value
	case n.thousands == 0 && n.rest >= 13 && n.rest <= 20 && value >= 10 && !n.afterAnd: // nineteen eighty
		n.rest = 100*n.rest + value
	default:
		return false
	}
	return true
}
