package listings

import (
	"slices"
	"strconv"
	"strings"
)

var (
	// volumeLabels stand before a volume's number. "#" is read as "no".
	volumeLabels = newWordSet(`vol vols volume volumes v book books bk part parts pt no n nr number issue episode
		tome tomes t livre partie numero band bande bd buch teil folge heft tomo libro parte deel`)
	// partLabels more often number the pieces of one book than the books of a series.
	partLabels = newWordSet(`part pt partie teil parte`)

	cardinalNumbers = numberWords(
		`one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen twenty`,
		`i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx xxi xxii xxiii xxiv xxv xxvi xxvii xxviii xxix xxx`,
		`un deux trois quatre cinq six sept huit neuf dix onze douze`,
		`eins zwei drei vier funf sechs sieben acht neun zehn elf zwolf`)
	ordinalNumbers = numberWords(
		`first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth`,
		`premier deuxieme troisieme quatrieme cinquieme sixieme`, `premiere seconde`,
		`erster zweiter dritter vierter funfter sechster`, `erstes zweites drittes viertes funftes sechstes`, `erste zweite dritte`)
	ordinalEndings = newWordSet(`st nd rd th e er re ere eme`)
)

// numberWords maps the words of lists that count from one to their digits.
func numberWords(lists ...string) map[string]string {
	values := map[string]string{}
	for _, list := range lists {
		for i, word := range strings.Fields(list) {
			values[word] = strconv.Itoa(i + 1)
		}
	}
	return values
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func isDigits(word string) bool {
	return word != "" && isDigit(word[0]) && strings.Trim(word, "0123456789") == ""
}

func isYear(word string) bool {
	return len(word) == 4 && isDigits(word) && "1900" <= word && word < "2100"
}

// cardinalValue is "3" for "03", "iii" and "three", and "" for a word that is no number.
func cardinalValue(word string) string {
	if !isDigits(word) {
		return cardinalNumbers[word]
	}
	for len(word) > 1 && word[0] == '0' {
		word = word[1:]
	}
	return word
}

// ordinalValue is "3" for "3rd" and "third".
func ordinalValue(word string) string {
	if !isDigit(word[0]) {
		return ordinalNumbers[word]
	}
	ending := strings.TrimLeft(word, "0123456789")
	if ordinalEndings[ending] {
		return strings.TrimSuffix(word, ending)
	}
	return ""
}

// numberLength counts the words at the start that make up a number, such as "1", "1 3" for 1-3, and "2 of 2".
func numberLength(all []string) int {
	length := 0
	for i, word := range all {
		joins := i > 0 && i == length && (numberLinks[word] || volumeLabels[word])
		switch {
		case cardinalValue(word) != "":
			length = i + 1
		case !joins:
			return length
		}
	}
	return length
}

var numberLinks = newWordSet(`of to through sur de a von bis`)

func isNumber(all []string) bool { return len(all) > 0 && numberLength(all) == len(all) }

// numbersIn lists the numbers among the words: "1 3" for "I to III", and "1 of 3" for "1 sur 3".
func numbersIn(all []string) string {
	var numbers []string
	for _, word := range all {
		value := cardinalValue(word)
		switch {
		case value != "":
			numbers = append(numbers, value)
		case len(numbers) > 0 && (word == "of" || word == "sur" || word == "von"):
			numbers = append(numbers, "of")
		}
	}
	return strings.Join(numbers, " ")
}

// numbered is some words, cut at a number and its label.
type numbered struct {
	before        []string
	label, number string
	after         []string
}

// findNumber finds the first number that has a label: "Vol. 2", "Book B", "Tome premier" or "Zweiter Band".
func findNumber(all []string) (found numbered, ok bool) {
	for i, label := range all {
		if !volumeLabels[label] {
			continue
		}
		rest := all[i+1:]
		length := numberLength(rest)
		isShort := len(label) == 1 || label == "no" // these are also words: "Can't I", "No One"
		switch {
		case length > 0 && (!isShort || isDigits(rest[0])):
			return numbered{all[:i], label, numbersIn(rest[:length]), rest[length:]}, true
		case isShort:
		case len(rest) == 1 && ordinalValue(rest[0]) != "":
			return numbered{all[:i], label, ordinalValue(rest[0]), nil}, true
		case len(rest) == 0 && i == 1 && isDigits(all[0]) && partLabels[label]: // "2. Teil"
			return numbered{nil, label, cardinalValue(all[0]), nil}, true
		case len(rest) == 1 && len(rest[0]) == 1:
			return numbered{all[:i], label, rest[0], nil}, true
		case i > 0 && ordinalValue(all[i-1]) != "":
			before := slices.DeleteFunc(slices.Clone(all[:i-1]), titleArticles.has)
			return numbered{before, label, ordinalValue(all[i-1]), rest}, true
		}
	}
	return numbered{}, false
}

// findSeriesNumber is findNumber for what stands in brackets, where the number may have no label: "(Discworld 12)".
func findSeriesNumber(text string) (found numbered, ok bool) {
	all := titleWords(text)
	found, ok = findNumber(all)
	if ok && found.label == "no" && len(found.before) == 0 && len(found.after) > 1 && found.seriesAfter() == nil {
		all = found.after // "No. 1 Ladies' Detective Agency, #2"
		found, ok = findNumber(all)
	}
	switch {
	case ok:
		found.number = strings.TrimSpace(found.number + " " + laterNumber(found.after))
	case isNumber(all):
		found = numbered{number: numbersIn(all)}
	default:
		found.before, found.number = cutTrailingNumber(all)
	}
	decimal := strings.Replace(found.number, " ", ".", 1)
	if strings.HasSuffix(text, decimal) { // "#2.5" is a story between two books, not a range
		found.number = decimal
	}
	return found, found.number != ""
}

func laterNumber(all []string) string {
	found, _ := findNumber(all)
	return found.number
}

// seriesAfter is the series in "Book Two of the Wheel of Time".
func (n numbered) seriesAfter() []string {
	if len(n.after) > 1 && seriesLinks[n.after[0]] {
		return n.after[1:]
	}
	return nil
}

var seriesLinks = newWordSet(`of in de du des der`)

// cutTrailingNumber cuts "naruto 3" in two. The first word always stays, so "1984" is a name.
func cutTrailingNumber(all []string) (name []string, number string) {
	for i := 1; i < len(all); i++ {
		if isNumber(all[i:]) {
			return all[:i], numbersIn(all[i:])
		}
	}
	return all, ""
}
