package tabular

import (
	"archive/zip"
	"bufio"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/net/html/charset"

	"shelftalker/lang"
)

// excelize trusts a workbook's XML. It takes a syntax error for the end of the sheet, and loads an element of any size or depth. So
// every part is first read here, as a stream, and the library sees only a workbook that is whole and within these limits.
const (
	maxDepth = 64
	// maxRowXML bounds a row, a stored text or any single token, in bytes of XML.
	maxRowXML = 1 << 20
	// maxRowText bounds the text of a row's cells, in bytes. Excel's own limit for one cell is 32,767 characters.
	maxRowText = 256 << 10
	// maxOtherElements bounds the elements that are in no row and no stored text, in all parts together. The library keeps those in memory.
	maxOtherElements = 1_000_000
	// styleWeight is how many of those a style or the like counts for, since it takes several times the memory of a formula's entry.
	styleWeight = 4
)

var errTooIntricate = lang.Error("list_error.intricate_workbook")

// Workbook is what ScanWorkbook learns that the library does not tell.
type Workbook struct {
	sheetIDs  map[string]string          // by the sheet's name
	targets   map[string]string          // the parts' names, by those ids
	dateRows  map[string]map[int][]int32 // as in Dates, by the part's name
	dateStyle []bool                     // by a cell's style
	formats   map[string]string          // the workbook's own number formats, by id
	textSizes []int32                    // of the stored texts
	epoch1904 bool

	textLeft, textsLeft, elementsLeft int
}

// ScanWorkbook checks all the parts. Their cells may have maxText bytes together, and there may be maxTexts stored texts.
func ScanWorkbook(parts []*zip.File, maxText, maxTexts int) (*Workbook, error) {
	w := &Workbook{
		sheetIDs: map[string]string{}, targets: map[string]string{}, dateRows: map[string]map[int][]int32{}, formats: map[string]string{},
		textLeft: maxText, textsLeft: maxTexts, elementsLeft: maxOtherElements,
	}
	// Cells refer to these two, so they are read first.
	isShared := func(part *zip.File) bool {
		return PartName(part) == "xl/sharedstrings.xml" || PartName(part) == "xl/styles.xml"
	}
	shared := slices.DeleteFunc(slices.Clone(parts), func(part *zip.File) bool { return !isShared(part) })
	for _, part := range append(shared, slices.DeleteFunc(slices.Clone(parts), isShared)...) {
		if err := w.scanPart(part); err != nil {
			return nil, err
		}
		if w.textLeft < 0 {
			return nil, UnpacksTooLarge(maxText)
		}
	}
	return w, nil
}

// SheetPart returns the name of the part that holds a sheet; "" if there is none.
func (w *Workbook) SheetPart(sheet string) string { return w.targets[w.sheetIDs[sheet]] }

// partScan is the state of reading one part.
type partScan struct {
	*Workbook
	name  string
	input *meteredReader
	open  []string // the elements that enclose the present token
	root  string
	unit  int // the depth of the row or the stored text that is open, or 0

	text        int // bytes in that row or text
	row, column int
	cell        cellScan
}

type cellScan struct {
	shared, isDate bool
}

func (w *Workbook) scanPart(part *zip.File) error {
	content, err := part.Open()
	if err != nil {
		return Damaged(err)
	}
	defer content.Close()
	s := &partScan{Workbook: w, name: PartName(part), input: &meteredReader{from: content}}
	decoder := xml.NewDecoder(bufio.NewReader(s.input))
	decoder.CharsetReader = charset.NewReaderLabel
	for w.textLeft >= 0 {
		if s.unit == 0 {
			s.input.read = 0
		}
		token, err := decoder.Token()
		if err == nil {
			err = s.take(token)
		}
		if err != nil {
			return s.explain(err)
		}
	}
	return nil
}

// explain returns nil for the end of a part, and for bad syntax in one that holds no cells, such as a picture.
func (s *partScan) explain(err error) error {
	holdsCells := s.root == "worksheet" || s.root == "sst" || path.Dir(s.name) == "xl/worksheets"
	switch {
	case errors.Is(err, errTooIntricate) && s.unit > 0 && s.row > 0:
		return lang.Error("list_error.huge_row", "Row", strconv.Itoa(s.row))
	case errors.Is(err, errTooIntricate):
		return errTooIntricate
	case err == io.EOF, !holdsCells: //nolint:errorlint // a part that is cut short gives a wrapped EOF
		return nil
	case s.row > 0:
		return lang.Error("list_error.damaged_row", "Row", strconv.Itoa(s.row), "Cause", err)
	}
	return Damaged(err)
}

