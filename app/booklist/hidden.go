package booklist

import (
	"bytes"
	"encoding/xml"
	"path"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"shelftalker/lang"
)

// minWidth is the width in characters below which a column shows nothing.
const minWidth = 0.5

// hiddenColumnsOf reads only the start of a sheet's XML, where the columns are
// described. The library's GetColVisible would load every cell a second time.
func hiddenColumnsOf(decoder *xml.Decoder) (map[int]bool, error) {
	hidden := map[int]bool{}
	for {
		token, err := decoder.Token()
		if err != nil {
			return nil, err
		}
		switch start, _ := token.(xml.StartElement); start.Name.Local {
		case "sheetData":
			return hidden, nil
		case "col":
			var col struct {
				Min    int      `xml:"min,attr"`
				Max    int      `xml:"max,attr"`
				Hidden bool     `xml:"hidden,attr"`
				Width  *float64 `xml:"width,attr"`
			}
			if err := decoder.DecodeElement(&col, &start); err != nil {
				return nil, err
			}
			// Ranges do not overlap, so the count of hidden columns also bounds the work.
			if col.Hidden || col.Width != nil && *col.Width < minWidth {
				for n := max(col.Min, 1); n <= min(col.Max, excelize.MaxColumns) && !hidden[n-1]; n++ {
					hidden[n-1] = true
				}
			}
		}
	}
}

var (
	zeroHeightRow = regexp.MustCompile(`<(?:\w+:)?row\b[^<>]*\sht="0(?:\.\d*)?"[^<>]*`)
	rowNumber     = regexp.MustCompile(`\sr="(\d+)"`)
)

// addZeroHeightRows marks as hidden the rows that are less than a point high. It searches the sheet's XML, because excelize
// does not distinguish a height of 0 from an unset one.
func addZeroHeightRows(part []byte, hidden map[int]bool) {
	if !bytes.Contains(part, []byte(` ht="0`)) {
		return
	}
	for _, tag := range zeroHeightRow.FindAll(part, maxRows) {
		if match := rowNumber.FindSubmatch(tag); match != nil {
			row, _ := strconv.Atoi(string(match[1]))
			hidden[row] = true
		}
	}
}

// sheetPart finds a sheet's XML through the workbook's relationships.
func sheetPart(file *excelize.File, sheet string) ([]byte, error) {
	var relationships struct {
		All []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	if err := newDecoder(file, partOf(file, "xl/_rels/workbook.xml.rels")).Decode(&relationships); err != nil {
		return nil, err
	}
	for _, s := range file.WorkBook.Sheets.Sheet {
		for _, r := range relationships.All {
			if s.Name != sheet || r.ID != s.ID {
				continue
			}
			name, absolute := strings.CutPrefix(strings.ReplaceAll(r.Target, `\`, "/"), "/")
			if !absolute {
				name = path.Join("xl", name)
			}
			return partOf(file, path.Clean(name)), nil
		}
	}
	return nil, lang.Error("list_error.missing_sheet", "Sheet", escaped(sheet))
}

// partOf returns a file of the workbook's archive, or nil.
func partOf(file *excelize.File, name string) []byte {
	part, _ := file.Pkg.Load(name)
	content, _ := part.([]byte)
	return content
}

func newDecoder(file *excelize.File, part []byte) *xml.Decoder {
	decoder := xml.NewDecoder(bytes.NewReader(part))
	decoder.CharsetReader = file.CharsetReader
	return decoder
}
