package booklist

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"shelftalker/app/book"
	"shelftalker/internal/tabular"
)

func TestTitlesAndAuthorsComeFromTheRightColumns(t *testing.T) {
	for content, want := range map[string]string{
		"EAN;Titre;Auteur\n#;  Orgueil  et préjugés ;Austen, Jane":     "Orgueil et préjugés|Jane Austen",
		"Artikel;Bezeichnung;Verfasser\n#;Stolz;Jane Austen":           "Stolz|Jane Austen",
		"ISBN;Series title;Original title;Author bio\n#;A;B;Born 1775": "|",
		"ISBN;Contributors;Authors;Title\n#;A. Narrator;J. Austen;P /": "P|J. Austen",
		"SKU;Naam;Vendor\n#;Trots;Penguin":                             "Trots|",
		"Name;ISBN\nMrs Elton;#":                                       "|",
		"Name;Email;Price;ISBN\nMrs Elton;e@home.example;7;#":          "|",
		"Title;Surname;ISBN\nMrs;Elton;#":                              "|",
		"Title;Surname;Book title;ISBN\nRev;Elton;Pride;#":             "Pride|",
		"Item;ISBN\n17;#":                     "|",
		"Title;ISBN;Author\n1984;#;n/a":       "1984|",
		"Title;ISBN\n978-0-14-143951-8;#":     "|",
		"ISBN,Title\n#,Eats, Shoots":          "Eats, Shoots|",
		"ISBN,Title,Author\n#,Eats, Shoots,T": "|",
	} {
		details := read(t, strings.Replace(content, "#", pride, 1)).Entries[0].Details()
		if got := details.Title + "|" + details.Byline(); got != want {
			t.Errorf("%q gives %q, want %q", content, got, want)
		}
	}
}

func TestAuthors(t *testing.T) {
	for cell, want := range map[string][]string{
		"Austen, Jane, 1775-1817, author.":       {"Jane Austen"},
		"Le Guin, Ursula K.":                     {"Ursula K. Le Guin"},
		"García Márquez, Gabriel":                {"Gabriel García Márquez"},
		"King, Martin Luther, Jr.":               {"Martin Luther King Jr."},
		"Marx, Karl ; Engels, Friedrich (EDT)":   {"Karl Marx", "Friedrich Engels"},
		"Karl Marx, Friedrich Engels":            {"Karl Marx", "Friedrich Engels"},
		"Marx, Karl & Engels, Friedrich":         {"Karl Marx", "Friedrich Engels"},
		"Jacob and Wilhelm Grimm":                {"Jacob and Wilhelm Grimm"},
		"Anne Brontë | Anne Brontë | Unknown | ": {"Anne Brontë"},
		"1847": nil,
	} {
		if got := read(t, "ISBN\tAuthor\n"+pride+"\t"+cell).Entries[0].Details().Authors; !slices.Equal(got, want) {
			t.Errorf("%q gives %q, want %q", cell, got, want)
		}
	}
}

func withinLimits(details book.Details) bool {
	tidy := func(text string, limit int) bool {
		return text == tabular.OneLine(text) && utf8.RuneCountInString(text) <= limit
	}
	return tidy(details.Title, book.MaxTitle) && len(details.Authors) <= book.MaxAuthors &&
		!slices.ContainsFunc(details.Authors, func(name string) bool { return name == "" || !tidy(name, book.MaxName) })
}

func TestDetailsAreOnOneLineAndWithinLimits(t *testing.T) {
	pieces := rapid.OneOf(rapid.StringMatching(`[A-Zé]{1,4};`), rapid.SampledFrom(strs(",", " ", "\n", " and ", "(", ")", "Jr.", "de", strings.Repeat("é", 150))))
	rapid.Check(t, func(rt *rapid.T) {
		text := `"` + strings.Join(rapid.SliceOfN(pieces, 0, 80).Draw(rt, "pieces"), "") + `"`
		if details := read(t, "ISBN\tTitle\tAuthor\n"+pride+"\t"+text+"\t"+text).Entries[0].Details(); !withinLimits(details) {
			rt.Fatalf("got %+v", details)
		}
	})
}
