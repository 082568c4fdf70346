package booklist

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// ISBN-13s of three books, each with its ISBN-10.
const (
	pride = "9780141439518" // 0141439513
	emma  = "9780141439587" // 0141439580
	corum = "9782841720903" // 284172090X
)

func read(t testing.TB, content string) List {
	t.Helper()
	list, err := Read(strings.NewReader(content))
	if err != nil {
		t.Fatalf("Read: %v", err)
	}
	checkMessages(t, list)
	return list
}

// scenario is a file's content, the ISBNs expected from it, and the expected start of each Skip's text.
type scenario struct {
	name, content string
	isbns         []string
	skips         []string
}

func checkScenarios(t *testing.T, scenarios []scenario) {
	t.Helper()
	for _, s := range scenarios {
		t.Run(s.name, func(t *testing.T) {
			list := read(t, s.content)
			if got := isbnsOf(list); !slices.Equal(got, s.isbns) {
				t.Errorf("ISBNs = %v, want %v", got, s.isbns)
			}
			if !slices.EqualFunc(list.Skipped, s.skips, func(got Skip, want string) bool { return strings.HasPrefix(got.String(), want) }) {
				t.Errorf("skipped = %v, want %v", list.Skipped, s.skips)
			}
		})
	}
}

func isbnsOf(list List) []string {
	var isbns []string
	for _, entry := range list.Entries {
		isbns = append(isbns, string(entry.ISBN))
	}
	return isbns
}

func strs(values ...string) []string { return values }

// workbook returns an xlsx file with rows on its first sheet, after any further edits.
func workbook(t testing.TB, rows [][]any, edits ...func(*excelize.File) error) string {
	t.Helper()
	file := excelize.NewFile()
	for i, row := range rows {
		cell, _ := excelize.CoordinatesToCellName(1, i+1)
		must(t, file.SetSheetRow("Sheet1", cell, &row))
	}
	for _, edit := range edits {
		must(t, edit(file))
	}
	var out bytes.Buffer
	must(t, file.Write(&out))
	return out.String()
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
