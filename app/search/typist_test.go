package search_test

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"shelftalker/app/words"
	"shelftalker/tests/rig"
)

// listed is a book as a till lists it.
type listed struct{ isbn, title, author string }

// typed is the title as people type it: without its series, and without capitals.
func (b listed) typed() string {
	title, _, _ := strings.Cut(b.title, " (")
	return strings.ToLower(strings.TrimSpace(title))
}

// A way of asking returns a query for a book, or "" if its title does not lend itself to that.
type asking func(listed) string

// typist makes the mistakes that people make, at random.
type typist struct {
	*rand.Rand
	used     []string // the words of all titles, as often as they are used
	distinct []string // each of those once
}

func newTypist(books []listed, seed uint64) typist {
	p := typist{Rand: rand.New(rand.NewPCG(seed, 1))}
	for _, b := range books {
		p.used = append(p.used, slices.DeleteFunc(strings.Fields(b.typed()), func(word string) bool { return !isWord(word, 3) })...)
	}
	p.distinct = slices.Compact(slices.Sorted(slices.Values(p.used)))
	return p
}

func isWord(text string, letters int) bool {
	return len([]rune(text)) >= letters && !strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) })
}

func (p typist) oneOf(all []string) string { return all[p.IntN(len(all))] }

func (p typist) usedWord() string { return p.oneOf(p.used) }

func (p typist) anyWord() string { return p.oneOf(p.distinct) }

func (p typist) copyWord() string {
	return p.oneOf([]string{"paperback", "hardback", "book", "novel", "signed", "used"})
}

func (p typist) nonsenseWord() string { return p.letters(6 + p.IntN(5)) }

func (p typist) letters(count int) string {
	word := make([]byte, count)
	for i := range word {
		word[i] = byte('a' + p.IntN(26))
	}
	return string(word)
}

func (p typist) withSlip(b listed) string { return rig.Slip(p.Rand, b.typed()) }

func (p typist) withAuthor(b listed) string { return b.typed() + " by " + b.author }

func (p typist) surnameAndWord(b listed) string {
	all := strings.Fields(words.Fold(b.typed()))
	if long := slices.DeleteFunc(slices.Clone(all), func(word string) bool { return len(word) < 4 }); len(long) > 0 {
		all = long
	}
	return b.author[strings.LastIndex(b.author, " ")+1:] + " " + p.oneOf(all)
}

// adding puts a word after the title or, half the time, anywhere in it.
func (p typist) adding(word func() string) asking {
	return func(b listed) string {
		all := strings.Fields(b.typed())
		at := []int{len(all), p.IntN(len(all) + 1)}[p.IntN(2)]
		return strings.Join(slices.Insert(all, at, word()), " ")
	}
}

// changing replaces one word of the title, among those for which change returns another.
func (p typist) changing(change func(word string) string) asking {
	return func(b listed) string {
		all := strings.Fields(b.typed())
		for _, at := range p.Perm(len(all)) {
			if other := change(all[at]); other != "" && other != all[at] {
				all[at] = other
				return strings.Join(all, " ")
			}
		}
		return ""
	}
}

// misremembering replaces a word of at least so many letters, in a title of three words or more.
func (p typist) misremembering(letters int, other func() string) asking {
	change := p.changing(func(word string) string {
		if !isWord(word, letters) {
			return ""
		}
		return other()
	})
	return func(b listed) string {
		if len(strings.Fields(b.typed())) < 3 {
			return ""
		}
		return change(b)
	}
}

func (p typist) twoSlips(word string) string {
	if !isWord(word, 7) {
		return ""
	}
	return rig.Slip(p.Rand, rig.Slip(p.Rand, word))
}

func plural(word string) string {
	switch {
	case !isWord(word, 4), strings.HasSuffix(word, "s"):
		return ""
	case strings.HasSuffix(word, "y") && !strings.ContainsAny(word[len(word)-2:], "aeou"):
		return strings.TrimSuffix(word, "y") + "ies"
	case strings.HasSuffix(word, "x"), strings.HasSuffix(word, "ch"), strings.HasSuffix(word, "sh"):
		return word + "es"
	}
	return word + "s"
}

func singular(word string) string {
	switch {
	case !isWord(word, 4), strings.HasSuffix(word, "ss"):
		return ""
	case strings.HasSuffix(word, "ies"):
		return strings.TrimSuffix(word, "ies") + "y"
	}
	return strings.TrimSuffix(word, "s")
}

// counting is the words for 1, 2, 3 and so on.
type counting []string

var (
	english = counting(strings.Fields("one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen twenty"))
	french  = counting(strings.Fields("un deux trois quatre cinq six sept huit neuf dix onze douze treize quatorze quinze seize dix-sept dix-huit dix-neuf vingt"))
	german  = counting(strings.Fields("eins zwei drei vier fünf sechs sieben acht neun zehn elf zwölf dreizehn vierzehn fünfzehn sechzehn siebzehn achtzehn neunzehn zwanzig"))
)

func (c counting) numeralFor(word string) string {
	if !slices.Contains(c, word) {
		return ""
	}
	return strconv.Itoa(slices.Index(c, word) + 1)
}

func (c counting) wordFor(numeral string) string {
	number, _ := strconv.Atoi(numeral)
	if number < 1 || number > len(c) {
		return ""
	}
	return c[number-1]
}
