package fake

import (
	"fmt"
	"net/http"
	"regexp"
	"strings"

	"shelftalker/config"
)

// XML is the body of a library's reply.
type XML string

// SRUReply is a result with one MARC record for each text. A text has a field on each line, written as "245 0|aTitle|bSubtitle",
// where the character after the tag is the second indicator.
func SRUReply(records ...string) XML {
	var b strings.Builder
	fmt.Fprintf(&b, `<?xml version="1.0" encoding="UTF-8"?><srw:searchRetrieveResponse xmlns:srw="http://www.loc.gov/zing/srw/">`+
		`<srw:numberOfRecords>%d</srw:numberOfRecords><srw:records>`, len(records))
	for _, record := range records {
		b.WriteString(`<srw:record><srw:recordData><record xmlns="http://www.loc.gov/MARC21/slim">`)
		for line := range strings.Lines(strings.TrimSpace(record)) {
			parts := strings.Split(strings.TrimSpace(line), "|")
			fmt.Fprintf(&b, `<datafield tag="%s" ind2="%s">`, parts[0][:3], strings.TrimSpace(parts[0][3:]))
			for _, part := range parts[1:] {
				fmt.Fprintf(&b, `<subfield code="%s">%s</subfield>`, part[:1], part[1:])
			}
			b.WriteString("</datafield>")
		}
		b.WriteString(`</record></srw:recordData><srw:recordIdentifier>ark:/12148/cb1</srw:recordIdentifier>` +
			`<srw:extraRecordData><attr name="LastModificationDate">20190912</attr></srw:extraRecordData></srw:record>`)
	}
	return XML(b.String() + "</srw:records></srw:searchRetrieveResponse>")
}

var isbn13 = regexp.MustCompile(`\d{13}`)

func library(name, schema, record string, configure func(*config.Supplier, string)) Provider {
	return Provider{
		Name: name, Configure: configure,
		authorise: func(r *http.Request) int {
			return statusFor(r.FormValue("operation") == "searchRetrieve" && r.FormValue("recordSchema") == schema, true)
		},
		readQuery: func(r *http.Request) ([]string, string) { return isbn13.FindAllString(r.FormValue("query"), -1), "" },
		Reply: func(_ *http.Request, books []Book) any {
			var records []string
			for _, b := range books {
				records = append(records, fmt.Sprintf(record, b.ISBN, b.Title))
			}
			return SRUReply(records...)
		},
	}
}

// BnF imitates the SRU service of the Bibliothèque nationale de France.
func BnF() Provider {
	return library("bnf", "unimarcxchange", "010|a%s\n200|a%s\n700|aAusten|bJane|4070", func(s *config.Supplier, url string) { s.BnF.URL = url })
}

// DNB imitates that of the Deutsche Nationalbibliothek.
func DNB() Provider {
	return library("dnb", "MARC21-xml", "020|a%s\n245|a%s\n100|aAusten, Jane|4aut", func(s *config.Supplier, url string) { s.DNB.URL = url })
}
