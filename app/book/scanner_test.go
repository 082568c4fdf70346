package book

import (
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"pgregory.net/rapid"
)

func TestScansInAnotherLayout(t *testing.T) {
	for _, written := range []string{
		`çè_é_'&èéàçà"`, `ÇÈ_É_'&ÈÉÀÇÀ"`, `çè!é!'&èéàçà"`, ` çè_é_’&èéàçà” `, norm.NFD.String(`çè_é_'&èéàçà"`), `é_'&èéàçàx`,
		"íýáěáč+ýěéíéš", "ÍÝÁĽÁČ+ÝĽÉÍÉŠ", "(&*@*$!&@)()#",
	} {
		if got, err := ParseISBN(written); got != "9782841720903" {
			t.Errorf("ParseISBN(%q) = %q, %v", written, got, err)
		}
	}
	if _, err := ParseISBN(`çè_é_'&èéàçà`); err == nil || !strings.Contains(err.Error(), "12 digits") {
		t.Errorf("a scan cut short: %v", err)
	}
	if got := DecodeScans(`Voir "çè_é_'&èéàçà"", déjà lu`); got != `Voir "9782841720903", déjà lu` {
		t.Errorf("in quotes: %q", got)
	}
}

func TestWordsAreNotScans(t *testing.T) {
	for _, text := range []string{
		"çà et là", "Ça", "L'été (à-peu-près)", `"Déçà-delà" & l'élève`, "Příšerně žluťoučký", "šířící", "----------", "__________", "éééééééééé",
		"(&*)", "Cafe\u0301",
	} {
		if got := DecodeScans(text); got != text {
			t.Errorf("%q became %q", text, got)
		}
	}
}

func TestEveryISBNIsReadInEveryLayout(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		isbn, row := CompleteISBN(rapid.StringMatching(`97[89]\d{9}`).Draw(rt, "twelve")), rapid.SampledFrom(numberRows).Draw(rt, "row")
		typed := strings.Map(func(digit rune) rune { return row[digit-'0'] }, string(isbn))
		for _, written := range []string{typed, strings.ToUpper(typed)} {
			if got, err := ParseISBN(written); got != isbn {
				rt.Fatalf("ParseISBN(%q) = %q, %v", written, got, err)
			}
		}
	})
}

func FuzzDecodeScans(f *testing.F) {
	f.Add(`Voir (çè_é_'&èéàçà") et ÍÝÁĚÁČ+ÝĚÉÍÉŠ`)
	f.Add(`é_'&èéàçàx`)
	f.Fuzz(func(t *testing.T, text string) {
		digits := func(s string) (n int) {
			for _, r := range s {
				if r >= '0' && r <= '9' {
					n++
				}
			}
			return n
		}
		decoded := DecodeScans(text)
		if utf8.ValidString(text) && !utf8.ValidString(decoded) || decoded != text && digits(decoded) < digits(text)+minScan {
			t.Errorf("%q became %q", text, decoded)
		}
	})
}
