package stock

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"shelftalker/app/words"
	"shelftalker/internal/listings"
	"shelftalker/lang"
)

// This file puts a plan into English, for commands and scripts.

// Summary says, in a few lines, how the file was read and what it changed or, for a dry run, would change.
func (p *Plan) Summary(dryRun bool) string {
	english, r := lang.English(), p.Report
	var out strings.Builder
	var columns []string
	for _, field := range Fields() {
		if names := p.Layout.Names(field); names != "" {
			columns = append(columns, fmt.Sprintf("%s = %s", field, names))
		}
	}
	out.WriteString("Columns")
	if p.Layout.Remembered {
		out.WriteString(", as chosen before")
	}
	fmt.Fprintf(&out, ": %s.\n", strings.Join(columns, "; "))
	if location := p.Layout.Choice.Location; location != "" {
		fmt.Fprintf(&out, "Only the location %s is counted.\n", location)
	} else if len(p.Layout.Locations) > 0 {
		fmt.Fprintf(&out, "These locations are added up: %s.\n", strings.Join(p.Layout.Locations, ", "))
	}

	verb := map[bool]string{false: "Imported", true: "Would import"}[dryRun]
	fmt.Fprintf(&out, "%s %s: %d new, %d repriced, %d sold out, %d back in stock, %d otherwise changed.\n",
		verb, words.Count(r.Books, "book"), r.New, r.Repriced, r.SoldOut, r.Back, r.Updated)
	if r.NotBooks > 0 {
		fmt.Fprintf(&out, "Passed over %s: not books, or hidden in the till.\n", words.Count(r.NotBooks, "row"))
	}
	if chosen := p.Layout.Choice.WithoutISBN; (chosen == nil || !chosen.All) && slices.ContainsFunc(p.WithoutISBN, isLeftOut) {
		fmt.Fprintf(&out, "Rows without an ISBN are not listed in these sections: %s.\n", p.sectionNames())
	}
	if r.Problems > 0 {
		fmt.Fprintf(&out, "Skipped %s, in whole or in part:\n", words.Count(r.Problems, "row"))
	}
	for _, skip := range p.Problems {
		fmt.Fprintf(&out, "  row %d, %q: %s\n", skip.Row, cmp.Or(skip.Code, skip.Title), english.Text(skip.Reason))
	}
	if more := r.Problems - len(p.Problems); more > 0 {
		fmt.Fprintf(&out, "  and %d more, which /admin/stock lists\n", more)
	}
	for _, change := range p.LargestChanges {
		if change.factor() >= suspectFactor {
			fmt.Fprintf(&out, "  %s: from %s to %s\n", change.ISBN, english.Price(change.From), english.Price(change.To))
		}
	}
	for _, caution := range p.Cautions {
		fmt.Fprintln(&out, english.Sentence(caution))
	}
	if dryRun {
		out.WriteString("Nothing has changed.\n")
	}
	return out.String()
}

func isLeftOut(section listings.SectionRows) bool { return !section.Chosen }

// Explain gives the refusal, and what can be done about it: howToForce or howToChoose, whichever applies.
func (p *Plan) Explain(howToForce, howToChoose string) string {
	text := "nothing has changed, because " + p.Refusal.Error()
	switch {
	case p.NeedsChoice():
		return text + "; to choose, " + howToChoose
	case errors.Is(p.Refusal, errChooseSections):
		return text + "; they are " + p.sectionNames() + "; choose them once at /admin/stock, or with \"stock import --without-isbn SECTION\""
	case p.Forceable:
		return text + "; to import it all the same, " + howToForce
	}
	return text
}
