package search

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"shelftalker/app/words"
	"shelftalker/tests/rig"
)

func standardText(text string) string {
	return strings.Join(standardise(strings.Fields(words.Fold(text))), " ")
}

func TestTheStandardFormOfNumbersAndAbbreviations(t *testing.T) {
	for text, want := range map[string]string{
		"Doctor No, Volume Twenty-One": "dr no vol 21",
		"tome 03, 007, 0":              "tome 3 7 0",
		"4th fourth 4e vierte":         "4th 4th 4th 4th",
		"the twenty-first two":         "the 21th 2",
		"one two three":                "1 2 3",
		"two and two":                  "2 and 2",
		"a hundred and then some":      "a 100 and then some",
		"20,000 or 20 thousand":        "20000 or 20000",
		"nineteen eighty-four":         "1984",
		"les mille et une nuits":       "les 1001 nuits",
		"quatre-vingt-dix-sept":        "97",
		"soixante et onze":             "71",
		"Hundert Hunde und Wunder":     "100 hunde und wunder",
		"Une vie, tome un":             "une vie tome 1",
		"What I Loved, Part I of XIV":  "what i loved part 1 of 14",
		"X mix xxxx 3d":                "x mix xxxx 3d",
		"99999999999999999999":         "99999999999999999999",
	} {
		rig.Equal(t, text, standardText(text), want)
	}
}

// language writes numbers under 100, and joins them with hundreds and thousands.
type language struct {
	small, tens       []string
	hundred, thousand string
	space             string
	join              func(tens, units string) string
}

func (l language) spell(n int) string {
	larger := func(unit int, name string) string {
		if n%unit == 0 {
			return l.spell(n/unit) + l.space + name
		}
		return l.spell(n/unit) + l.space + name + l.space + l.spell(n%unit)
	}
	switch {
	case n >= 1000:
		return larger(1000, l.thousand)
	case n >= 100:
		return larger(100, l.hundred)
	case n < 20:
		return l.small[n-1]
	case l.tens[n/10-2] == "-": // French counts on from sixty and eighty
		return l.join(l.tens[n/10-3], l.small[n%20-1])
	case n%10 == 0:
		return l.tens[n/10-2]
	}
	return l.join(l.tens[n/10-2], l.small[n%10-1])
}

func TestEverySpelledNumberIsReadBack(t *testing.T) {
	hyphenate := func(tens, units string) string { return tens + "-" + units }
	languages := []language{{
		strings.Fields("one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen"),
		strings.Fields("twenty thirty forty fifty sixty seventy eighty ninety"), "hundred", "thousand", " ", hyphenate,
	}, {
		strings.Fields("un deux trois quatre cinq six sept huit neuf dix onze douze treize quatorze quinze seize dix-sept dix-huit dix-neuf"),
		strings.Fields("vingt trente quarante cinquante soixante - quatre-vingt -"), "cent", "mille", " ", hyphenate,
	}, {
		strings.Fields("ein zwei drei vier fünf sechs sieben acht neun zehn elf zwölf dreizehn vierzehn fünfzehn sechzehn siebzehn achtzehn neunzehn"),
		strings.Fields("zwanzig dreißig vierzig fünfzig sechzig siebzig achtzig neunzig"), "hundert", "tausend", "",
		func(tens, units string) string { return units + "und" + tens },
	}}
	rapid.Check(t, func(rt *rapid.T) {
		n := rapid.IntRange(1, 999_999).Draw(rt, "number")
		for _, l := range languages {
			got := standardText("the " + l.spell(n) + " days")
			if got != "the "+strconv.Itoa(n)+" days" {
				rt.Fatalf("%s: got %s", l.spell(n), got)
			}
		}
	})
}

// FuzzStandardise checks that the index holds every word of a text's standard form, and that each is safe to quote.
func FuzzStandardise(f *testing.F) {
	for _, seed := range []string{"twenty and", "und und", "1 000 000th", "einhundertund", "0 hundred", "part i: 猫 (x)", "hundred hundred thousand thousand"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		stored := searchableTitle(text)
		for _, word := range standardise(strings.Fields(words.Fold(text))) {
			if strings.Contains(word, `"`) || !slices.Contains(strings.Fields(stored), word) {
				t.Errorf("%q is not in %q", word, stored)
			}
		}
		rig.Equal(t, "the whole title", parseTitle(stored).whole, words.Fold(text))
	})
}
