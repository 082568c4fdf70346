package stock

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"gorm.io/gorm"
	"pgregory.net/rapid"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/search"
	"shelftalker/internal/listings"
	"shelftalker/internal/tabular"
	"shelftalker/lang"
	"shelftalker/tests/rig"
)

const (
	pride = "9780141439518"
	emma  = "9780141439587"
	camus = "9782070360024"
)

// shop is an importer on a database of its own.
type shop struct {
	*Importer
	t     testing.TB
	clock *rig.Clock
	db    *gorm.DB
}

func newShop(t testing.TB, database rig.Database) *shop {
	s := &shop{t: t, clock: rig.NewClock(), db: database.Open(t)}
	store, err := models.NewStore(t.Context(), s.db, s.clock.Now)
	rig.Check(t, err)
	index := search.New(search.Options{Store: store, Dir: t.TempDir()})
	s.Importer = New(Options{Store: store, Index: index, TempDir: t.TempDir(), Settings: Settings{Currency: "EUR", Locale: lang.English()}, Log: index.Log})
	t.Cleanup(func() {
		s.Close()
		rig.Check(t, index.Close())
	})
	return s
}

func (s *shop) file(content string) *File {
	file, err := s.Receive(strings.NewReader(content))
	rig.Check(s.t, err)
	s.t.Cleanup(file.Close)
	return file
}

// understood is what a file would add to an empty shop, as "ISBN price quantity", or its refusal. The three books
// above go by their names. A quantity is "?" if it is not counted, and "yes" if it is only said to be in stock.
// "pride+" is another listing of that ISBN, and "own" one that has none.
func (s *shop) understood(content string, request Request, withText bool) string {
	p, err := s.read(s.t.Context(), s.file(content), request)
	rig.Check(s.t, err)
	if p.Refusal == nil {
		rig.Check(s.t, s.compare(s.t.Context(), p, request, false))
	}
	if p.Refusal != nil {
		return "refused: " + p.Refusal.Error()
	}
	defer p.release()
	var books []string
	for rest := fromKey(p.records, 1); len(rest) > 0; {
		var r record
		r, rest = firstByKey(rest)
		if r.adds() {
			books = append(books, describe(r.applyTo(models.StockItem{ISBN: keyOf(r.key)}), withText))
		}
	}
	slices.SortStableFunc(books, func(a, b string) int { return cmp.Compare(placeOf(a), placeOf(b)) })
	return strings.Join(books, "; ")
}

// placeOf sorts the listings of an ISBN after its own, and those that have none last. The codes themselves are in no order.
func placeOf(described string) string {
	name, rest, _ := strings.Cut(described, " ")
	isbn, isOther := strings.CutSuffix(name, "+")
	if isbn == "own" {
		return "z" + rest
	}
	if !isOther {
		rest = ""
	}
	return strings.NewReplacer("pride", pride, "emma", emma, "camus", camus).Replace(isbn) + rest
}

func describe(item models.StockItem, withText bool) string {
	quantity := strconv.Itoa(item.Quantity)
	if item.Quantity == 0 && item.Stock != book.SoldOut {
		quantity = map[book.Availability]string{book.Unknown: "?", book.InStock: "yes"}[item.Stock]
	}
	name := string(item.ISBN)
	if listings.IsCode(item.ISBN) {
		name = "own"
	}
	if item.Listing.Of != "" {
		name = string(item.Listing.Of) + "+"
	}
	text := strings.NewReplacer(pride, "pride", emma, "emma", camus, "camus").Replace(name) + " " + cmp.Or(lang.Decimal(item.Price), "-") + " " + quantity
	if withText {
		text += fmt.Sprintf(" [%s|%s|%s]", item.Title, item.Details().Byline(), item.Section)
	}
	return text
}

// withISBNs writes the ISBNs for $P, $E and $C.
var withISBNs = strings.NewReplacer("$P", pride, "$E", emma, "$C", camus).Replace

