package booklist

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"
)

// sheetWith builds a table of one book. The first column has its ISBN, the column marked with a star has text,
// and the others are empty.
func sheetWith(names, text string) string {
	var cells []string
	for i, name := range strings.Split(names, ";") {
		switch {
		case i == 0:
			cells = append(cells, pride)
		case strings.HasPrefix(name, "*"):
			cells = append(cells, text)
		default:
			cells = append(cells, "")
		}
	}
	return strings.ReplaceAll(names, "*", "") + "\n" + strings.Join(cells, ";")
}

func hasWarning(list List, texts ...string) bool {
	all := strings.Join(list.Warnings, "\n")
	return !slices.ContainsFunc(texts, func(text string) bool { return !strings.Contains(all, text) })
}

func TestNotesAreReadFromAHandMadeSheet(t *testing.T) {
	for _, names := range []string{
		"ISBN;*Note", "isbn;title;author;price;*notes", "ISBN-13;Book title;Author(s);Price (£);Picked by;*Staff note",
		"EAN;Titre;Auteur;Prix TTC;Stock;*Commentaire", "ISBN;Titel;Autor/in;Verlag;Preis;*Notiz", "ISBN;Título;Autor;Precio;*Comentario",
		"ISBN;Title;Publisher;Year;*Comments", "ISBN;Title;;*Note;", "ISBN;Window;*Recommendation", "ISBN;Staff note;*Public note",
		"ISBN;Cost;Vendor;Qty;Margin;Notes;*Shelf talker",
	} {
		list := read(t, sheetWith(names, "A quiet marvel"))
		_, column, _ := strings.Cut(names, "*")
		column, _, _ = strings.Cut(column, ";")
		if list.Entries[0].Note != "A quiet marvel" || !slices.Equal(list.NoteColumns, strs(column)) || len(list.Warnings) > 0 {
			t.Errorf("%s: got %+v", names, list)
		}
	}
}

func TestNotesInAnExportAreLeftOutWithAWarning(t *testing.T) {
	for _, names := range []string{
		"ISBN;Item Type;Title;*Notes", "EAN;Title;Qty;*Notes", "EAN;Title;Author;Pub Date;List Price;*Comments", "ISBN;Title;Call number;*Staff note",
		"Barcode;Name;Price;*Note", "SKU;Title;*Notes", "EAN;Titre;Fournisseur;*Commentaire", "EAN;Titre;Editeur;Rayon;Stock;*Note",
		"ISBN;Titel;EK;*Notiz", "ISBN;Título;Proveedor;*Notas", "ISBN;Titolo;Giacenza;*Commento", "ISBN;Titel;*Opmerking",
		"ISBN;Título;*Observações", "ISBN;Title;Rating;*Notes", "ISBN;Title;Abstract Note;*Notes", "ISBN;Title;*My Review",
		"ISBN;Public note;*Staff note", "ISBN;Fund;Vendor;Copies;*Recommendation",
	} {
		list := read(t, sheetWith(names, "Owes us money"))
		_, column, _ := strings.Cut(names, "*")
		if list.Entries[0].Note != "" || list.NoteColumns != nil || !hasWarning(list, fmt.Sprintf("%q gives no notes", column), `"Shelf talker"`) {
			t.Errorf("%s: got %+v", names, list)
		}
		renamed := strings.Replace(names, "*"+column, "*Shelf talker", 1)
		if got := read(t, sheetWith(renamed, "A quiet marvel")).Entries[0].Note; got != "A quiet marvel" {
			t.Errorf("%s: the note is %q", renamed, got)
		}
	}
	if list := read(t, sheetWith("ISBN;Title;*Notes", "<div>Owes us money</div>")); list.Entries[0].Note != "" || !hasWarning(list, "HTML") {
		t.Errorf("HTML: got %+v", list)
	}
}

func TestAnyUnknownColumnKeepsNotesPrivate(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		names := []string{rapid.StringMatching(`[A-Z][a-zé]{0,6}qz[a-z]{0,3}( [a-z]{2,6})?`).Draw(rt, "unknown"), "Title", "Price",
			"*" + rapid.SampledFrom(slices.Concat(columnNames[noteColumn], columnNames[commentColumn])).Draw(rt, "notes")}
		content := sheetWith("ISBN;"+strings.Join(rapid.Permutation(names).Draw(rt, "order"), ";"), "Owes us money")
		if list := read(t, content); len(list.Entries) != 1 || list.Entries[0].Note != "" || !hasWarning(list, "gives no notes") {
			rt.Fatalf("%q gives %+v", content, list)
		}
	})
}

func TestRatingsAreNotReadAsNotes(t *testing.T) {
	for _, mark := range strs("4", "3,5", "17/20", "★★★★☆", "4 étoiles", "8 sur 10", "5 Sterne", "oui", "x") {
		if list := read(t, sheetWith("ISBN;Titre;*Note", mark)); list.Entries[0].Note != "" || !hasWarning(list, "ratings") {
			t.Errorf("%s: got %+v", mark, list)
		}
	}
	if list := read(t, "ISBN;Nota;Comentario\n"+pride+";5;Precioso"); list.Entries[0].Note != "Precioso" {
		t.Errorf("beside a rating: got %+v", list)
	}
	list := read(t, "ISBN;Note\n"+pride+";Sharp\n"+emma+";4\n"+corum+";5 stars from us")
	if want := []Entry{{ISBN: pride, Note: "Sharp"}, {ISBN: emma}, {ISBN: corum, Note: "5 stars from us"}}; !slices.Equal(list.Entries, want) || !hasWarning(list, "row 3") {
		t.Errorf("among notes: got %+v", list)
	}
}

func TestWhatIsHiddenInAWorkbookIsNotPublished(t *testing.T) {
	rows := [][]any{{"ISBN", "Title", "Note"}, {pride, "Pride", "Sharp"}, {emma, "Emma", "Slow"}}
	noNotes := []Entry{{ISBN: pride, Title: "Pride"}, {ISBN: emma, Title: "Emma"}}
	oneNote := []Entry{{ISBN: pride, Title: "Pride", Note: "Sharp"}, {ISBN: emma, Title: "Emma"}}
	for name, test := range map[string]struct {
		edit func(*excelize.File) error
		want []Entry
	}{
		"a column":             {func(f *excelize.File) error { return f.SetColVisible("Sheet1", "C", false) }, noNotes},
		"a range of columns":   {func(f *excelize.File) error { return f.SetColVisible("Sheet1", "B:F", false) }, []Entry{{ISBN: pride}, {ISBN: emma}}},
		"a column of no width": {func(f *excelize.File) error { return f.SetColWidth("Sheet1", "C", "C", 0) }, noNotes},
		"a row":                {func(f *excelize.File) error { return f.SetRowVisible("Sheet1", 3, false) }, oneNote},
		"a row of no height":   {func(f *excelize.File) error { return f.SetRowHeight("Sheet1", 3, 0) }, oneNote},
	} {
		if list := read(t, workbook(t, rows, test.edit)); !slices.Equal(list.Entries, test.want) || !hasWarning(list, "unhide") {
			t.Errorf("%s: got %+v", name, list)
		}
	}
}

func TestASecondTableDoesNotInheritTheNotesColumn(t *testing.T) {
	list := read(t, "ISBN,Note\n"+pride+",Sharp\n\nISBN,Customer\n"+emma+",Mrs Elton")
	if want := []Entry{{ISBN: pride, Note: "Sharp"}, {ISBN: emma}}; !slices.Equal(list.Entries, want) || !hasWarning(list, "row 4") {
		t.Errorf("got %+v", list)
	}
}
