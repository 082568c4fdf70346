package booklist

import (
	"slices"
	"strings"
	"testing"

	"shelftalker/app/book"
	"shelftalker/internal/tabular"
)

func TestTables(t *testing.T) {
	both := strs(pride, emma)
	checkScenarios(t, []scenario{
		{"commas", "Title,ISBN\n\"Pride, and Prejudice\",9780141439518\nEmma,0141439580", both, nil},
		{"semicolons", "Titre;Prix;EAN13\r\nOrgueil;7,99;9780141439518\r\nEmma;8,50;9780141439587\r\n", both, nil},
		{"tabs", "Item\tBar code\rPride\t9780141439518\rEmma\t0141439580\r", both, nil},
		{"a Markdown table", "| Title | ISBN-13 |\n|---|---|\n| Pride | 9780141439518 |\n| Emma | 9780141439587 |", both, nil},
		{"a declared separator", "sep=;\nTitle;ISBN\nPride;9780141439518", strs(pride), nil},
		{"title rows and empty rows", "ISBN list,\nWinter,\n\nQty,ISBN\n1,9780141439518\n,\n\n2,97801\nQty,ISBN\n1,0141439580", both,
			strs(`row 8: "97801": it has 5 digits`)},
		{"a book above the header", "Not 9780141439587\nTitle,ISBN\nPride,9780141439518", strs(pride), strs(`row 1: "9780141439587": it is above`)},
		{"rows are counted, not lines", "ISBN,Note\n9780141439518,\"two\nlines\"\nn/a,x", strs(pride), strs(`row 3: "n/a": it is not an ISBN`)},
		{"other columns are not books", "Phone,ISBN,Note\n0141439580,9780141439518,like 9782841720903\n0141439580,,", strs(pride),
			strs(`row 3: "0141439580": the row has no ISBN`)},
		{"a shop's own codes are not books", "Title,SKU,Barcode,ISBN\nMug,0141439580,0141439513,", nil, strs(`row 2: "Mug": the row has no ISBN`)},
		{"a barcode that is no book's", "Name,Barcode\nMug,4006381333931", nil, strs(`row 2: "4006381333931": a 13-digit ISBN starts with 978`)},
		{"from another column", "ISBN13,ISBN,EAN\n9.78014E+12,0141439513,\n9780141439580,bad,9780141439587", both, nil},
		{"another column before a lost zero", "ISBN,EAN\n141439513,9780141439587", strs(emma), nil},
		{"no lost zero in a barcode", "Name,Barcode\nPen,141439513", nil, strs(`row 2: "141439513": it has 9 digits`)},
		{"a till's codes", "Code,Qty,Phone\n9780141439518,1,0141439580", strs(pride), nil},
		{"another book's ISBN", "Related ISBN,ISBN\n9780141439587,9780141439518", strs(pride), nil},
		{"a stray quote", "Title\tISBN\n\"Pride\t9780141439518\n\"Emma\" again\t0141439580", both, nil},
		{"only a header", "Title,ISBN\n", nil, nil},
	})
}

func TestCells(t *testing.T) {
	sheet := func(cell string) string { return "Title\tISBN\nPride\t" + cell }
	for _, cell := range []string{
		`="9780141439518"`, `"=""0141439513"""`, "'9780141439518", "[0141439513]", " 978 0 14 143951 8\u00a0", "ISBN 0-14-143951-3",
		"urn:isbn:9780141439518", "0141439513 (pbk.)", "\"978014\n1439518\"", "9780141439518.0", "9780141439518,00", "9,780,141,439,518",
		"9.780.141.439.518", "9.780141439518E+12", "9,780141439518E+12", "141439513", "141439513.0", "09780141439518", "978014143951851299",
	} {
		checkScenarios(t, []scenario{{cell, sheet(cell), strs(pride), nil}})
	}
	for cell, cause := range map[string]string{
		"9.78014E+12":       tabular.ErrRounded.Error(),
		"9,78E+12":          tabular.ErrRounded.Error(),
		"9.78014143951E+12": tabular.ErrRounded.Error(),
		"9780200000000":     tabular.ErrRounded.Error(), // its check digit matches
		"141439514":         "it has 9 digits",
		"0000000000":        "it is one digit repeated",
		"#VALUE!":           "it is not an ISBN",
		"B00K0OI42W":        "it contains 'B'",
	} {
		checkScenarios(t, []scenario{{cell, sheet(cell), nil, strs(`row 2: "` + cell + `": ` + cause)}})
	}
}

