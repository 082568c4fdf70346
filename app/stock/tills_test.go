package stock

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

const square = `Token,Item Name,Variation Name,SKU,Categories,Reporting Category,GTIN,Square Online Item Visibility,Price,Online Sale Price,Archived,Sellable,Default Unit Cost,` +
	`Enabled New York,Current Quantity New York,New Quantity New York,Stock Alert Count New York,Price New York,Enabled Annex,Current Quantity Annex,New Quantity Annex,Price Annex
A,Pride,Paperback,$P,,Classics (UCQ2RNIGC2AX6DSFM4FWZSA4),,hidden,12.50,1.00,N,N,4.00,Y,2,99,9,,Y,3,99,
B,,Signed,,,,$E,,variable,,,,4.00,Y,,,,,Y,,,
C,Stranger,Regular,$C,,,,,9.00,,N,,4.00,Y,-1,,,8.00,Y,,,
D,Old,Regular,9780141439600,,,,,9.00,,Y,,4.00,Y,5,,,,Y,5,,
E,Mug,Regular,817285020513,,,,,9.00,,N,,4.00,Y,5,,,,N,,,
`

const shopifyInventory = `Handle,Title,Option1 Value,SKU,HS Code,Location,Incoming,Unavailable,Committed,Available (not editable),On hand (current),On hand (new)
pride,Pride,Default,$P,4901.99,Shop,7,0,1,2,3,
pride,Pride,Default,$P,4901.99,Depot,7,0,0,4,4,
emma,Emma,Default,$E,4901.99,Shop,not stocked,not stocked,not stocked,not stocked,not stocked,
`

func TestEveryTill(t *testing.T) {
	check(t, Request{}, map[string]string{
		square:           "pride 12.50 5 [Pride||Classics]; emma - ? [Pride||Classics]; camus 8.00 0 [Stranger||]",
		shopifyInventory: "pride - 6; emma - 0",

		`Handle,Title,Vendor,Product Category,Type,Published,Variant SKU,Variant Inventory Tracker,Variant Inventory Qty,Variant Inventory Policy,Variant Price,Variant Compare At Price,Variant Barcode,Image Src,Cost per item,Price / France,Status
austen,Austen,V,Media > Books,Classics,FALSE,A1,shopify,3,deny,12.50,20.00,'$P,a.jpg,4.00,1.00,active
austen,,,,,,$E,,0,deny,8.00,,,,4.00,,
austen,,,,,,,,,,,,,b.jpg,,,
camus,Stranger,V,,,TRUE,,shopify,1,deny,9.00,,$C,,,,draft
camus,,,,,,,shopify,1,deny,9.00,,9780141439600,,,,
`: "pride 12.50 3 [Austen||Classics]; emma 8.00 ? [Austen||Classics]",

		`ID,Type,SKU,"GTIN, UPC, EAN, or ISBN",Name,Published,Date sale price starts,Date sale price ends,In stock?,Stock,Low stock amount,Sale price,Regular price,Categories,Parent
1,simple,x,$P,Pride,1,,,1,3,2,9.5,12.5,"Books > Mind\, Body, Gifts",
2,variable,austen,,Emma,1,,,1,4,,,,Classics,
3,variation,$E,,Emma - Paperback,1,2026-01-01 0:00:00,2026-03-01 23:59:59,1,parent,,5,8,,austen
4,simple,$C,,Stranger,1,2026-03-02 0:00:00,,1,,,7,9,Uncategorized,
5,simple,9780141439600,,Draft,'-1,,,1,1,,,9,,
`: "pride 9.50 3 [Pride||Mind, Body]; emma 8.00 4 [Emma - Paperback||Classics]; camus 7.00 yes [Stranger||]",

		`ID,Type,UGS,Nom,Publié,En stock ?,Stock,Montant de stock faible,Tarif promo,Tarif régulier
1,simple,$P,Orgueil,1,1,'-1,2,,"12,50"
2,simple,$E,Emma,1,0,,,"7,90","8,50"
`: "pride 12.50 0; emma 7.90 0",

		`id,handle,sku,name,type,supply_price,retail_price,tax_value,active,track_inventory,inventory_Main_Outlet,reorder_point_Main_Outlet,restock_level_Main_Outlet,inventory_Annex
a,pride,$P,Pride,Classics,4,2.5,0.2,1,1,2,9,9,1
b,emma,$E,Emma,,4,8,0,1,0,0,9,9,0
c,camus,$C,Stranger,,4,8,0,0,1,5,9,9,0
`: "pride 2.50 3 [Pride||Classics]; emma 8.00 ? [Emma||]",

		`Item name,Variations,Price,Cost price,Variable price? (Yes/No),Tax rate (%),Regular price (before sale),Takeaway price,Track inventory? (Yes/No),Quantity,Low stock threshold,SKU,Barcode,Category
"Austen ",,,,,5.5,,,,,,,,Classics
,Pride,12.50,4,No,,15.00,,Yes,3,1,,$P,
,Emma,8.00,4,No,,,,No,0,0,$E,,
`: "pride 12.50 3 [Austen||Classics]; emma 8.00 ? [Austen||Classics]",

		"EXTRACTION STOCK DU 01/03/2026\r\n1234$C00030000000760\r\n1234000014143951300120000001250\r\n1234300000000001700010000000200\r\n": "pride 12.50 12; camus 7.60 3",
		"EXTRACTION STOCK DU 01/03/2026\r\n1234$C00030000000760\r\n1234$P0001000":                                                          "refused: middle of row 3",
		"EXTRACTION STOCK DU 01/03/2026\r\n1234$C00030000000760\r\n123497801":                                                              "refused: middle of row 3",
		"EXTRACTION STOCK DU 01/03/2026\r\n":                                                                                               "refused: no rows",

		"listingid\ttitle\tisbn\tprice\tquantity\n1\tPride\t$P\t5.00\t\n2\tPride\t$P\t5.00\t\n3\tEmma\t$E\t6.00\t0\n4\tOld\t\t90.00\t1\n": "pride 5.00 2; emma 6.00 0",
		"ISBN;Titel;EK;VK;Bestand;Bestellt\r\n$P;Gr\xf6\xdfe;7,10;1.012,50;3,000;5\r\n":                                                   "pride 1012.50 3 [Größe||]",
	})
}

