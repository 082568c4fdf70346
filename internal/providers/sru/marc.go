package sru

import (
	"regexp"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/parse"
)

// record is one result. UNIMARC and MARC 21 have this structure in common, and differ in what their tags mean.
type record struct {
	Fields     []field     `xml:"recordData>record>datafield"`
	Problem    *diagnostic `xml:"recordData>diagnostic"`
	Identifier string      `xml:"recordIdentifier"`
	Extra      []struct {
		Name  string `xml:"name,attr"`
		Value string `xml:",chardata"`
	} `xml:"extraRecordData>attr"`
}

type field struct {
	Tag       string `xml:"tag,attr"`
	Indicator string `xml:"ind2,attr"`
	Subfields []struct {
		Code  string `xml:"code,attr"`
		Value string `xml:",chardata"`
	} `xml:"subfield"`
}

// fields returns the fields with the tags, in the order of the tags.
func (r record) fields(tags ...string) (found []field) {
	for _, tag := range tags {
		for _, f := range r.Fields {
			if f.Tag == tag {
				found = append(found, f)
			}
		}
	}
	return found
}

// all returns the subfields whose code is among codes, cleaned, in the record's order.
func (f field) all(codes string) (values []string) {
	for _, sub := range f.Subfields {
		if value := clean(sub.Value); len(sub.Code) == 1 && strings.Contains(codes, sub.Code) && value != "" {
			values = append(values, value)
		}
	}
	return values
}

// first returns the first subfield with the code in any of the fields, or "".
func first(code string, fields ...field) string {
	for _, f := range fields {
		if values := f.all(code); len(values) > 0 {
			return values[0]
		}
	}
	return ""
}

var (
	// sortMarks enclose an article or a particle that a catalogue does not sort by.
	sortMarks = strings.NewReplacer("\u0098", "", "\u009c", "", "\u0088", "", "\u0089", "", "¬", "", "<<", "", ">>", "")
	// remarks are a cataloguer's own: the medium, an omission, or that a value is unknown.
	remarks = regexp.MustCompile(`(?i)\[(?:texte imprimé|ressource électronique|elektronische ressource|et al\.?|u\. ?a\.|sic|s\. ?n\.|[^\]]*non identifié|[^\]]*nicht ermittelbar)\]|,\.\.\.`)
)

// clean removes the marks that a cataloguer adds to a value, and the punctuation that leads to the next.
func clean(value string) string {
	value = parse.OneLine(remarks.ReplaceAllString(sortMarks.Replace(value), ""))
	value = strings.TrimRight(value, " /:;=,")
	if inner, ok := strings.CutPrefix(value, "["); ok && strings.Index(inner, "]") == len(inner)-1 && inner != "" {
		value = strings.TrimSpace(inner[:len(inner)-1]) // it was not printed on the title page
	}
	return value
}

// isbnsIn reads the ISBNs in some subfields. A remark such as "(br.)" may follow each.
func isbnsIn(codes string, fields []field) (isbns []book.ISBN) {
	for _, f := range fields {
		for _, value := range f.all(codes) {
			written, _, _ := strings.Cut(strings.TrimPrefix(value, "ISBN "), " ")
			if isbn, err := book.ParseISBN(written); err == nil {
				isbns = append(isbns, isbn)
			}
		}
	}
	return isbns
}

// title joins a title, the number and name of its part if it is one, and its first subtitle.
func title(fields []field, partCodes, subtitleCode string) string {
	if len(fields) == 0 || first("a", fields[0]) == "" {
		return ""
	}
	text := first("a", fields[0])
	for _, part := range fields[0].all(partCodes) {
		text = strings.TrimSuffix(text, ".") + ". " + part
	}
	if subtitle := first(subtitleCode, fields[0]); subtitle != "" {
		text += ": " + subtitle
	}
	return text
}

// fullName puts the given names first. They may end in a particle, as in "Jean d'".
func fullName(given, family string) string {
	if strings.HasSuffix(given, "'") || strings.HasSuffix(given, "’") {
		return given + family
	}
	return strings.TrimSpace(given + " " + family)
}

// people tries each group of roles in turn, and returns the names for the first group that anybody has: for example the authors or,
// if there are none, the editors. Subfield 4 holds a person's roles. A person without any has the role "".
func people(fields []field, name func(field) string, roles ...[]string) []string {
	for _, wanted := range roles {
		var names []string
		for _, f := range fields {
			own := f.all("4")
			if len(own) == 0 {
				own = []string{""}
			}
			if slices.ContainsFunc(own, func(role string) bool { return slices.Contains(wanted, role) }) {
				names = append(names, name(f))
			}
		}
		if len(names) > 0 {
			return names
		}
	}
	return nil
}

func year(date string) int { return parse.Year(gjson.Result{Type: gjson.String, Str: date}) }