// check expects each file to be understood as given. An expected refusal need only be part of the real one.
func check(t *testing.T, request Request, files map[string]string) {
	t.Helper()
	s := newShop(t, rig.SQLite(t))
	for content, want := range files {
		got := s.understood(withISBNs(content), request, strings.Contains(want, "["))
		if reason, refused := strings.CutPrefix(want, "refused: "); got != want && (!refused || !strings.HasPrefix(got, "refused") || !strings.Contains(got, reason)) {
			t.Errorf("%.300q\n got %s\nwant %s", content, got, want)
		}
	}
}

func TestACostOrAnOrderIsNeverThePriceOrTheStock(t *testing.T) {
	files := map[string]string{}
	for _, trap := range []string{
		"Cost", "Cost price", "Default Unit Cost", "Cost per item", "supply_price", "Prix d'achat", "PA HT", "EK", "EK-Preis", "Einkaufspreis", "Purchase price",
		"Trade price", "Precio de compra", "Inkoopprijs", "Variant Compare At Price", "On order", "Qty on order", "Order Qty", "Reorder point", "Min stock",
		"Stock mini", "Qté commandée", "En commande", "Bestellt", "Meldebestand", "Low stock threshold", "Qty sold", "Incoming", "Stock value", "Stock no.",
	} {
		files["ISBN;"+trap+";Price;Stock\n$P;4;12.50;3\n"] = "pride 12.50 3"
		files["ISBN;"+trap+"\n$P;4\n"] = "pride - ?"
	}
	check(t, Request{}, files)
}

func TestHeadersInManyLanguages(t *testing.T) {
	files := map[string]string{}
	for _, header := range []string{
		"ISBN;Title;Author;Category;Price;Qty", "EAN;Titre;Auteur(s);Rayon;Prix TTC;Qté en stock", "ISBN-13;Titel;Autor;Warengruppe;VK;Bestand",
		"EAN;Bezeichnung;Verfasser;Kategorie;Ladenpreis (€);Menge", "Código de barras;Título;Autor;Sección;PVP;Existencias", "ean13;titolo;autore;reparto;prezzo;giacenza",
		"ISBN;Titel;Auteur;Afdeling;Verkoopprijs;Voorraad", "Barcode;ItemName;AuthorName;Dept;RetailPrice;QtyOnHand", "Code;Désignation;Auteur;Famille;Prix de vente;Stock",
		"PRODUCT CODE;DESCRIPTION;AUTHOR;SECTION;RRP;ON HAND", "Nummer;Title;Author;Genre;Selling price EUR;In stock",
	} {
		files[header+"\n$P;Pride;Austen, Jane;Classics;12,50;3\n"] = "pride 12.50 3 [Pride|Jane Austen|Classics]"
	}
	check(t, Request{}, files)
}

