package orders

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"shelftalker/app/book"
	"shelftalker/internal/contact"
)

func describe(books []WantedBook, err error) string {
	if err != nil {
		return err.Error()
	}
	var all []string
	for _, b := range books {
		all = append(all, fmt.Sprint(b.Quantity, " ", b.ISBN, b.Description))
	}
	return strings.Join(all, "|")
}

func TestParseBooks(t *testing.T) {
	const pride = "9780141439518"
	for text, want := range map[string]string{
		"978-0-14-143951-8\r\n\r\nISBN 0141439513\n": "2 " + pride,
		"3 x " + pride:            "3 " + pride,
		"3x" + pride + "\n2×Emma": "3 " + pride + "|2 Emma",
		pride + "\tx 2\nEmma X3":  "2 " + pride + "|3 Emma",
		pride + "51299":           "1 " + pride,
		pride + " 2 copies\n2 " + pride + "\n3 copies of " + pride: "7 " + pride,
		pride + " (2 copies)":                          "2 " + pride,
		"080442957X x2":                                "2 9780804429573",
		"çè_à&'&'\"ç(&_":                               "1 " + pride,
		"1984\n2666\nMalcolm X":                        "1 1984|1 2666|1 Malcolm X",
		"39 Steps\n2 Xylophones":                       "1 39 Steps|1 2 Xylophones",
		"4x4 Adventures":                               "1 4x4 Adventures",
		"4 x 4 Driving Handbook\n9 × 12 Sketchbook x2": "1 4 x 4 Driving Handbook|2 9 × 12 Sketchbook",
		"Malcolm X 1965\nMac OS X 10\nplanet x 2020":   "1 Malcolm X 1965|1 Mac OS X 10|1 planet x 2020",
		"2 x 1984\n2 x 0-14-143951-3":                  "2 1984|2 " + pride,
		pride + " Pride and Prejudice":                 "1 " + pride + pride + " Pride and Prejudice",
		"2 x Emma (ISBN 0-14-143951-3)":                "2 " + pride + "Emma (ISBN 0-14-143951-3)",
		"Emma, ring 0141439513":                        "1 Emma, ring 0141439513",
		pride + " or 9780804429573":                    "1 " + pride + " or 9780804429573",
		" \n":                                          "Give an ISBN, or describe the book in words.",
		"Emma\n---":                                    "Line 2: Give an ISBN, or describe the book in words.",
		"0 x Emma":                                     "Line 1: Give a number of copies from 1 to 99.",
		"60 x Emma\n60 x Emma":                         "Line 2: Give a number of copies from 1 to 99.",
		"978014143951":                                 "Line 1: That is not an ISBN: it has 12 digits, and an ISBN has 10 or 13.",
		strings.Repeat("é", 501):                       "Line 1: Describe the book in up to 500 characters.",
	} {
		if got := describe(ParseBooks(text)); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func items() *rapid.Generator[[]Item] {
	return rapid.SliceOfNDistinct(rapid.Custom(func(t *rapid.T) Item {
		return Item{book.CompleteISBN(rapid.StringMatching(`97[89]\d{9}`).Draw(t, "twelve")), rapid.IntRange(1, MaxQuantity).Draw(t, "quantity")}
	}), 1, MaxBooks, func(item Item) book.ISBN { return item.ISBN })
}

func TestAListOfBooksIsReadHoweverItsQuantitiesAreWritten(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var text string
		var want []WantedBook
		for _, item := range items().Draw(t, "items") {
			format := rapid.SampledFrom([]string{"%d x %s\n", "%dx%s\r\n", " %d × %s \n\n", "%[2]s x%[1]d\n", "%[2]s\t*\t%[1]d\n"}).Draw(t, "format")
			text, want = text+fmt.Sprintf(format, item.Quantity, item.ISBN), append(want, WantedBook{ISBN: item.ISBN, Quantity: item.Quantity})
		}
		if got, err := ParseBooks(text); !reflect.DeepEqual(got, want) {
			t.Fatalf("%q: got %v, %v", text, got, err)
		}
	})
}

func TestABasketSurvivesItsCookie(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		basket := Basket{Token: "TOKEN", Items: items().Draw(t, "items")}
		if got := ParseBasket(basket.String() + ".damaged-1"); !reflect.DeepEqual(got, basket) {
			t.Fatalf("got %v, want %v", got, basket)
		}
	})
}

func TestAReferenceIsFoundHoweverItIsWritten(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		number := rapid.Int64Range(1, 99_999_999).Draw(t, "number")
		text := fmt.Sprintf(rapid.SampledFrom([]string{"R-%d", "r%d", "R %d", "#%d", "No. %d", "Nr %d", "nº%d", "%d"}).Draw(t, "format"), number)
		if got := ParseSearch(text); got.Number != number {
			t.Fatalf("%q: got %+v", text, got)
		}
	})
}

func FuzzParsers(f *testing.F) {
	f.Add("2 x 9780141439518\nEmma x3")
	f.Add("TOKEN.9780141439518-2.9780141439518--1")
	f.Add("+44 (0)20 7946-0000")
	f.Fuzz(func(t *testing.T, text string) {
		books, err := ParseBooks(text)
		basket := ParseBasket(text)
		if (err == nil) == (len(books) == 0) || max(len(books), len(basket.Items)) > MaxBooks {
			t.Errorf("%d books, %d items, and the error %v", len(books), len(basket.Items), err)
		}
		for _, item := range basket.Items {
			books = append(books, WantedBook{ISBN: item.ISBN, Quantity: item.Quantity})
		}
		for _, b := range books {
			if b.Quantity < 1 || b.Quantity > MaxQuantity || b.ISBN == "" && b.Description == "" {
				t.Errorf("got %+v", b)
			}
		}
		if email, phone := contact.Parse(text); strings.ContainsAny(email+phone, "\r\n") || ParseSearch(text).Number < 0 {
			t.Errorf("got %q, %q and %+v", email, phone, ParseSearch(text))
		}
	})
}
