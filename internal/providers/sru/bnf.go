package sru

import (
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"

	"shelftalker/app/book"
	"shelftalker/internal/providers/provider"
)

// newBnF sets up the general catalogue of the Bibliothèque nationale de France, whose records are in UNIMARC.
func newBnF(settings Settings, options provider.Options) provider.Provider {
	return newProvider(library{
		name: "bnf", batchSize: 1, details: bnfDetails,
		request: func(isbns []book.ISBN) url.Values {
			// This index also finds the older records, which have only an ISBN-10.
			return url.Values{"version": {"1.2"}, "recordSchema": {"unimarcxchange"}, "query": {`bib.fuzzyISBN all "` + string(isbns[0]) + `"`}}
		},
		isbns: func(r record) []book.ISBN { return isbnsIn("a", r.fields("010", "073")) },
	}, settings, options)
}

func bnfDetails(r record) book.Details {
	// Field 214 also names printers and distributors. Its second indicator is 0 for the publisher.
	imprints := slices.DeleteFunc(r.fields("214", "210"), func(f field) bool { return f.Tag == "214" && strings.ContainsAny(f.Indicator, "123") })
	name := func(f field) string {
		if f.Tag[1] == '1' { // an organisation
			return first("a", f)
		}
		return fullName(first("b", f), first("a", f))
	}
	// The role 070 is the author's, 690 a comic's writer's, and 651 and 340 are editors'. Field 702 is for people with a lesser part.
	authors := people(r.fields("700", "701", "710", "711"), name, []string{"070", "690", ""}, []string{"651", "340", "440", "600"})
	if len(authors) == 0 {
		authors = people(r.fields("702"), name, []string{"070", "690"}, []string{"651", "340"})
	}
	return book.Details{
		Title: title(r.fields("200"), "hi", "e"), Authors: authors, Description: first("a", r.fields("330")...),
		Publisher: first("c", imprints...), Year: year(first("d", imprints...)), BnF: bnfCredit(r),
	}
}

var ark = regexp.MustCompile(`^ark:/12148/\w+$`)

func bnfCredit(r record) *book.Credit {
	credit := &book.Credit{URL: "https://catalogue.bnf.fr/"}
	if id := strings.TrimSpace(r.Identifier); ark.MatchString(id) {
		credit.URL += id
	}
	for _, extra := range r.Extra {
		if extra.Name == "LastModificationDate" {
			// At noon it is the same day in nearly every time zone. An invalid date stays zero.
			credit.Updated, _ = time.Parse("20060102 15", strings.TrimSpace(extra.Value)+" 12")
		}
	}
	return credit
}
