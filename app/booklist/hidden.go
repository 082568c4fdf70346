package booklist

import (
	"bytes"
	"encoding/xml"
	"regexp"
	"strconv"

	"github.com/xuri/excelize/v2"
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
