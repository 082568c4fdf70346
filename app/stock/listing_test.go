package stock

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/internal/listings"
	"shelftalker/tests/rig"
)

func choosing(sections listings.Sections) Request {
	return Request{Choice: models.ColumnChoice{WithoutISBN: &sections}}
}

func (s *shop) items() (all []models.StockItem) {
	for items, err := range s.Store.StockItems(s.t.Context()) {
		rig.Check(s.t, err)
		all = append(all, items...)
	}
	return all
}

// listings describes what is stored, in alphabetical order.
func (s *shop) listings() string {
	var all []string
	for _, item := range s.items() {
		l := item.Listing
		parts := []string{describe(item, false), item.Title}
		if l.Used {
			parts = append(parts, "used")
		}
		if l.Signed {
			parts = append(parts, "signed")
		}
		parts = append(parts, l.Condition, l.Format, l.ReleaseDay, l.Description, item.Section)
		all = append(all, strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "|"))
	}
	slices.Sort(all)
	return strings.Join(all, "; ")
}

func checkListings(t *testing.T, request Request, files map[string]string) {
	t.Helper()
	s := newShop(t, rig.SQLite(t))
	for file, want := range files {
		if p := s.try(file, request); p.Refusal != nil {
			t.Errorf("%q: %v", file, p.Refusal)
			continue
		}
		if got := s.listings(); got != want {
			t.Errorf("%q\n got %s\nwant %s", file, got, want)
		}
		s.undo()
	}
}

func TestWhatSetsAListingApart(t *testing.T) {
	const newAndUsed = "pride 16.99 5; pride+ 3.50 1|used"
	checkListings(t, Request{}, map[string]string{
		"ISBN,Price,Qty,Condition\n$P,3.50,1,Used - Good\n$P,16.99,5,New\n":      newAndUsed + "|Good",
		"EAN;Prix;Stock;État\n$P;16,99;5;Neuf\n$P;3,50;1;Occasion\n":             newAndUsed,
		"ISBN;VK;Bestand;Zustand\n$P;16,99;5;\n$P;3,50;1;3\n":                    newAndUsed,
		"SKU,Price,Qty\n$P,16.99,5\n$P-USED,3.50,1\n":                            newAndUsed,
		"GTIN,Variation Name,Price,Qty\n$P,Regular,16.99,5\n$P,Used,3.50,1\n":    newAndUsed,
		"ISBN,Price,Qty,Section\n$P,16.99,5,\n$P,3.50,1,Second-hand\n":           newAndUsed + "|Second-hand",
		"ISBN,Title,Price,Qty\n$P,Pride,9,2\n$P,Pride (Signed),80,1\n":           "pride 9.00 2|Pride; pride+ 80.00 1|Pride|signed",
		"ISBN,Price,Qty,Signed\n$P,9,2,no\n$P,9,1,yes\n":                         "pride 9.00 2; pride+ 9.00 1|signed",
		"ISBN,Price,Condition\n$P,5,Fair\n$P,4,Good\n":                           "pride 4.00 1|used|Good; pride+ 5.00 1|used|Fair",
		"ISBN;Estado;PVP;Existencias\n$P;Nuevo;16,99;5\n$P;Usado;3,50;1\n":       newAndUsed,
		"EAN;Prix;Stock;État\n$P;5;1;Actif\n$E;5;1;Actif\n":                      "emma 5.00 1; pride 5.00 1",
		"ISBN,Price,Qty,Condition\n$P,16.99,2,New\n$P,16.99,3,\n$P,3.5,1,Used\n": newAndUsed,
	})
}