func (s *partScan) take(token xml.Token) error {
	switch token := token.(type) {
	case xml.StartElement:
		return s.start(token)
	case xml.CharData:
		return s.characters(token)
	case xml.EndElement:
		if len(s.open) == s.unit {
			s.endUnit(token.Name.Local)
		}
		s.open = s.open[:len(s.open)-1]
	}
	return nil
}

func (s *partScan) start(element xml.StartElement) error {
	name := element.Name.Local
	if len(s.open) == 0 {
		s.root = name
	}
	s.open = append(s.open, name)
	switch {
	case s.unit > 0 && name == "c":
		s.startCell(element)
	case s.unit > 0:
	case name == "row" && s.root == "worksheet":
		s.unit = len(s.open)
		s.text = 0
		s.column = 0
		s.row++
		if stated, err := strconv.Atoi(attribute(element, "r")); err == nil {
			s.row = stated
		}
	case name == "si" && s.root == "sst":
		s.unit, s.text = len(s.open), 0
		s.textsLeft--
	case s.root == "calcChain", s.root == "worksheet":
		s.elementsLeft--
	default:
		s.elementsLeft -= styleWeight
		s.note(element)
	}
	if len(s.open) > maxDepth || s.elementsLeft < 0 || s.textsLeft < 0 {
		return errTooIntricate
	}
	return nil
}

// note keeps what an element says about sheets and styles.
func (s *partScan) note(element xml.StartElement) {
	switch name := element.Name.Local; {
	case s.root == "workbook" && name == "sheet":
		s.sheetIDs[attribute(element, "name")] = attribute(element, "id")
	case s.root == "workbook" && name == "workbookPr":
		s.epoch1904, _ = strconv.ParseBool(attribute(element, "date1904")) // false if it is absent
	case s.name == "xl/_rels/workbook.xml.rels" && name == "Relationship":
		target, absolute := strings.CutPrefix(strings.ReplaceAll(attribute(element, "Target"), `\`, "/"), "/")
		if !absolute {
			target = path.Join("xl", target)
		}
		s.targets[attribute(element, "Id")] = path.Clean(target)
	case s.root == "styleSheet" && name == "numFmt":
		s.formats[attribute(element, "numFmtId")] = attribute(element, "formatCode")
	case s.root == "styleSheet" && name == "xf" && slices.Contains(s.open, "cellXfs"):
		id := attribute(element, "numFmtId")
		s.dateStyle = append(s.dateStyle, isDateFormat(id, s.formats[id]))
	}
}

func (s *partScan) startCell(element xml.StartElement) {
	s.column++
	if stated := columnOf(attribute(element, "r")); stated > 0 {
		s.column = stated
	}
	kind := attribute(element, "t")
	style, _ := strconv.Atoi(attribute(element, "s")) // 0 is the default
	isNumber := kind == "" || kind == "n"
	s.cell = cellScan{shared: kind == "s", isDate: isNumber && style >= 0 && style < len(s.dateStyle) && s.dateStyle[style]}
}

var errNoSuchText = errors.New("a cell refers to a text that is not stored")

func (s *partScan) characters(text xml.CharData) error {
	if s.unit == 0 {
		return nil
	}
	size := len(text)
	switch isValue := s.open[len(s.open)-1] == "v"; {
	case isValue && s.cell.shared:
		index, err := strconv.Atoi(strings.TrimSpace(string(text)))
		if err != nil || index < 0 || index >= len(s.textSizes) {
			return errNoSuchText
		}
		size = int(s.textSizes[index])
	case isValue && s.cell.isDate:
		s.noteDate()
	}
	s.text += size
	if s.text > maxRowText {
		return errTooIntricate
	}
	return nil
}

func (s *partScan) endUnit(name string) {
	s.unit = 0
	if name == "si" {
		s.textSizes = append(s.textSizes, int32(s.text))
	} else {
		s.textLeft -= s.text
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, attr := range element.Attr {
		if attr.Name.Local == name {
			return attr.Value
		}
	}
	return ""
}

// columnOf reads the letters of a cell's name: 28 for "AB7".
func columnOf(cell string) (column int) {
	for _, letter := range strings.ToUpper(cell[:min(len(cell), 3)]) {
		if letter < 'A' || letter > 'Z' {
			break
		}
		column = 26*column + int(letter-'A') + 1
	}
	return column
}

// meteredReader fails once maxRowXML bytes have been read since read was last reset.
type meteredReader struct {
	from io.Reader
	read int
}

func (m *meteredReader) Read(buffer []byte) (int, error) {
	if m.read > maxRowXML {
		return 0, errTooIntricate
	}
	n, err := m.from.Read(buffer)
	m.read += n
	return n, err
}
