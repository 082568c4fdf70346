package booklist

import (
	"archive/zip"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"shelftalker/app/book"
	"shelftalker/tests/rig"
)

func zipOf(t *testing.T, name string, size int) string {
	var out strings.Builder
	archive := zip.NewWriter(&out)
	file, err := archive.Create(name)
	must(t, err)
	_, err = file.Write(make([]byte, size))
	must(t, err)
	must(t, archive.Close())
	return out.String()
}

func TestFilesThatAreRefused(t *testing.T) {
	intact := workbook(t, [][]any{{pride}})
	farDown := func(file *excelize.File) error { return file.SetCellStr("Sheet1", "A50001", pride) }
	sharedString := func(file *excelize.File) error {
		return file.SetSheetCol("Sheet1", "A1", new(slices.Repeat(strs(strings.Repeat("a", 32_000)), 2100)))
	}
	for _, test := range []struct{ content, want string }{
		{"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + pride, "an old Excel"},
		{"%PDF-1.7\n" + pride, "a PDF"},
		{"\x89PNG\r\n\x1a\n" + pride, "a picture"},
		{"\xff\xd8\xff\xe0" + pride, "a picture"},
		{strings.Repeat("\x00\x01\x02\x03\x04", 20), "not text"},
		{zipOf(t, "content.xml", 10), "OpenDocument"},
		{zipOf(t, "word/document.xml", 10), "a Word document"},
		{zipOf(t, "list.csv", 10), "a zip archive"},
		{zipOf(t, "xl/workbook.xml", 10), "damaged"},
		{intact[:len(intact)/2], "damaged"},
		{zipOf(t, "xl/workbook.xml", maxUnpacked+1), "unpacks to more than 64 MB"},
		{workbook(t, nil, sharedString), "unpacks to more than 64 MB"},
		{strings.Repeat(pride+" ", 20_000), "a line of more than 256 KB"},
		{strings.Repeat(" ", MaxBytes+1), "larger than 10 MB"},
		{strings.Repeat(pride+"\n", maxRows+1), "more than 50000 rows"},
		{"ISBN,Note" + strings.Repeat("\n", maxRows) + pride + ",", "more than 50000 rows"},
		{workbook(t, nil, farDown), "more than 50000 rows"},
	} {
		if _, err := Read(strings.NewReader(test.content)); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%.20q: error %v, want %q", test.content, err, test.want)
		} else {
			checkTranslated(t, err, err.Error())
		}
	}
}

func TestRealLists(t *testing.T) {
	lists := rig.Sample(t, "lists")
	for name, want := range map[string]struct {
		books, skipped int
		first          []Entry
	}{
		"goodreads-24-columns.csv": {10, 0, []Entry{{ISBN: "9782363071200", Title: "La guerre des Gaules", Authors: "Jules César"}}},
		"goodreads-31-columns.csv": {10, 0, []Entry{{ISBN: "9782843048302", Title: "La somme de nos folies", Authors: "Shih-Li Kow"}}},
		"shopify-products.csv":     {0, 20, nil}, // homeware
	} {
		content, err := os.ReadFile(filepath.Join(lists, name))
		must(t, err)
		list := read(t, string(content))
		if len(list.Entries) != want.books || len(list.Skipped) != want.skipped || !slices.Equal(list.Entries[:len(want.first)], want.first) {
			t.Errorf("%s: got %+v, want %+v", name, list, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		"978 0 14 143951 8, 0-14-143958-0 and 284172090X; tel 0141439513",
		"Title,ISBN,Note\r\n\"A, \"\"b\"\"\",=\"9780141439518\",'=1\r\nC,9.78014E+12,\xe9",
		"sep=;\nEAN;ISBNs;SKU\n141439513;isbn:0141439580;9,780,141,439,518",
		"Title;ISBN;Auteur;Note;;Title;ISBN\nUn;çè_à&'&'\"ç(&_;Le Guin, Ursula K. & Day, T.;4/5;;Deux;9780141439587 0141439513",
		"Nom,Prix,Ref\nUn,7,9780141439518\nDeux,8,0141439580",
		"See https://amazon.example/o/ASIN/0141439513?q=%209780141439587 and 978-2-84172-\n> 090-3\n97801414395189780141439587",
		onix3, onix2Short,
		"\xff\xfe9\x007\x008\x00",
		workbook(f, [][]any{{"ISBN", "Note"}, {9780141439518, "Sharp"}}),
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		list, err := Read(strings.NewReader(content))
		if err != nil {
			return
		}
		for i, entry := range list.Entries {
			if isbn, _ := book.ParseISBN(string(entry.ISBN)); isbn != entry.ISBN || !utf8.ValidString(entry.Title+entry.Note+entry.Authors) {
				t.Errorf("unsound entry %+v", entry)
			}
			if !withinLimits(entry.Details()) {
				t.Errorf("unsound details %+v", entry.Details())
			}
			if entry.Note != "" && len(list.NoteColumns) == 0 {
				t.Errorf("the note %q comes from no named column", entry.Note)
			}
			list.Entries[i].Authors = "" // an export has none
		}
		for _, skip := range list.Skipped {
			if skip.Row < 1 || skip.Cause == "" {
				t.Errorf("unexplained skip %+v", skip)
			}
		}
		var out strings.Builder
		must(t, Write(&out, list.Entries))
		if again := read(t, out.String()); !slices.Equal(again.Entries, list.Entries) {
			t.Errorf("%+v reads back as %+v", list.Entries, again.Entries)
		}
	})
}

func BenchmarkRead10000Rows(b *testing.B) {
	const books = 10_000
	rows := [][]any{{"Title", "Author", "ISBN", "Price", "Stock", "Note"}}
	var csv, prose strings.Builder
	csv.WriteString("Title,Author,ISBN,Price,Stock,Note\n")
	for i := range books {
		isbn, title, note := book.CompleteISBN(fmt.Sprintf("978014%06d", i+1)), fmt.Sprint("Volume ", i), fmt.Sprint("We liked it, on reading number ", i)
		rows = append(rows, []any{title, "Jane Austen", string(isbn), 7.99, i % 9, note})
		fmt.Fprintf(&csv, "%s,Jane Austen,%s,7.99,%d,%q\n", title, isbn, i%9, note)
		fmt.Fprintf(&prose, "%s by Jane Austen (%s), £7.99. %s\n", title, isbn, note)
	}
	var wide [][]any // 31 columns, as in an export from Goodreads
	for _, row := range rows {
		wide = append(wide, slices.Concat(row, slices.Repeat([]any{"x"}, 25)))
	}
	for _, file := range []struct{ format, content string }{
		{"csv", csv.String()}, {"text", prose.String()}, {"xlsx", workbook(b, rows)}, {"wide-xlsx", workbook(b, wide)},
	} {
		b.Run(file.format, func(b *testing.B) {
			for b.Loop() {
				if list := read(b, file.content); len(list.Entries) != books {
					b.Fatalf("read %d books", len(list.Entries))
				}
			}
		})
	}
}