func TestFormatsDescriptionsAndDays(t *testing.T) {
	files := map[string]string{}
	for _, header := range []string{
		"Title;Binding;Release date;Description", "Titre;Reliure;Date de parution;Résumé", "Titel;Einband;Erscheinungstermin;Beschreibung",
		"Título;Encuadernación;Fecha de publicación;Sinopsis", "Titolo;Formato;Data di uscita;Descrizione", "Titel;Bindwijze;Verschijningsdatum;Omschrijving",
	} {
		files["ISBN;"+header+"\n$P;Pride;Hardback;04/05/2027;<p>Five <b>sisters</b></p>\n"] = "pride - ?|Pride|Hardback|2027-05-04|Five sisters"
	}
	files["ISBN,Release date\n$P,04/05/2027\n$E,12/25/2026\n"] = "emma - ?|2026-12-25; pride - ?|2027-04-05"
	files["ISBN,Release date,Format\n$P,Spring 2027,198 x 129\n"] = "pride - ?"
	for _, private := range []string{"Notes", "Private notes", "Comments", "Description (internal)", "Internal description", "Notiz", "Commentaire", "Purchase note"} {
		files["ISBN,Title,"+private+"\n$P,Pride,Paid 50p to Mrs X\n"] = "pride - ?|Pride"
	}
	checkListings(t, Request{}, files)
}

func TestListsWithoutISBNs(t *testing.T) {
	checkListings(t, choosing(listings.Sections{All: true}), map[string]string{
		"Stock list, March\n\nTitle,Author,Price,Qty,Value\nPublisher: Faber,,,,\nAriel,Plath,9.00,2,18.00\nTotal Recall,Dick,7.00,1,7.00\nTotal Faber,,,3,25.00\n\n" +
			"Publisher: Virago,,,,\nRebecca,du Maurier,8.00,1,8.00\nSubtotal,,8.00,1,8.00\nGrand total,,,4,33.00\n": "own 7.00 1|Total Recall|Faber; " +
			"own 8.00 1|Rebecca|Virago; own 9.00 2|Ariel|Faber",
		"Title,Author,Condition,Purchase price,Amazon price,Our price,Notes\nAriel,Plath,Good,1.00,4.20,6.00,house clearance\nAriel,Plath,Fine,2.00,4.20,12.00,\n": "own 12.00 1|Ariel|used|Fine; " +
			"own 6.00 1|Ariel|used|Good",
		"Titel;Autor;Preis;Anzahl\nRowohlt;;;\nTschick;Herrndorf;9,00;1\nRowohlt Ergebnis;;9,00;1\nGesamtergebnis;;9,00;1\n": "own 9.00 1|Tschick|Rowohlt",
		"Title,Author,Price\nPenguin,,\nEmma,Austen,9.00\nPenguin,,9.00\nCarried forward,,9.00\n2 titles,,9.00\n":            "own 9.00 1|Emma|Penguin",
		"Title,Author,Condition,Price,Qty\nCrow,Hughes,Good,SOLD,1\nAriel,Plath,Good,6,1\n":                                  "own 6.00 1|Ariel|used|Good",
		"Title,Qty\nThe Things They Carried,2\nBrought forward,2\n":                                                          "own - 2|The Things They Carried",
		"Titel;Autor;EK;Preis ZVAB;Unser Preis\nFaust;Goethe;1,00;9,00;6,50\n":                                               "own 6.50 1|Faust",
		"Item Name,Variation Name,Price,Qty\nTote bag,Red,9,1\nTote bag,Blue,9,2\nMug,Regular,7,0\n":                         "own 7.00 0|Mug; own 9.00 1|Tote bag – Red; own 9.00 2|Tote bag – Blue",
	})
}

