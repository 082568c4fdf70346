package tabular

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// scan checks a workbook whose one sheet has some rows. others are further parts, as names and contents.
func scan(rows string, others ...string) (*Workbook, error) {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	parts := append([]string{
		"xl/workbook.xml", `<workbook><sheets><sheet name="Stock" id="r1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels", `<Relationships><Relationship Id="r1" Target="worksheets/sheet1.xml"/></Relationships>`,
		"xl/worksheets/sheet1.xml", "<worksheet><sheetData>" + rows + "</sheetData></worksheet>",
	}, others...)
	for i := 0; i < len(parts); i += 2 {
		part, _ := archive.CreateHeader(&zip.FileHeader{Name: parts[i]}) // writing to memory cannot fail
		_, _ = io.WriteString(part, parts[i+1])
	}
	_ = archive.Close()
	opened, err := OpenArchive(bytes.NewReader(file.Bytes()), int64(file.Len()), 64<<20)
	if err != nil {
		return nil, err
	}
	return ScanWorkbook(opened, 4<<20, 1000)
}

func TestAWorkbookThatIsDamagedOrHugeIsRefused(t *testing.T) {
	const good, shared = "<row><c><v>1</v></c></row>", `<c t="s"><v>0</v></c>`
	longText := []string{"xl/sharedStrings.xml", "<sst><si><t>" + strings.Repeat("a", 100_000) + "</t></si></sst>"}
	for _, c := range []struct {
		rows   string
		others []string
		want   string
	}{
		{good + "<row><c><is><t>This & that</t></is></c></row>" + good, nil, "damaged at row 2"},
		{good + `<row r="7"><c></row>`, nil, "damaged at row 7"},
		{"<row>" + shared + "</row>", nil, "damaged at row 1"},
		{good + "<row><c><v>" + strings.Repeat("9", 2<<20) + "</v></c></row>", nil, "row 2 of the workbook is far too large"},
		{"<row>" + strings.Repeat("<c/>", 500_000) + "</row>", nil, "far too large"},
		{"<row>" + strings.Repeat(shared, 3) + "</row>", longText, "far too large"},
		{strings.Repeat("<row>"+shared+"</row>", 50), longText, "unpacks to more than 4 MB"},
		{strings.Repeat("<a>", 100), nil, "far more intricate"},
		{good, []string{"xl/styles.xml", "<styleSheet>" + strings.Repeat("<xf/>", 300_000) + "</styleSheet>"}, "far more intricate"},
		{good, []string{"xl/sharedStrings.xml", "<sst>" + strings.Repeat("<si/>", 1001) + "</sst>"}, "far more intricate"},
		{good, []string{"xl/media/disguised.png", "x" + strings.Repeat("<a>", 100)}, "far more intricate"},
		{good, []string{"xl/media/image1.png", "\x89PNG<\x00", "xl/drawings/vmlDrawing1.vml", "<xml><br></xml>"}, "<nil>"},
	} {
		if _, err := scan(c.rows, c.others...); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%.60q with %.60q: got %v, want %q", c.rows, c.others, err, c.want)
		}
	}
}

const dateStyles = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="d/m/yy"/><numFmt numFmtId="165" formatCode="0.00&quot; dm&quot;;[Red]0"/></numFmts>` +
	`<cellXfs><xf numFmtId="0"/><xf numFmtId="16"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>`

func TestDatesAreFoundWhereverTheyStand(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		row, column, style := rapid.IntRange(1, 99).Draw(t, "row"), rapid.IntRange(0, 25).Draw(t, "column"), rapid.IntRange(0, 3).Draw(t, "style")
		workbook, err := scan(fmt.Sprintf(`<row r="%d"><c r="%c%[1]d" s="%[3]d"><v>46154</v></c></row>`, row, 'A'+column, style), "xl/styles.xml", dateStyles)
		if err != nil {
			t.Fatal(err)
		}
		cells := make([]string, column+1)
		cells[column] = "46154"
		workbook.DatesOf("Stock").Write(row, cells)
		if want := []string{"46154", "2026-05-12", "2026-05-12", "46154"}[style]; cells[column] != want {
			t.Fatalf("got %q, want %q", cells[column], want)
		}
	})
}

func FuzzScanWorkbook(f *testing.F) {
	f.Add(`<row r="2"><c r="B2" s="1"><v>46154</v></c></row>`, dateStyles)
	f.Fuzz(func(t *testing.T, rows, styles string) {
		workbook, err := scan(rows, "xl/styles.xml", styles)
		if (workbook == nil) == (err == nil) {
			t.Fatalf("got %v and %v", workbook, err)
		}
		if workbook != nil {
			workbook.DatesOf("Stock").Write(2, []string{"1", "46154"})
		}
	})
}