func TestAmbiguousColumnsAreAskedAbout(t *testing.T) {
	check(t, Request{}, map[string]string{
		"ISBN,Price A,Price B,Qty\n$P,1,2,3\n":       "refused: selling price (Price A, Price B)",
		"ISBN,Price,Retail price,Qty\n$P,1,2,3\n":    "refused: selling price (Price, Retail price)",
		"ISBN,Price,Price,Qty\n$P,1,2,3\n":           "refused: selling price",
		"EAN;Prix HT;Stock\n$P;1;2\n":                "refused: selling price (Prix HT)",
		"ISBN,Price (£),Qty\n$P,1,2\n":               "refused: another currency",
		"ISBN,Price,Stock,Qty\n$P,1,2,3\n":           "refused: quantity in stock (Stock, Qty)",
		"ISBN,Price,Ex\n$P,1,2\n":                    "refused: quantity in stock (Ex)",
		"$P;12,50;3\n$E;8,00;1\n":                    "refused: selling price (#2)",
		"A,B,Price\n$P,$E,1\n":                       "refused: more than one column holds ISBNs (A, B)",
		"Name,Price,Qty\nMug,1,2\n":                  "refused: none of the sections",
		"Price,Qty\n1,2\n":                           "refused: no column holds ISBNs",
		"EAN,Disc %,US SRP,Qty\n$P,REG,$65.00,1\n":   "refused: an order to a wholesaler",
		"ISBN,RRP,Price,Qty\n$P,9,8,3\n":             "pride 8.00 3",
		"EAN;Prix HT;Prix TTC;Stock\n$P;9,48;10;2\n": "pride 10.00 2",
		"ISBN,Available,Qty,Price\n$P,yes,2,5\n":     "pride 5.00 2",
		"Related ISBN,ISBN,Price,Qty\n$E,$P,5,1\n":   "pride 5.00 1",
		"ISBN,Title,Pages,Price\n$P,Pride,432,5\n":   "pride 5.00 ?",
		"ISBN,Title,Published,Price\n$P,Pride,0,5\n": "pride 5.00 ?",
	})
	choice := func(columns ...string) Request {
		request := Request{Choice: models.ColumnChoice{Columns: map[string]string{}}}
		for pair := range slices.Chunk(columns, 2) {
			request.Choice.Columns[pair[0]] = pair[1]
		}
		return request
	}
	check(t, choice("price", "price b", "quantity", "#2"), map[string]string{
		"ISBN,Price A,Price B,Qty\n$P,1,2,3\n": "pride 2.00 1", "ISBN,Price\n$P,1\n": `refused: no column "price b"; it has: ISBN, Price`,
	})
	check(t, choice("price", "none"), map[string]string{"ISBN,Price,Qty\n$P,1,2\n": "pride - 2"})
	check(t, choice("colour", "Qty"), map[string]string{"ISBN,Price,Qty\n$P,1,2\n": `refused: no field "colour"`})
}

func TestNumbersAsPeopleWriteThem(t *testing.T) {
	files := map[string]string{}
	for cells, want := range map[string]string{
		"12,5;1": "12.50 1", "€ 12.50;+2": "12.50 2", "12,50 €;2,00": "12.50 2", "12,-;'-1": "12.00 0", "12€50;3-": "12.50 0", "1.234,50;1 000": "1234.50 1000",
		"12.4917;2.0": "12.49 2", "12,50;1,000": "12.50 1", "12.50;1,000": "12.50 1000", "variable;": "- ?", "0;yes": "- yes", "5;Out of stock": "5.00 0", "5;-": "5.00 ?",
		"1.45e1;2E+00": "14.50 2", "１４.５０;３": "14.50 3",
	} {
		files["ISBN;Price;Stock\n$P;"+cells+"\n"] = "pride " + want
	}
	for cells, reason := range map[string]string{
		"£5;1": "not in the shop’s currency", "1,234;1": "the price", "-5;1": "the price", "5;1,000": "decimal one or stand for thousands",
		"5;1.5": "not a number of copies", "5;" + emma: "not a number of copies",
	} {
		files["ISBN;Price;Stock\n$P;"+cells+"\n"] = "refused: " + reason
	}
	check(t, Request{}, files)
}

func TestIdentifiers(t *testing.T) {
	codes := "SKU,Price,Qty\n$E,5,1\n0141439513,5,1\n"
	for n := range 9 {
		codes += fmt.Sprintf("%d,5,1\n", 2000000010+n)
	}
	check(t, Request{}, map[string]string{
		"ISBN,Price,Qty\n978-0-14-143951-8,5,1\n=\"$E\",5,1\n":  "pride 5.00 1; emma 5.00 1",
		"ISBN,Price,Qty\n141439513,5,1\n0$E,5,1\n":              "pride 5.00 1; emma 5.00 1",
		"SKU,Price,Qty\n$PS,5,1\n$P-used,5,1\n0141439580,5,1\n": "pride 5.00 1; pride+ 5.00 1; emma 5.00 1",
		"SKU,GTIN,Price,Qty\n$E,$P,5,1\n$C,5012345678900,5,1\n": "pride 5.00 1; camus 5.00 1",
		"SKU,Price,Qty\n$P,5,1\n141439580,5,1\n":                "pride 5.00 1",
		"ISBN,Price,Qty\n9.78014E+12,5,1\n9.78207E+12,5,1\n":    "refused: a spreadsheet has rounded it",
		"EAN,Price,Qty\n5012345678900,5,1\n":                    "refused: no books",
		codes:                                                   "emma 5.00 1",
	})
}