func TestOnlyChosenSectionsAreListed(t *testing.T) {
	eachShop(t, func(t *testing.T, s *shop) {
		const file = "Barcode,Title,Price,Qty,Section\n$P,Pride,5,1,Fiction\n,Latte,3,99,Café\n5012345678900,Owl card,2,9,Cards\n,Fox card,2,4,CARDS\n"
		p := s.try(file, Request{})
		rig.Equal(t, "the offer", fmt.Sprint(p.WithoutISBN), "[{Café 1 [Latte] false} {Cards 2 [Owl card Fox card] false}]")
		rig.Equal(t, "before a choice", s.listings(), "pride 5.00 1|Pride|Fiction")

		const withCards = "own 2.00 4|Fox card|CARDS; own 2.00 9|Owl card|Cards; pride 5.00 1|Pride|Fiction"
		s.imports(file, choosing(listings.Sections{Names: []string{"cards"}}))
		rig.Equal(t, "with cards", s.listings(), withCards)
		rig.Equal(t, "the next night", s.imports(file+",Scone,3,9,Bakery\n", Request{}), "0 0 0 0 0")
		rig.Equal(t, "a file with another column", s.imports(strings.ReplaceAll(file, "\n", ",Shelf\n"), Request{}), "0 0 0 0 0")

		s.imports(file, choosing(listings.Sections{}))
		rig.Equal(t, "with none", s.listings(), "pride 5.00 1|Pride|Fiction")
		s.undo()
		rig.Equal(t, "after an undo", s.listings(), withCards)
	})
}

func TestListingsKeepTheirCodes(t *testing.T) {
	eachShop(t, func(t *testing.T, s *shop) {
		keys := func() map[string]book.ISBN {
			byName := map[string]book.ISBN{}
			for _, item := range s.items() {
				byName[item.Title+item.Listing.Condition] = item.ISBN
			}
			return byName
		}
		const header = "ISBN,SKU,Title,Price,Qty,Condition\n"
		s.imports(header+"$P,,Pride,3.50,1,Good\n$P,,Pride,9,1,Fine\n,A1,Ariel,6,1,\n,,Map,4,1,\n", choosing(listings.Sections{All: true}))
		first, stored := keys(), s.listings()
		rig.Equal(t, "the cheapest", first["PrideGood"], pride)

		s.imports(header+",,Map,5,1,\n,A1,Ariel: Poems,7,1,\n$P,,Pride,2,1,Fine\n$P,,Pride,4,1,Good\n$P,,Pride,16.99,5,New\n", Request{})
		second := keys()
		rig.Equal(t, "the keys", fmt.Sprint(len(second), second["Map"], second["Ariel: Poems"], second["PrideFine"], second["Pride"]),
			fmt.Sprint(5, first["Map"], first["Ariel"], first["PrideFine"], book.ISBN(pride)))
		s.undo()
		rig.Equal(t, "after an undo", fmt.Sprint(s.listings(), keys()), fmt.Sprint(stored, first))
	})
}

func TestTheExportOfAllListingsIsReadBack(t *testing.T) {
	eachShop(t, func(t *testing.T, s *shop) {
		all := choosing(listings.Sections{All: true})
		s.imports("ISBN,SKU,Title,Price,Qty,Condition,Format,Release date,Section\n$P,N1,Pride,16.99,5,New,Hardback,,Fiction\n$P,U1,Pride,3.50,1,\"Good, signed\",,,Fiction\n"+
			"$E,,Emma,9,0,,,2027-05-04,\n,C1,=Card,2,9,,,,Cards\n", all)
		var ordinary, exported strings.Builder
		_, err := s.Export(t.Context(), &ordinary)
		rig.Check(t, err)
		rig.Equal(t, "the ordinary copies", ordinary.String(),
			withISBNs("isbn,title,authors,price,currency,quantity,section\n$P,Pride,,16.99,EUR,5,Fiction\n$E,Emma,,9.00,EUR,0,\n"))
		count, err := s.ExportAll(t.Context(), &exported)
		rig.Check(t, err)
		rig.Equal(t, "the listings", count, 4)

		before := s.items()
		s.imports(exported.String(), all)
		after := s.items()
		rig.Equal(t, "the number", len(after), len(before))
		for i, item := range before {
			rig.Equal(t, "a listing", fmt.Sprint(after[i].ISBN, after[i].Title, after[i].Offer(), after[i].Listing.Traits, after[i].Listing.TillID),
				fmt.Sprint(item.ISBN, item.Title, item.Offer(), item.Listing.Traits, item.Listing.TillID))
		}
	})
}
