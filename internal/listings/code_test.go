package listings_test

import (
	"testing"

	"pgregory.net/rapid"

	"shelftalker/app/book"
	"shelftalker/internal/listings"
)

func TestACodeIsNewAndIsNoISBN(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		seed := rapid.String().Draw(t, "seed")
		first := listings.NewCode(seed, func(book.ISBN) bool { return false })
		second := listings.NewCode(seed, func(code book.ISBN) bool { return code == first })
		if first == second || first != listings.NewCode(seed, func(book.ISBN) bool { return false }) {
			t.Fatalf("%s, and then %s", first, second)
		}
		if key, err := listings.ParseKey(" " + string(second)); err != nil || key != second || !listings.IsCode(key) || key >= listings.LastCode {
			t.Fatalf("%s is read as %s: %v", second, key, err)
		}
		if _, err := book.ParseISBN(string(first)); err == nil {
			t.Fatalf("%s passes for an ISBN", first)
		}
	})
}

func TestParseKey(t *testing.T) {
	for written, want := range map[string]book.ISBN{
		"2000000000008": "2000000000008", "0-14-143951-3": "9780141439518", "2070360024": "9782070360024",
		"2000000000007": "", "200000000000": "", "5012345678900": "", "200000000000x": "", "": "",
	} {
		if got, err := listings.ParseKey(written); got != want || (err != nil) != (want == "") {
			t.Errorf("%q: %q, %v", written, got, err)
		}
	}
}
