package book_test

import (
	"strings"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/lang"
)

func TestISBNErrorsMatchTheEnglishMessagesAndAreTranslated(t *testing.T) {
	for _, code := range lang.Languages() {
		locale, err := lang.New(code, time.UTC)
		if err != nil {
			t.Fatal(err)
		}
		for _, written := range []string{
			"", "7", "978014143951", strings.Repeat("1", 1200), "9780141439519", "4006381333931", "X141439513", "978l", "978'", "978\x01",
		} {
			_, err := book.ParseISBN(written)
			if text := locale.Text(err); (text == err.Error()) != (code == "en") || strings.Contains(text, "<no value>") {
				t.Errorf("%.20q: the error is %q, and in %s %q", written, err, code, text)
			}
		}
	}
}
