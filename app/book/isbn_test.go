package book

import (
	"strings"
	"testing"
	"unicode/utf8"
)

func TestParseISBNAcceptsCommonSpellings(t *testing.T) {
	for written, want := range map[string]ISBN{
		"9780141439518":                 "9780141439518",
		" 978-0-14-143951-8 ":           "9780141439518",
		"978 0 14 143951 8":             "9780141439518",
		"978–0‑14−143951\u00a08":        "9780141439518",
		"ISBN-13: \u200e978-0141439518": "9780141439518",
		"isbn 0141439513":               "9780141439518",
		"９７８０１４１４３９５１８":                 "9780141439518",
		"080442957X":                    "9780804429573",
		"0-8044-2957-x":                 "9780804429573",
		"979-10-90636-07-1":             "9791090636071",
	} {
		if got, err := ParseISBN(written); got != want || err != nil {
			t.Errorf("ParseISBN(%q) = %q, %v; want %q", written, got, err, want)
		}
	}
}

func TestParseISBNSaysWhatIsWrong(t *testing.T) {
	for written, cause := range map[string]string{
		"":              "0 digits",
		"978014143951":  "12 digits",
		"9780141439519": "check digit",
		"0141439514":    "check digit",
		"4006381333931": "978 or 979",
		"X141439513":    "an X",
		"978014143951X": "an X",
		"97801414395l8": "'L'",
	} {
		if _, err := ParseISBN(written); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("ParseISBN(%q) = %v; want an error with %q", written, err, cause)
		}
	}
}

func FuzzParseISBN(f *testing.F) {
	f.Add("978-0-14-143951-8")
	f.Add("ISBN 080442957x")
	f.Fuzz(func(t *testing.T, written string) {
		isbn, err := ParseISBN(written)
		if err != nil {
			return
		}
		if again, err := ParseISBN(string(isbn)); again != isbn || err != nil || len(isbn) != 13 {
			t.Errorf("%q gave %q, which reads back as %q, %v", written, isbn, again, err)
		}
	})
}

func TestClipKeepsWholeCharactersAndWords(t *testing.T) {
	if got := Clip("It was the best of times, it was the worst", 28); got != "It was the best of times…" {
		t.Errorf("got %q", got)
	}
	if got := Clip("吾輩は猫である", 4); got != "吾輩は…" || !utf8.ValidString(got) {
		t.Errorf("got %q", got)
	}
	if got := Clip("猫である", 4); got != "猫である" {
		t.Errorf("text at the limit became %q", got)
	}
}
