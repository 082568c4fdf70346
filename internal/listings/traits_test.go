package listings_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"shelftalker/internal/listings"
	"shelftalker/internal/listings/facts"
)

// describe writes traits as "used signed: Very good".
func describe(t facts.Traits) string {
	var parts []string
	if t.Used {
		parts = append(parts, "used")
	}
	if t.Signed {
		parts = append(parts, "signed")
	}
	if t.Marked {
		parts = append(parts, "marked")
	}
	return strings.TrimSuffix(strings.Join(parts, " ")+": "+t.Condition, ": ")
}

func checkTraits(t *testing.T, read func(string) facts.Traits, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		if got := describe(read(text)); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestReadCondition(t *testing.T) {
	checkTraits(t, listings.ReadCondition, map[string]string{
		"": "", "New": "", "NEUF": "", "Neuware": "", "Brand new": "", "New, in shrink-wrap": "", "Unsigned": "",
		"Used": "used", "Second-hand": "used", "d'occasion": "used", "gebraucht": "used",
		"Used - Very good": "used: Very good", "Like new": "used: Like new", "Comme neuf": "used: Comme neuf", "wie neu": "used: wie neu",
		"VG/VG": "used: VG/VG", "Ex-library, spine taped": "used: Ex-library, spine taped", "Mängelexemplar": "used: Mängelexemplar",
		"Signed": "signed", "Signed bookplate": "signed: Signed bookplate", "New, signed": "signed", "dédicacé": "signed",
		"Signed by previous owner": "used: Signed by previous owner", "Good, facsimile signed": "used: Good, facsimile signed", "N": "", "N/F": "used: N/F",
		"Signed (facsimile)": "used: Signed (facsimile)", "Signed, by a previous owner": "used: Signed, by a previous owner",
		"Signed, previous owner's bookplate": "signed: Signed, previous owner's bookplate",
		"Fine, signed":                       "used signed: Fine, signed", "Good, not signed": "used: Good, not signed",
	})
}

func TestReadVariant(t *testing.T) {
	checkTraits(t, listings.ReadVariant, map[string]string{
		"Hardback": "", "Paperback / New": "", "Good Luck": "", "Large": "", "Unsigned": "", "Regular": "",
		"Hardback / Used - Good": "used: Good", "Used": "used", "Signed hardback": "signed", "Signed first edition": "signed",
	})
}

func TestReadSection(t *testing.T) {
	checkTraits(t, listings.ReadSection, map[string]string{
		"Fiction": "", "New & Used": "", "Occasion cards": "", "Fine art": "", "Good food": "", "Signed languages": "",
		"Second-hand": "used", "Used fiction": "used", "Livres d'occasion": "used", "Antiquariat": "used", "Signed editions": "signed",
	})
}

func TestReadMark(t *testing.T) {
	checkTraits(t, listings.ReadMark, map[string]string{"": "", "HB": "", "U": "used", "-used": "used", "U2": "used", "SIG": "signed", "S": "marked"})
}

func TestCutTraits(t *testing.T) {
	for title, want := range map[string]string{
		"Emma (signed)": "Emma|signed", "Emma - Used": "Emma|used", "SIGNED: Emma": "Emma|signed", "Emma *SIGNED FIRST EDITION*": "Emma|signed",
		"Emma [Used - Good]": "Emma|used: Good",
	} {
		if rest, traits := listings.CutTraits(title); rest+"|"+describe(traits) != want {
			t.Errorf("%q: got %q and %q, want %q", title, rest, describe(traits), want)
		}
	}
	for _, title := range []string{"Signed, Sealed, Delivered", "Used Cars", "Emma (Penguin Classics)", "Rome - As It Used to Be", "Art (Fine)", "(Signed)"} {
		if rest, traits := listings.CutTraits(title); rest != title || traits.Special() {
			t.Errorf("%q: got %q and %q", title, rest, describe(traits))
		}
	}
}

func TestFormats(t *testing.T) {
	for text, want := range map[string]string{"Relié": "hardback", "PBK": "paperback", "Taschenbuch": "paperback", "Poche": "pocket", "Map": ""} {
		if got := listings.FormatKey(text); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
	for title, want := range map[string]string{"Emma (Large Print)": "Large Print", "Emma - Austen - Paperback": "Paperback", "Paperback": "", "Emma (BC)": ""} {
		if got := listings.FormatInTitle(title); got != want {
			t.Errorf("%q: got %q, want %q", title, got, want)
		}
	}
}

func TestAGradeIsNeverTakenForNew(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		parts := rapid.SliceOfN(rapid.SampledFrom([]string{"New", "Signed", "Used", "some foxing", "1st", "Hardback"}), 0, 3).Draw(t, "parts")
		parts = rapid.Permutation(append(parts, rapid.SampledFrom(listings.Grades).Draw(t, "grade"))).Draw(t, "order")
		cell := strings.Join(parts, rapid.SampledFrom([]string{", ", " - ", " / ", "; "}).Draw(t, "separator"))
		if got := listings.ReadCondition(cell); !got.Used || got.Signed != strings.Contains(cell, "Signed") || !listings.IsCondition(cell) {
			t.Fatalf("%q is read as %q", cell, describe(got))
		}
	})
}

func FuzzTraits(f *testing.F) {
	for _, seed := range []string{"Used - Very good", "Emma (signed) - Used", "Hardback / Comme neuf", "used ("} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		rest, cut := listings.CutTraits(text)
		if strings.TrimSpace(rest) == "" && strings.TrimSpace(text) != "" {
			t.Errorf("%q has lost its title", text)
		}
		for _, got := range []facts.Traits{cut, listings.ReadCondition(text), listings.ReadVariant(text), listings.ReadSection(text), listings.ReadMark(text)} {
			if got.Condition != "" && !got.Used && !got.Signed || utf8.RuneCountInString(got.Condition) > listings.MaxCondition {
				t.Errorf("%q is read as %+v", text, got)
			}
		}
	})
}
