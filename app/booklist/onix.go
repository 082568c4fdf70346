package booklist

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"shelftalker/lang"
)

// maxDepth is how deep the elements of an ONIX file may nest. Real ones reach about ten.
const maxDepth = 100

var onixTag = regexp.MustCompile(`(?i)<(?:\w+:)?(?:onixmessage|productidentifier|recordreference|a001)[\s>]`)

func isONIX(text string) bool {
	return strings.HasPrefix(strings.TrimSpace(text), "<") && onixTag.MatchString(text[:min(len(text), 8<<10)])
}

// shortTags maps ONIX's short tags to its long ("reference") names. Elements that hold others are named alike in both forms.
var shortTags = map[string]string{
	"b221": "productidtype", "b244": "idvalue", "b004": "isbn", "b005": "ean13",
	"b202": "titletype", "x409": "titleelementlevel", "b203": "titletext", "b028": "distinctivetitle", "b030": "titleprefix", "b031": "titlewithoutprefix",
	"b035": "contributorrole", "b036": "personname", "b037": "personnameinverted", "b039": "namesbeforekey", "b247": "prefixtokey",
	"b040": "keynames", "b047": "corporatename",
}

// element is an open XML element.
type element struct {
	name   string
	text   []byte
	fields map[string]string // the text of its children, the first of each name
}

// readONIX reads a publisher's feed in ONIX 2.1 or 3, and gives one book for each product. Skip.Row is the line of the file.
func readONIX(text string) (List, error) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.Strict, decoder.Entity = false, xml.HTMLEntity
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	list := newCollector()
	var open []element
	var current *product
	for products := 0; ; {
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		switch {
		case errors.Is(err, io.EOF):
			return list.List, nil
		case err != nil, len(open) > maxDepth:
			return List{}, lang.Error("list_error.damaged_onix", "Line", strconv.Itoa(line))
		case products > maxRows:
			return List{}, errTooManyRows
		}
		switch token := token.(type) {
		case xml.StartElement:
			name := strings.ToLower(token.Name.Local)
			open = append(open, element{name: cmp.Or(shortTags[name], name)})
			if name == "product" && current == nil {
				current = &product{line: line, depth: len(open)}
				products++
			}
		case xml.CharData:
			if current != nil {
				open[len(open)-1].text = append(open[len(open)-1].text, token...)
			}
		case xml.EndElement:
			if current != nil && current.endElement(open[current.depth-1:]) {
				current.addTo(list, products)
				current = nil
			}
			open = open[:len(open)-1]
		}
	}
}
