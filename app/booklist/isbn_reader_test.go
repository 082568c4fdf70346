package booklist

import (
	"slices"
	"testing"
)

const wives = "9780140434781" // 014043478X

func TestOneBookForEachRow(t *testing.T) {
	checkScenarios(t, []scenario{
		{"editions in a cell", "Title,ISBN\nPride,9780141439518 9782841720903\nEmma,\"0141439580, 014043478X\"", strs(pride, emma), nil},
		{"labels after", "Title\tISBN\nPride\t9782841720903 (e-book) ; 9780141439518 (pbk.)", strs(pride), nil},
		{"labels before", "Title\tISBN\nPride\tEPUB: 9782841720903 / Print: 9780141439518", strs(pride), nil},
		{"a citation", "TY  - BOOK\nTI  - Pride\nSN  - 978-0-14-143951-8 978-2-84172-090-3\nER  - ", strs(pride), nil},
		{"two bindings", "Title,Hardback ISBN,Paperback ISBN\nPride,9780141439518,9782841720903\nEmma,,9780141439587", strs(pride, emma), nil},
		{"a mistyped print ISBN", "eISBN,ISBN\n9782841720903,9780141439519", nil, strs(`row 2: "9780141439519"`)},
		{"only an e-book", "eBook ISBN,Print ISBN\n9780141439518,", strs(pride), nil},
	})
	for _, names := range strs("E-Book ISBN13,ISBN", "ISBN (epub),ISBN (print)", "ISBN numérique,EAN papier", "e-ISBN,ISBN", "Hörbuch ISBN,ISBN", "online_identifier,print_identifier") {
		checkScenarios(t, []scenario{{names, "Title," + names + "\nPride,9782841720903,9780141439518", strs(pride), nil}})
	}
	if list := read(t, "Title,Fiction ISBN,Poetry ISBN\nWeek 1,9780141439518,9780141439587"); !hasWarning(list, `"Poetry ISBN"`) {
		t.Errorf("a book was left out in silence: %+v", list)
	}
}

func TestListsSideBySide(t *testing.T) {
	all := strs(pride, emma, corum)
	checkScenarios(t, []scenario{
		{"no gap", "ISBN;Titel;ISBN;Titel\n9780141439518;A;9782841720903;C\n9780141439587;B;;", all, nil},
		{"no titles", "ISBN 1,ISBN 2\n9780141439518,9782841720903\n9780141439587,", all, nil},
		{"other names", "Fiction ISBN,,Fantasy ISBN\n9780141439518,,9782841720903\n9780141439587,,978284", all, strs(`row 3: "978284"`)},
	})
	list := read(t, "Title,ISBN,Note,,Title,ISBN,Note\nPride,"+pride+",Sharp,,Emma,"+emma+",Slow")
	if want := []Entry{{ISBN: pride, Title: "Pride", Note: "Sharp"}, {ISBN: emma, Title: "Emma", Note: "Slow"}}; !slices.Equal(list.Entries, want) {
		t.Errorf("each list keeps its own columns: got %+v", list)
	}
	if list := read(t, "ISBN,ISBN,Note\n0141439513,"+pride+",Sharp"); !slices.Equal(list.Entries, []Entry{{ISBN: pride, Note: "Sharp"}}) {
		t.Errorf("both forms of one ISBN: got %+v", list)
	}
}

func TestISBNsInUnrecognisedColumns(t *testing.T) {
	both := strs(pride, emma)
	checkScenarios(t, []scenario{
		{"beside an empty column", "Artikelnummer,\"GTIN, UPC, EAN oder ISBN\",Name\n9780141439518,,A\n,9780141439587,B", both, nil},
		{"beside a shop's codes", "Code;Omschrijving;Nummer\n014043478X;A;9780141439518\n1000000002;B;9780141439587\n1000000004;C;", both, strs(`row 4: "1000000004": the row has no ISBN`)},
		{"with no named identifier", "Référence;Titre\n9780141439518;A\n0141439580;B\n;C", both, strs(`row 4: "C": the row has no ISBN`)},
		{"ISBN-10s as SKUs", "Item Name,SKU,GTIN\nA,0141439513,\nB,014043478X,\nMug,MUG-1,", strs(pride, wives), strs(`row 4: "Mug"`)},
		{"codes that pass by chance", "Item Name,SKU,GTIN\nMug,0141439580,\nPen,0141439581,\nA,9780141439518,", strs(pride), strs(`row 2: "Mug"`, `row 3: "Pen"`)},
		{"a column of other books", "ISBN,Title,Pair with\n9780141439518,A,9780141439587\n,B,9782841720903", strs(pride), strs(`row 3: "B"`)},
		{"a web shop's pointers", "SKU,Name,Upsells\nMUG,Mug,9780141439587", nil, strs(`row 2: "MUG"`)},
	})
}