func TestRowsOfOneBook(t *testing.T) {
	check(t, Request{}, map[string]string{
		"ISBN,Price,Qty\n$P,5,1\n$P,5,2\n$P,5,-1\n":       "pride 5.00 3",
		"ISBN,Price,Qty\n$P,9,4\n$P,5,1\n$P,3,0\n":        "pride 5.00 1; pride+ 9.00 4",
		"ISBN,Price,Qty\n$P,,4\n$P,5,1\n$E,3,0\n$E,2,0\n": "pride 5.00 1; emma 2.00 0",
	})
}

func TestWhatSurroundsTheTable(t *testing.T) {
	const want = "pride 12.50 3; emma 8.00 1"
	check(t, Request{}, map[string]string{
		"Stock report\nThe Shop, High Street\n\nISBN,Title,Price,Qty\n$P,A,12.50,3\n$E,B,8,1\n\nTotal,,20.50,4":        want,
		"Stock;;;\nTitel;ISBN;VK;Bestand\nA;$P;12,50;3\nTitel;ISBN;VK;Bestand\nB;$E;8,00;1\nSumme;;20,50;4\n2 Artikel": want,
		"sep=|\r\nISBN|Price|Qty\r\n$P|12.50|3\r\n$E|8|1\r\n\x1a":                                                      want,
		"ISBN\tTitle\tPrice\tQty\r$P\t\"A, \"\"B\"\"\rC\"\t12.50\t3\r$E\t12\" vinyl\t8\t1":                             want,
		"ISBN,Price,Qty,Notes\n$P,12.50,3\n$E,8,1":                                                                     want,
		"ISBN,Price,Qty\n$P,12.50,3,\n$E,8,1,\n":                                                                       want,
		"ISBN,Title,Price,Qty\n$P,A,12.50,3\n$C,Eats, Shoots,9,1\n$E,B,8,1\n":                                          want,
		"ISBN,Item Name,Description,Qty\n$P,,A long blurb,1\n":                                                         "pride - 1 [||]",
		"$P\n$E\n": "pride - ?; emma - ?",
	})
}

