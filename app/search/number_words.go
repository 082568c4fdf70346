package search

import "strings"

// numberWord is one word of a number, such as "twenty" or "third".
type numberWord struct {
	value   int
	ordinal bool
}

// numberWords has the English, French and German ones, folded.
var numberWords = listNumberWords()

func listNumberWords() map[string]numberWord {
	all := map[string]numberWord{}
	add := func(value int, cardinals, ordinals, germanOrdinal string) {
		for word := range strings.FieldsSeq(cardinals) {
			all[word] = numberWord{value: value}
		}
		for word := range strings.FieldsSeq(ordinals) {
			all[word] = numberWord{value: value, ordinal: true}
		}
		for _, ending := range []string{"e", "em", "en", "er", "es"} {
			all[germanOrdinal+ending] = numberWord{value: value, ordinal: true}
		}
	}
	add(0, "zero null", "zeroth", "nullt")
	add(1, "one un une eins ein eine", "first premier premiere unieme", "erst")
	add(2, "two deux zwei", "second seconde deuxieme", "zweit")
	add(3, "three trois drei", "third troisieme", "dritt")
	add(4, "four quatre vier", "fourth quatrieme", "viert")
	add(5, "five cinq funf fuenf", "fifth cinquieme", "funft")
	add(6, "six sechs", "sixth sixieme", "sechst")
	add(7, "seven sept sieben", "seventh septieme", "siebt")
	add(8, "eight huit acht", "eighth huitieme", "acht")
	add(9, "nine neuf neun", "ninth neuvieme", "neunt")
	add(10, "ten dix zehn", "tenth dixieme", "zehnt")
	add(11, "eleven onze elf", "eleventh onzieme", "elft")
	add(12, "twelve douze zwolf zwoelf", "twelfth douzieme", "zwolft")
	add(13, "thirteen treize dreizehn", "thirteenth treizieme", "dreizehnt")
	add(14, "fourteen quatorze vierzehn", "fourteenth quatorzieme", "vierzehnt")
	add(15, "fifteen quinze funfzehn fuenfzehn", "fifteenth quinzieme", "funfzehnt")
	add(16, "sixteen seize sechzehn", "sixteenth seizieme", "sechzehnt")
	add(17, "seventeen siebzehn", "seventeenth", "siebzehnt")
	add(18, "eighteen achtzehn", "eighteenth", "achtzehnt")
	add(19, "nineteen neunzehn", "nineteenth", "neunzehnt")
	add(20, "twenty vingt vingts zwanzig", "twentieth vingtieme", "zwanzigst")
	add(30, "thirty trente dreissig", "thirtieth trentieme", "dreissigst")
	add(40, "forty quarante vierzig", "fortieth quarantieme", "vierzigst")
	add(50, "fifty cinquante funfzig fuenfzig", "fiftieth cinquantieme", "funfzigst")
	add(60, "sixty soixante sechzig", "sixtieth soixantieme", "sechzigst")
	add(70, "seventy septante siebzig", "seventieth", "siebzigst")
	add(80, "eighty huitante achtzig", "eightieth", "achtzigst")
	add(90, "ninety nonante neunzig", "ninetieth", "neunzigst")
	add(100, "hundred cent cents hundert", "hundredth centieme", "hundertst")
	add(1000, "thousand mille tausend", "thousandth millieme", "tausendst")
	return all
}

// ordinalEndings follow the digits of an ordinal, as in 4th, 1er and 3te.
var ordinalEndings = strings.Fields("st nd rd th e er re ere eme ieme te ter tes ten")

// splitGermanNumber takes apart a number that is written as one word: "einundzwanzig" is ein, und, zwanzig. It returns
// nil for any other word.
func splitGermanNumber(word string) (parts []string) {
	if !strings.Contains(word, "und") && !strings.Contains(word, "tausend") { // "hundert" has an "und" too
		return nil
	}
	const longestPart = len("dreissigster")
	for word != "" {
		end := min(len(word), longestPart)
		for end > 0 && !isNumberWord(word[:end]) && word[:end] != "und" {
			end--
		}
		if end == 0 {
			return nil
		}
		parts = append(parts, word[:end])
		word = word[end:]
	}
	return parts
}

func isNumberWord(word string) bool {
	_, found := numberWords[word]
	return found
}

// romanValue reads a Roman numeral up to xxxix. Larger ones are too often words, such as "mix" and "di". It returns 0 for
// anything else.
func romanValue(word string) int {
	rest := strings.TrimLeft(word, "x")
	tens := len(word) - len(rest)
	for units, written := range [...]string{"", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"} {
		if rest == written && tens <= 3 {
			return 10*tens + units
		}
	}
	return 0
}
