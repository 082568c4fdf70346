package lang

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"shelftalker/app/book"
)

func TestPricesDatesAndPlurals(t *testing.T) {
	at := time.Date(2026, time.August, 1, 14, 5, 0, 0, time.UTC)
	for tag, want := range map[string]string{
		"en":    "€1,234.50|¥900|1 August 2026|1 Aug 2026, 14:05|0 books",
		"en-US": "€1,234.50|¥900|August 1, 2026|Aug 1, 2026, 2:05 pm|0 books",
		"fr":    "1\u202f234,50\u00a0€|900\u00a0¥|1er août 2026|1er août 2026 à 14:05|0 livre",
		"de":    "1.234,50\u00a0€|900\u00a0¥|1. August 2026|1. Aug. 2026, 14:05 Uhr|0 Bücher",
	} {
		l, err := New(tag, time.UTC)
		if err != nil {
			t.Fatal(err)
		}
		got := strings.Join([]string{
			l.Price(book.Money{Minor: 123450, Currency: "EUR"}), l.Price(book.Money{Minor: 900, Currency: "JPY"}),
			l.Date(at), l.DateTime(at), l.T("post.books", "Count", 0),
		}, "|")
		if got != want {
			t.Errorf("%s: got %q, want %q", tag, got, want)
		}
	}
}

func TestNumbers(t *testing.T) {
	for tag, want := range map[string]string{
		"en": "999|-1234567.89|12.5%|1000000 books|12.50",
		"fr": "999|-1\u202f234\u202f567,89|12,5\u00a0%|1\u202f000\u202f000 livres|12,50",
		"de": "999|-1.234.567,89|12,5\u00a0%|1.000.000 Bücher|12,50",
	} {
		l, _ := New(tag, time.UTC)
		got := strings.Join([]string{
			l.Number(999, 0), l.Number(-1234567.891, 2), l.Percent(0.125, 1), l.T("post.books", "Count", 1_000_000), l.Amount(book.Money{Minor: 1250, Currency: "EUR"}),
		}, "|")
		if got != want {
			t.Errorf("%s: got %q, want %q", tag, got, want)
		}
	}
}

func TestAMessageIsAnEnglishErrorUntilItIsShown(t *testing.T) {
	french, _ := New("fr", time.UTC)
	err := Error("offer.updated", "Title", io.EOF, "Offer", M("post.books", "Count", 2))
	for got, want := range map[string]string{
		err.Error():      "EOF is now: 2 books.",
		french.Text(err): "EOF, à l’instant\u00a0: 2 livres.",
		french.Sentence(fmt.Errorf("wrapped: %w", M("post.books", "Count", 1))): "1 livre.",
		french.Sentence(io.ErrUnexpectedEOF):                                    "Unexpected EOF.",
	} {
		if strings.ReplaceAll(got, "\u202f", "\u00a0") != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if !errors.Is(err, io.EOF) {
		t.Error("a Message does not wrap the error in its blank")
	}
}
