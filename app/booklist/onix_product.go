package booklist

import (
	"cmp"
	"fmt"
	"strings"

	"shelftalker/internal/tabular"
	"shelftalker/lang"
)

// product collects the data of one Product element. It ignores the related products, sets and series inside it.
type product struct {
	line, depth int
	codes       []string // from its ISBN and EAN identifiers
	ownCodes    []string // from its other identifiers
	title       string
	authors     []string
}

// endElement records the element that has just ended, and reports whether it was the product itself. path lists the open
// elements, from the product down to that one.
func (p *product) endElement(path []element) bool {
	e := path[len(path)-1]
	if len(path) == 1 { // ONIX 2.1 allows these fields directly inside the product
		p.codes = append(p.codes, e.fields["ean13"], e.fields["isbn"])
		p.title = cmp.Or(p.title, titleIn(e.fields))
		return true
	}
	parent := &path[len(path)-2]
	if e.fields == nil {
		if parent.fields == nil {
			parent.fields = map[string]string{}
		}
		parent.fields[e.name] = cmp.Or(parent.fields[e.name], tabular.OneLine(string(e.text)))
		return false
	}
	if len(path) > 4 { // deeper than a title
		return false
	}
	names := ""
	for _, step := range path[1:] {
		names += "/" + step.name
	}
	// The codes are from ONIX's lists 5 (identifiers), 15 (titles), 149 (title levels) and 17 (roles).
	isMain := func(code string) bool { return code == "" || code == "01" }
	kind := e.fields["productidtype"]
	switch strings.TrimPrefix(names, "/descriptivedetail") {
	case "/productidentifier":
		if kind == "15" || kind == "03" || kind == "02" {
			p.codes = append(p.codes, e.fields["idvalue"])
		} else if kind != "24" { // a co-publisher's ISBN
			p.ownCodes = append(p.ownCodes, e.fields["idvalue"])
		}
	case "/title", "/titledetail/titleelement":
		if isMain(cmp.Or(e.fields["titletype"], parent.fields["titletype"])) && isMain(e.fields["titleelementlevel"]) {
			p.title = cmp.Or(p.title, titleIn(e.fields))
		}
	case "/contributor":
		if e.fields["contributorrole"] == "A01" {
			p.authors = append(p.authors, nameIn(e.fields))
		}
	}
	return false
}

func titleIn(fields map[string]string) string {
	prefix := fields["titleprefix"]
	if !strings.HasSuffix(prefix, "'") && !strings.HasSuffix(prefix, "’") {
		prefix += " "
	}
	return cmp.Or(fields["titletext"], fields["distinctivetitle"], strings.TrimSpace(prefix+fields["titlewithoutprefix"]))
}

func nameIn(fields map[string]string) string {
	return cmp.Or(fields["personname"], tabular.OneLine(fields["namesbeforekey"]+" "+fields["prefixtokey"]+" "+fields["keynames"]),
		strings.Join(tabular.SplitAtCommas(fields["personnameinverted"], true), " "), fields["corporatename"])
}

func (p *product) addTo(list *collector, number int) {
	var findings []finding
	for _, code := range p.codes {
		if read := readCell(code, false); len(findings) == 0 || !hasISBN(findings) && hasISBN(read) {
			findings = keepPrinted(code, read)
		}
	}
	for _, code := range p.ownCodes {
		if isbn := wholeISBN13(code); isbn != "" && len(findings) == 0 {
			findings = []finding{{text: code, isbn: isbn}}
		}
	}
	if len(findings) == 0 {
		list.skip(p.line, cmp.Or(p.title, fmt.Sprintf("product %d", number)), lang.M("list_skip.product_without_isbn"))
		if p.title == "" {
			list.Skipped[len(list.Skipped)-1].product = number
		}
	}
	list.add(p.line, findings, Entry{Title: tabular.CleanText(p.title), Authors: strings.Join(tabular.KeepNames(p.authors), "\n")})
}