func TestFilesThatInviteAWrongReading(t *testing.T) {
	const two = "ISBN,Title,Author,Price,Qty,Cost\n$P,A,X,12.50,3,4\n$C,C,X,7,1,4\n"
	cards := "ISBN,Price,Qty\n$P,5,1\n"
	for n := range 30 {
		cards += fmt.Sprint(10000000+n, ",2,9\n")
	}
	check(t, Request{}, map[string]string{
		"sku,composite_sku,retail_price,inventory_Shop\n$P,,8.99,0\nSET1,$P,45,2\n": "pride 8.99 0",
		"EAN;Ancien ISBN;Autre ISBN;Prix;Stock\n$P;$E;$C;5;1\n":                     "pride 5.00 1",
		cards: "pride 5.00 1",

		"ISBN;Nettopreis;Listenpreis;Bestand\n$P;5,39;8,99;1\n":                                "pride 8.99 1",
		"ISBN,Unit Price,RRP,Qty\n$P,5,9,1\n":                                                  "refused: selling price (Unit Price, RRP)",
		"ISBN,List Price,Sale Price,Qty\n$P,8.99,0.00,1\n$E,9,7,1\n":                           "pride 8.99 1; emma 7.00 1",
		"ISBN,R.R.P.,Qty Avail\n$P,8.99,1\n":                                                   "pride 8.99 1",
		"EAN;Prix TTC (TVA incluse);Taux TVA;Stock\n$P;8,99;5,5;1\n":                           "pride 8.99 1",
		"ISBN,Section,Published,Regular Price\n$P,\"Mind, Body\",0,5\n":                        "pride 5.00 ? [||Mind, Body]",
		"SKU,Einddatum actieprijs,Actieprijs,Reguliere prijs,Voorraad\n$P,2020-01-01,8,10,1\n": "pride 10.00 1",

		"ISBN,Price,Qty\n$P,5,(1)\n":          "pride 5.00 0",
		"ISBN,Price,In stock?\n$P,5,2\n":      "pride 5.00 2",
		"ISBN,Price,OH,Available\n$P,5,0,Y\n": "pride 5.00 0",
		"ISBN,Price,Ex,Available\n$P,5,0,Y\n": "refused: quantity in stock",
		"ISBN,Price,Qty\n$P,20,0\n$PS,60,\n":  "pride 20.00 0; pride+ 60.00 ?",

		two + "$E,Two\nlines,X,8,1,4\n" + "9780141439600,D,X,6,1,4\n":          "pride 12.50 3; 9780141439600 6.00 1; camus 7.00 1",
		two + "$E,B,8,1,4\n" + "9780141439600,D,X,6,1,4\n":                     "pride 12.50 3; 9780141439600 6.00 1; camus 7.00 1",
		two + "On order\nISBN,Title,Author,Cost,On order,Due\n$E,B,X,4,20,1\n": "pride 12.50 3; camus 7.00 1",
		"ISBN;Title;Price\n$P;\"Open;1\n$E;B;2\n$C;Vinyl 12\";3\n":             "refused: stray quotation mark in row 2",

		"Title,ISBN,Price\nA,$P,5\nThe End,978014":                                                "refused: middle of row 3",
		"Title,ISBN,Price\nA,$P,5\nNombre de titres : 1":                                          "pride 5.00 ?",
		"ISBN,Title,Price\n$P,A,5\n$E,B,5\n2":                                                     "pride 5.00 ?; emma 5.00 ?",
		rig.Till(1, 200, "5") + strings.Repeat("\x00", 4000):                                      "refused: cut short",
		"EXTRACTION STOCK DU 01/03/2026\n1234CARTE0000000100010000000200\n1234$C00030000000760\n": "camus 7.60 3",
	})
}

func TestBadFilesAreRefusedWithTheReason(t *testing.T) {
	const start = "Title,ISBN,Price,Qty\nA,$P,12.50,3\n"
	check(t, Request{}, map[string]string{
		"": "refused: empty", "\ufeff \r\n": "refused: empty", "ISBN,Price,Qty\n": "refused: a header but no rows",
		"%PDF-1.7": "refused: a PDF", "<!DOCTYPE html><p>Sign in": "refused: a web page", "PK\x03\x04cut": "refused: damaged",
		"\xd0\xcf\x11\xe0": "refused: old Excel", strings.Repeat("\x01\x02x", 99): "refused: not text",
		start + "B,$E,8.": "refused: middle of row 3", start + "B,97801": "refused: middle of row 3", start + "The Tit": "refused: middle of row 3",
		start + "\"B, or\nC": "refused: cut short", start + "B,$E\n": "refused: middle of row 3",
		"ISBN,Price,Qty\n$P,5,1\n9780": "refused: middle of row 3", "ISBN,Price,Qty\n" + strings.Repeat("$P,5,1\n", 5) + "$E,5,": "refused: middle of row 7",
		start + strings.Repeat("x", 3<<20):          "refused: a line of more than",
		"ISBN\n" + strings.Repeat("x\n", MaxRows+1): "refused: more than 500000 rows",
	})
	check(t, Request{Force: true}, map[string]string{start + "B,$E,8.": "pride 12.50 3"})
}

