package sru

import (
	"math/rand/v2"
	"strings"
	"testing"

	"shelftalker/internal/providers/parse"
)

func TestCleanLeavesOnlyTheWords(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	for range 500 {
		article, rest := pick("Le", "Die", "L'"), pick(" père", " [erste] Reise", " Mars 2.0", " Ende?")
		marks := strings.Split(pick("|", "\u0098|\u009c", "¬|¬", "<<|>>"), "|")
		written := pick("", " ") + marks[0] + article + marks[1] + rest + pick("", " [Texte imprimé]", ",...") + pick("", " /", " :", " ;", " = ")
		if got := clean(written); got != article+rest {
			t.Fatalf("%q gave %q", written, got)
		}
	}
}

func FuzzReply(f *testing.F) {
	f.Add(`<r><numberOfRecords>1</numberOfRecords><records><record><recordData><record><datafield tag="200"><subfield code="a">[&#152;A]</subfield>` +
		`</datafield><datafield tag="700"><subfield code="a">B, C</subfield></datafield></record></recordData></record></records></r>`)
	f.Fuzz(func(t *testing.T, body string) {
		got, _ := parseReply([]byte(body))
		for _, r := range got.Records {
			text := parse.CleanDetails(bnfDetails(r)).Title + parse.CleanDetails(dnbDetails(r)).Byline()
			if strings.ContainsAny(text, "\u0098\u009c") {
				t.Errorf("a mark is left in %q", text)
			}
		}
	})
}
