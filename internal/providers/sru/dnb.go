package sru

import (
	"net/url"
	"slices"
	"strings"

	"shelftalker/app/book"
	"shelftalker/internal/providers/provider"
)

// newDNB sets up the catalogue of the Deutsche Nationalbibliothek, whose records are in MARC 21.
func newDNB(settings Settings, options provider.Options) provider.Provider {
	return newProvider(library{
		name: "dnb", batchSize: 10, details: dnbDetails,
		request: func(isbns []book.ISBN) url.Values {
			// A book may have several records, and 100 is the most that one reply can hold.
			return url.Values{"version": {"1.1"}, "recordSchema": {"MARC21-xml"}, "maximumRecords": {"100"}, "query": {provider.Join(provider.ISBNForms(isbns), "num=", " or ")}}
		},
		isbns: func(r record) []book.ISBN { return isbnsIn("a9", r.fields("020")) }, // field 776 has those of other editions
	}, settings, options)
}

func dnbDetails(r record) book.Details {
	// Field 264 also gives printers and the year of copyright. Its second indicator is 1 for the publisher.
	imprints := slices.DeleteFunc(r.fields("264", "260"), func(f field) bool { return f.Tag == "264" && strings.ContainsAny(f.Indicator, "0234") })
	// An added entry names an author only if it says so. One with a title in $t is about another work.
	names := slices.DeleteFunc(r.fields("100", "110", "700"), func(f field) bool { return f.Tag == "700" && (first("4", f) == "" || first("t", f) != "") })
	name := func(f field) string {
		if f.Tag == "110" { // an organisation
			return first("a", f)
		}
		family, given, _ := strings.Cut(first("a", f), ",")
		return fullName(strings.TrimSpace(given), family)
	}
	return book.Details{
		Title: title(r.fields("245"), "np", "b"), Authors: people(names, name, []string{"aut", ""}, []string{"edt"}, []string{"art", "ill", "pht", "cmp"}),
		Description: first("a", r.fields("520")...), Publisher: first("b", imprints...), Year: year(first("c", imprints...)),
	}
}
