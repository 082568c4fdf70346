package booklist

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"pgregory.net/rapid"

	"shelftalker/app/book"
)

// anyISBNs leaves out the numbers that end in zeros, which are reported as rounded.
var anyISBNs = rapid.SliceOfNDistinct(rapid.Map(rapid.StringMatching(`97[89]\d{8}[1-9]`), func(twelve string) string {
	return string(book.CompleteISBN(twelve))
}), 1, 5, rapid.ID)

// inProse surrounds a line with ordinary text, so that lines without an ISBN are not reported.
func inProse(line string) string { return "Dear all,\nour picks\n" + line + "\nSee you soon." }

func TestLinks(t *testing.T) {
	for _, address := range strs(
		"https://www.amazon.co.uk/o/ASIN/0141439513", "amazon.de/gp/offer-listing/0141439513/ref=x", "https://amzn.com/0141439513",
		"https://www.amazon.fr/Pride/dp/0141439513/ref=sr_1?keywords=9780141439587&qid=1700000000", "https://shop.example/item?asin=0141439513",
		"https://www.librairie.example/fiche/orgueil_0141439513.html", "https://shop.example/book/pride-0141439513",
		"https://books.example/w/pride/0141439580?ean=9780141439518", "https://shop.example/search?q=pride%209780141439518",
		"https://mail.example/out?to=https%3A%2F%2Fshop.example%2Fdp%2F0141439513", "[Pride](https://shop.example/isbn/0141439513).",
	) {
		checkScenarios(t, []scenario{{address, inProse("Try " + address), strs(pride), nil}})
	}
	checkScenarios(t, []scenario{
		{"an unknown site", inProse("https://shop.example/x/0141439513"), nil, strs(`row 3: "0141439513": it is in a link`)},
		{"a short link", inProse("https://amzn.to/3abcDEF"), nil, strs(`row 3: "https://amzn.to/3abcDEF": the link has no ISBN`)},
		{"no shop", inProse("https://www.facebook.com/events/0141439513 https://books.example/about"), nil, nil},
	})
}

func TestWrappedAndJoinedISBNs(t *testing.T) {
	checkScenarios(t, []scenario{
		{"a quoted mail", inProse("> read 978 0 14\n> 143951 8 and 0-14-\n>\n> 143958-0 soon"), strs(pride, emma), nil},
		{"a labelled ISBN-10", inProse("read ISBN 0141\n439513 soon"), strs(pride), nil},
		{"a mail's soft line end", inProse("read 978014143951=\n8 soon"), strs(pride), nil},
		{"an item's number completes nothing", inProse("7. 978014143951\n8. 9780141439587"), strs(emma), strs(`row 3: "978014143951"`)},
		{"with prices' barcodes", inProse("978014143951851299978014143958790000"), strs(pride, emma), nil},
		{"hyphenated", inProse("978-0-14-143951-8978-0-14-143958-7"), strs(pride, emma), nil},
		{"ISBN-10s", inProse("01414395130141439580"), strs(pride, emma), nil},
		{"one cut short", inProse("9780141439519780141439587"), strs(emma), strs(`row 3: "978014143951": it has 12 digits`)},
		{"a parcel's number", inProse("Tracking 9400111899223197428490"), nil, nil},
	})
}

func TestAnyISBNsAreFoundWhenJoinedOrWrapped(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		isbns := anyISBNs.Draw(rt, "isbns")
		if got := isbnsOf(read(t, inProse(strings.Join(isbns, "")))); !slices.Equal(got, isbns) {
			rt.Fatalf("run together: got %v", got)
		}
		cut := rapid.IntRange(1, 12).Draw(rt, "cut")
		if content := inProse("Read " + isbns[0][:cut] + "-\n" + isbns[0][cut:] + ", please"); !slices.Equal(isbnsOf(read(t, content)), isbns[:1]) {
			rt.Fatalf("%q gives %+v", content, read(t, content))
		}
	})
}

func TestScansInAnotherKeyboardLayout(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		isbns := anyISBNs.Draw(rt, "isbns")
		layout := rapid.SampledFrom([]struct {
			row  string
			page *charmap.Charmap
		}{
			{`à&é"'(-è_ç`, charmap.Windows1252}, {`À&É"'(§È!Ç`, charmap.Macintosh}, {`é+ěščřžýáí`, charmap.Windows1250}, {`)!@#$%^&*(`, charmap.Windows1252},
		}).Draw(rt, "layout")
		form := rapid.SampledFrom([][3]string{{"", "", "\n"}, {"", "", " "}, {"", "", ""}, {"ISBN;Qty\n", "", ";1\r\n"}, {"", `"`, "\r\n"}, {"Qty,EAN\n1,", `"`, "\n1,"}}).Draw(rt, "form")
		content, quote := form[0], form[1]
		for _, isbn := range isbns {
			typed := strings.Map(func(digit rune) rune { return []rune(layout.row)[digit-'0'] }, isbn)
			content += quote + strings.ReplaceAll(typed, `"`, `"`+quote) + quote + form[2]
		}
		saved, err := layout.page.NewEncoder().String(content)
		must(t, err)
		for _, file := range strs(content, saved) {
			if got := isbnsOf(read(t, file)); !slices.Equal(got, isbns) {
				rt.Fatalf("%q gives %v", file, got)
			}
		}
	})
}