func TestEncodingsWhoseFirstAccentComesLate(t *testing.T) {
	s := newShop(t, rig.SQLite(t))
	text := "EAN;Titre;Prix;Stock\r\n" + strings.Repeat("2000000000015;Carte postale sans accent;1,00;1\r\n", 12_000) + camus + ";L’Étranger à Noël;7,60;3\r\n"
	for _, enc := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		content, err := enc.NewEncoder().String(text)
		rig.Check(t, err)
		rig.Equal(t, fmt.Sprint(enc), s.understood(content, Request{}, true), "camus 7.60 3 [L’Étranger à Noël||]")
	}
}

func TestAnyOrdinaryWayOfSavingGivesTheSameStock(t *testing.T) {
	s := newShop(t, rig.SQLite(t))
	text := rapid.Map(rapid.SliceOfN(rapid.SampledFrom([]string{"a", "É", ",", ";", `"`, " ", "\t", "|", "total", "7"}), 0, 6), func(parts []string) string {
		return "T" + strings.Join(parts, "") + "z"
	})
	rapid.Check(t, func(rt *rapid.T) {
		order := rapid.Permutation([]int{0, 1, 2, 3, 4}).Draw(rt, "order")
		mark := rapid.SampledFrom([]string{".", ","}).Draw(rt, "mark")
		var file strings.Builder
		out := csv.NewWriter(&file)
		out.Comma, out.UseCRLF = rapid.SampledFrom([]rune(",;\t|")).Draw(rt, "separator"), rapid.Bool().Draw(rt, "crlf")
		write := func(cells ...string) {
			_ = out.Write([]string{cells[order[0]], cells[order[1]], cells[order[2]], cells[order[3]], cells[order[4]]})
		}
		write("ISBN", "Title", "Cost", "Price", "Stock")
		var want []string
		for n := range rapid.IntRange(1, 8).Draw(rt, "rows") {
			title, cents, quantity := text.Draw(rt, "title"), rapid.IntRange(1, 99999).Draw(rt, "cents"), rapid.IntRange(0, 2000).Draw(rt, "quantity")
			write(string(rig.ISBN(n+1)), title, "1", fmt.Sprintf("%d%s%02d", cents/100, mark, cents%100), strconv.Itoa(quantity))
			want = append(want, fmt.Sprintf("%s %d.%02d %d [%s||]", rig.ISBN(n+1), cents/100, cents%100, quantity, tabular.OneLine(title)))
		}
		out.Flush()
		content := file.String()
		if rapid.Bool().Draw(rt, "unended") {
			content = strings.TrimRight(content, "\r\n")
		}
		if got := s.understood(content, Request{}, true); got != strings.Join(want, "; ") {
			rt.Fatalf("%q\n got %s\nwant %s", content, got, strings.Join(want, "; "))
		}
	})
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		"ISBN,Title,Price,Qty\n$P,A,12.50,3\n", "EXTRACTION STOCK DU 01/03/2026\r\n0001$P00030000001250\r\n", "$P;1\n\"", "sep=;\nSKU;Current Quantity A;Price A\n$P;1;2",
		"Type,SKU,Stock,Regular price,Sale price,Parent\nvariable,$P,2,,,\nvariation,,parent,5,4,$P\n", "Handle,Title,SKU,Location,Available\na,,$P,x,1\n",
	} {
		f.Add(withISBNs(seed))
	}
	s := newShop(f, rig.SQLite(f))
	f.Fuzz(func(t *testing.T, content string) {
		file, err := s.Receive(strings.NewReader(content))
		rig.Check(t, err)
		defer file.Close()
		p, err := s.read(t.Context(), file, Request{})
		rig.Check(t, err)
		defer p.release()
		for _, r := range p.records {
			item := r.applyTo(models.StockItem{})
			if _, err := book.ParseISBN(string(keyOf(r.isbn))); err != nil && r.isbn != 0 || item.Quantity < 0 || item.Price.Minor < 0 || !utf8.ValidString(r.text) || strings.Count(r.text, "\x00") != 8 {
				t.Errorf("%+v", r)
			}
		}
	})
}