func TestOneLocation(t *testing.T) {
	at := func(location string) Request { return Request{Choice: models.ColumnChoice{Location: location}} }
	check(t, at("annex"), map[string]string{
		square: "pride 12.50 3; emma - ?; camus 9.00 ?", shopifyInventory: "refused: it has: Shop, Depot", "ISBN,Qty\n$P,1\n": "refused: names no locations",
	})
	check(t, at("Depot"), map[string]string{shopifyInventory: "pride - 4", square: "refused: it has: New York, Annex"})
}

func TestAFilesOwnDate(t *testing.T) {
	s := newShop(t, rig.SQLite(t))
	for title, want := range map[string]string{
		"EXTRACTION STOCK DU 01/03/2026": "1 March 2026", "Stock as of 2026-02-27": "27 February 2026", "Bestand 01.02.2026": "1 February 2026",
		"Inventory 02/27/2026": "27 February 2026", "Inventory 01/02/2026": "", "Since 2020-01-01": "", "Stock 2027-01-01": "", "Stock 2026-01-01 to 2026-02-01": "",
	} {
		rows := "\nISBN,Qty\n" + pride + ",1\n"
		if strings.HasPrefix(title, "EXTRACTION") {
			rows = "\n1234" + pride + "00010000000500\n"
		}
		p, err := s.Preview(t.Context(), s.file(title+rows), Request{})
		rig.Check(t, err)
		rig.Equal(t, title, s.Settings.Locale.Moment(p.CountedAt), cmp.Or(want, "2 Mar 2026, 09:00"))
	}
}

func TestWorkbooks(t *testing.T) {
	s, workbook := newShop(t, rig.SQLite(t)), excelize.NewFile()
	rig.Check(t, workbook.SetCellStr("Sheet1", "A1", "Read me first"))
	_, err := workbook.NewSheet("Items")
	rig.Check(t, err)
	for i, row := range [][]any{{}, {"SKU", "Item Name", "Price", "Stock"}, {9780141439518, 1984, 12.989999999999998, 3.0}, {emma, "Emma", "8,50", 1}, {"Total", nil, nil, 4}} {
		rig.Check(t, workbook.SetSheetRow("Items", fmt.Sprint("A", i+1), &row))
	}
	rig.Check(t, workbook.SetRowVisible("Items", 4, false))
	content, err := workbook.WriteToBuffer()
	rig.Check(t, err)
	rig.Equal(t, "the second sheet", s.understood(content.String(), Request{}, true), "pride 12.99 3 [1984||]; emma 8.50 1 [Emma||]")

	for part, size := range map[string]uint64{"xl/worksheets/sheet1.xml": 4 << 30, "xl/styles.xml": 100 << 20, "xl/sharedStrings.xml": 100 << 20} {
		var bomb bytes.Buffer
		archive := zip.NewWriter(&bomb)
		_, err := archive.Create("xl/workbook.xml")
		rig.Check(t, err)
		_, err = archive.CreateRaw(&zip.FileHeader{Name: part, Method: zip.Deflate, UncompressedSize64: size})
		rig.Check(t, errors.Join(err, archive.Close()))
		rig.Equal(t, part, strings.Contains(s.understood(bomb.String(), Request{}, false), "unpacks to more than"), true)
	}
}

// The real exports are mostly not of books, so each row is given an ISBN.
func TestRecordedExportsOfTills(t *testing.T) {
	s := newShop(t, rig.SQLite(t))
	for name, test := range map[string]struct{ identifier, want string }{
		"square-bookshop-import.csv": {"SKU", "Price|Current Quantity Rough Draft Bar & Books|9|- ?"},
		"square-four-locations.csv":  {"SKU", "Price|Current Quantity Cerritos, Current Quantity Mission Viejo, Current Quantity Storage, Current Quantity Westminster|39|59.99 0"},
		"shopify-inventory-2023.csv": {"SKU", "|Available|30|- 103"},
		"shopify-products.csv":       {"Variant Barcode", "Variant Price|Variant Inventory Qty|30|595.00 3"},
		"sumup-french-shop.csv":      {"Barcode", "Price|Quantity|5|20.00 ?"},
		"woocommerce-layout.csv":     {"SKU", "Regular price, Sale price|Stock|21|45.00 yes"},
	} {
		content, err := os.ReadFile(rig.Sample(t, "tills", name))
		rig.Check(t, err)
		rows, err := csv.NewReader(bytes.NewReader(content)).ReadAll()
		rig.Check(t, err)
		for n, row := range rows[1:] {
			row[slices.Index(rows[0], test.identifier)] = string(rig.ISBN(n + 1))
		}
		p, err := s.Preview(t.Context(), s.file(rig.CSV(rows)), Request{})
		rig.Check(t, errors.Join(err, p.Refusal))
		first := describe(p.Samples[0], false)[14:]
		rig.Equal(t, name, fmt.Sprintf("%s|%s|%d|%s", p.Layout.Names(FieldPrice), p.Layout.Names(FieldQuantity), p.Report.Books, first), test.want)
		rig.Equal(t, name+": problems", fmt.Sprint(p.Problems), "[]")
	}
}
