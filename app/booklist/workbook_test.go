package booklist

import (
	"slices"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestWorkbooks(t *testing.T) {
	shownRounded := func(file *excelize.File) error {
		style, _ := file.NewStyle(&excelize.Style{NumFmt: 11}) // 0.00E+00
		return file.SetCellStyle("Sheet1", "B2", "B2", style)
	}
	storedWithExponent := func(file *excelize.File) error { return file.SetCellDefault("Sheet1", "B2", "9.78230202719E12") }
	checkScenarios(t, []scenario{
		{"text and numbers", workbook(t, [][]any{{"Winter"}, {}, {"Title", "ISBN"}, {"Pride", 9780141439518}, {"Emma", 141439580}, {}, {"Corum", "2-84172-090-X"}, {"Mug"}}),
			strs(pride, emma, corum), strs(`row 8: "Mug": the row has no ISBN`)},
		{"no header", workbook(t, [][]any{{"Pride", 9780141439518, 2}, {"Emma", "0141439580", 1}}), strs(pride, emma), nil},
		{"one column", workbook(t, [][]any{{"ISBN"}, {9780141439518}, {141439580}}), strs(pride, emma), nil},
		{"shown rounded", workbook(t, [][]any{{"Title", "ISBN"}, {"Pride", 9780141439518}}, shownRounded), strs(pride), nil},
		{"stored with an exponent", workbook(t, [][]any{{"Title", "ISBN"}}, storedWithExponent), strs("9782302027190"), nil},
		{"stored rounded", workbook(t, [][]any{{"Title", "ISBN"}, {"Pride", 9.7802e12}}), nil, strs(`row 2: "9780200000000": a spreadsheet has rounded it`)},
		{"empty", workbook(t, nil), nil, nil},
	})
}

func TestOneVisibleSheetIsRead(t *testing.T) {
	add := func(name, isbn string, visible bool) func(*excelize.File) error {
		return func(file *excelize.File) error {
			_, err := file.NewSheet(name)
			must(t, err)
			must(t, file.SetSheetRow(name, "A1", &[]string{"ISBN", "Note"}))
			must(t, file.SetSheetRow(name, "A2", &[]string{isbn, "From " + name}))
			return file.SetSheetVisible(name, visible)
		}
	}
	list := read(t, workbook(t, [][]any{{"Read me first"}}, add("Old", corum, false), add("Winter", pride, true), add("Spring", emma, true)))
	if want := []Entry{{ISBN: pride, Note: "From Winter"}}; !slices.Equal(list.Entries, want) {
		t.Errorf("entries = %+v, want %+v", list.Entries, want)
	}
	if want := strs(`only the sheet "Winter" was read; the sheet "Spring" has books too`); !slices.Equal(list.Warnings, want) {
		t.Errorf("warnings = %q, want %q", list.Warnings, want)
	}
}
