package parse

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"shelftalker/app/book"
)

func TestACodeThatIsNoMarkedISBN(t *testing.T) {
	for _, code := range []string{"", "9780393356183S", "97803933561821", "9780393356182-2", "9780393356182-", "0141439580S", "U9780393356182"} {
		if isbn, mark := MarkedISBN(code); isbn != "" || mark != "" {
			t.Errorf("%q gave %q and %q", code, isbn, mark)
		}
	}
}

func TestAMarkIsCutFromItsISBN(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		isbn := book.CompleteISBN(rapid.StringMatching(`97[89][0-9]{9}`).Draw(t, "digits"))
		mark := rapid.StringMatching(`([A-Za-zé][A-Z0-9-]{0,9})?`).Draw(t, "mark")
		code := string(isbn)
		if mark != "" {
			code += rapid.SampledFrom([]string{"", "-", "_", " ", " - "}).Draw(t, "separator") + mark
		}
		if gotISBN, gotMark := MarkedISBN(code); gotISBN != isbn || gotMark != mark {
			t.Errorf("%q gave %q and %q", code, gotISBN, gotMark)
		}
	})
}

func FuzzMarkedISBN(f *testing.F) {
	f.Add("9780393356182-USED")
	f.Fuzz(func(t *testing.T, code string) {
		isbn, mark := MarkedISBN(code)
		if !strings.HasPrefix(code, string(isbn)) || !strings.HasSuffix(code, mark) || isbn == "" && mark != "" {
			t.Errorf("%q gave %q and %q", code, isbn, mark)
		}
	})
}