func TestExports(t *testing.T) {
	for name, content := range map[string]string{
		"Goodreads": "Book Id,Title,ISBN,ISBN13,Exclusive Shelf,My Review,Private Notes\n" +
			`0141439580,Pride,"=""""","=""9780141439518""",read,Fine,Lent to Mum`,
		"StoryGraph": "Title,Authors,Contributors,ISBN/UID,Format,Read Status,Review\nPride,Jane Austen,,9780141439518,paperback,read,Fine",
		"LibraryThing": "Book Id\tTitle\tPrimary Author\tComment\tPrivate Comment\tBarcode\tISBN\tISBNs\tOCLC\n" +
			"7\tPride\tAusten, Jane\tFoxed\tLent to Mum\t0141439580\t[]\t0141439513, 9782841720903\t0141439580",
		"Calibre": "\ufeffauthor_sort,comments,id,identifiers,isbn,title\n" +
			`"Austen, Jane","The publisher's words","7","goodreads:0141439580,isbn:9780141439518","","Pride"`,
		"Shopify": "Handle,Title,Body (HTML),Variant SKU,Variant Barcode,SEO Title\n" +
			"pride,Pride,\"<p>Like\n9780141439587</p>\",0141439580,'9780141439518,Buy it\npride,,,,,",
		"Shopify, newer":      "Title,URL handle,SKU,Variant Barcodes\nPride,pride,P-1,9780141439518",
		"WooCommerce":         "ID,Type,SKU,\"GTIN, UPC, EAN, or ISBN\",Name,Purchase note\n7,simple,P-1,9780141439518,Pride,Code 1234",
		"WooCommerce, by SKU": "ID,Type,SKU,\"GTIN, UPC, EAN, or ISBN\",Name\n7,simple,9780141439518,,Pride",
		"a private column":    "ISBN,Title,Internal notes,Notes (private)\n9780141439518,Pride,Overstocked,Slow",
	} {
		t.Run(name, func(t *testing.T) {
			list := read(t, content)
			want := []Entry{{ISBN: pride, Title: "Pride"}}
			if strings.Contains(content, "Austen") {
				want[0].Authors = "Jane Austen"
			}
			if !slices.Equal(list.Entries, want) || len(list.Skipped) > 0 {
				t.Errorf("got %+v, want %+v", list, want)
			}
		})
	}
}

func TestNotes(t *testing.T) {
	for content, want := range map[string]string{
		"ISBN,Staff note,Private note\n9780141439518, Sharp. ,Overstocked": "Sharp.",
		"Comments,ISBN\n\"She said \"\"no\"\".\r\nTwice.\",9780141439518":  "She said \"no\".\nTwice.",
		"ISBN,Note\n9780141439518,Sharp, funny, short":                     "Sharp, funny, short",
		"ISBN,Note (optional)\n9780141439518,'Tis good":                    "'Tis good",
		"ISBN,Note\n9780141439518,Cafe\u0301\x00":                          "Café",
	} {
		if list := read(t, content); len(list.Entries) != 1 || list.Entries[0].Note != want {
			t.Errorf("%q gives %+v, want the note %q", content, list, want)
		}
	}
}

func TestALongNoteIsCutWithAWarning(t *testing.T) {
	list := read(t, "ISBN,Note\n9780141439518,"+strings.Repeat("é", book.MaxNote+1))
	if n := len([]rune(list.Entries[0].Note)); n != book.MaxNote || !slices.Equal(list.Warnings, strs("row 2: the note was cut to 5000 characters")) {
		t.Errorf("note of %d characters, warnings %q", n, list.Warnings)
	}
}
