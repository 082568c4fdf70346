package stock

import (
	"strings"
	"testing"

	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

func TestThePriceIsTheOneThatACustomerPays(t *testing.T) {
	const wix = "handleId,fieldType,name,sku,price,surcharge,visible,discountMode,discountValue,inventory\n"
	const presta = "Name *;EAN13;Price tax included;On sale (0/1);Discount amount;Discount percent;Discount from (yyyy-mm-dd);Discount to (yyyy-mm-dd);Quantity\n"
	check(t, Request{}, map[string]string{
		wix + "a,Product,A,$P,20,,true,PERCENT,12.5,3\nb,Product,B,$E,9.5,,true,AMOUNT,1.5,InStock\n":      "pride 17.50 3; emma 8.00 yes",
		wix + "a,Product,A,,10,,true,PERCENT,10,\na,Variant,,$P,,5,true,,,1\na,Variant,,$E,,-2,true,,,2\n": "pride 13.50 1; emma 7.20 2",
		wix + "a,Product,A,$P,5,,true,AMOUNT,6,3\n":                                                        "refused: leaves no price",
		presta + "A;$P;10;1;;25;;0000-00-00;1\nB;$E;10;1;2;;2020-01-01;2020-02-01;1\nC;$C;10;0;2;;;;1\n":   "pride 7.50 1; emma 10.00 1; camus 8.00 1",
		"SKU,Price,Sale Price,On Sale,Stock\n$P,10,7,Yes,3\n$E,12,1,No,Unlimited\n":                        "pride 7.00 3; emma 12.00 ?",
		"ISBN,Price,Discount,Qty\n$P,10,35,1\n":                                                            "pride 10.00 1",

		"ISBN;Price tax included;Unit price;Qty\n$P;7.99;;1\n":   "pride 7.99 1",
		"ISBN;Prix unitaire;Prix public;Stock\n$P;0,00;7,99;1\n": "pride 7.99 1",
		"ISBN;Price;Price net;Qty\n$P;;7.99;1\n":                 "refused: selling price (Price net)",
		"ISBN;Price;Amount;Qty\n$P;;7.99;1\n":                    "refused: selling price (Amount)",
		"ISBN;Price;Price Unit;Stock;Qty\n$P;5;each;;2\n":        "pride 5.00 2",
	})
}

func TestWhatIsNotForSaleIsLeftOut(t *testing.T) {
	files := map[string]string{}
	for header, values := range map[string]string{
		"Visible": "Yes No", "Active (0/1)": "1 0", "Hidden": "No Yes", "is_deleted": "false true", "Show on website": "Y N", "Sold": "no yes",
		"Not for sale": "N Y", "En ligne": "oui non", "Gesperrt": "nein ja", "Verkauft?": "FALSCH WAHR", "Activo": "sí no", "Status": "Active Inactive",
		"Statut": "Disponible Vendu", "Item state": "available withdrawn", "Stage": "Live Archived", "Published": "TRUE FALSE",
	} {
		shown, hidden, _ := strings.Cut(values, " ")
		files["ISBN;Price;Qty;"+header+"\n$P;5;1;"+shown+"\n$E;5;1;"+hidden+"\n"] = "pride 5.00 1"
	}
	for _, header := range []string{"Signed", "Taxable", "First edition?"} {
		files["ISBN;Price;Qty;"+header+"\n$P;5;1;yes\n$E;5;1;no\n"] = "pride 5.00 1; emma 5.00 1"
	}
	files["ISBN;Price;Qty;Sold\n$P;5;1;12\n"] = "pride 5.00 1"
	files["ISBN;Price;Qty;Sold\n$P;5;1;1\n"] = "refused: hidden or sold (Sold)"
	for header, values := range map[string]string{"Discontinued": "N Y", "Web": "TRUE FALSE", "Date sold": " 2026-02-01"} {
		shown, hidden, _ := strings.Cut(values, " ")
		file := "ISBN;Price;Qty;" + header + "\n$P;5;1;" + shown + "\n$E;5;1;" + hidden + "\n"
		files[file] = "refused: hidden or sold (" + header + ")"
		check(t, Request{Choice: models.ColumnChoice{Columns: map[string]string{"for_sale": "#4"}}}, map[string]string{file: "pride 5.00 1"})
	}
	files["ISBN;Price;Qty;Date last sold\n$P;5;1;2026-02-01\n"] = "pride 5.00 1"
	const unsure = "ISBN;Price;Qty;Visible to trade\n$P;5;1;yes\n$E;5;1;no\n"
	files[unsure] = "refused: hidden or sold (Visible to trade)"
	check(t, Request{}, files)

	for choice, want := range map[string]string{"#4": "pride 5.00 1", NoColumn: "pride 5.00 1; emma 5.00 1"} {
		check(t, Request{Choice: models.ColumnChoice{Columns: map[string]string{"for_sale": choice}}}, map[string]string{unsure: want})
	}
}

func TestNoNeedlessQuestionIsAsked(t *testing.T) {
	check(t, Request{}, map[string]string{
		"Barcode,Track stock,Available for sale [Quay],Price [Quay],In stock [Quay],Available for sale [Mill],Price [Mill],In stock [Mill]\n" +
			"$P,Y,Y,8,3.000,Y,8,1.000\n$E,Y,N,9,2.000,N,9,0.000\n": "pride 8.00 4",
		"item-name\tlisting-id\tprice\tquantity\tasin1\tproduct-id\tfulfillment-channel\nA\tX\t6\t1\t0141439513\t$P\tDEFAULT\nB\tY\t6\t\t0141439580\t$E\tAMAZON\n": "pride 6.00 1; emma 6.00 ?",
		"Sparten-Nr.;Titel;Zustand (1-4);ISBN;Bestell-Nr;Ihr Preis in €;unbegrenzte Stückzahl?\n100;A;2;$P;17;12,00 €;nein\n100;A;3;$P;18;12,00 €;nein\n":          "pride 12.00 1; pride+ 12.00 1",
	})
}

func TestTitlesAndAuthorsAreFoundByTheirWords(t *testing.T) {
	files := map[string]string{}
	for header, cells := range map[string]string{
		"Title:Subtitle;Author":               "Emma;Jane Austen",
		"Titres;Auteurs":                      "Emma;Jane Austen",
		"Subtitle;Titel/Untertitel;Autor(en)": "A novel;Emma;Jane Austen",
		"Title;Author Last Name;Author First/Middle;Author Fullname": "Emma;Austen;J.;Jane Austen",
		"Title;Author surname;Author forename":                       "Emma;Austen;Jane",
		"Titre;Auteur;Prénom":                                        "Emma;Austen;Jane",
	} {
		files["ISBN;"+header+"\n$E;"+cells+"\n"] = "emma - ? [Emma|Jane Austen|]"
	}
	check(t, Request{}, files)

	s := newShop(t, rig.SQLite(t))
	plan, err := s.Preview(t.Context(), s.file(withISBNs("ISBN,Price,Qty,Status\n$P,500,1,B7\n")), Request{})
	rig.Check(t, err)
	for _, caution := range []string{"No title is read", "lost its decimal marks", "not understood (B7)"} {
		rig.Equal(t, caution, strings.Contains(plan.Summary(true), caution), true)
	}
}

func TestChosenQuantitiesAddUp(t *testing.T) {
	request := Request{Choice: models.ColumnChoice{Columns: map[string]string{"quantity": "Stock LOCAL + #4"}}}
	check(t, request, map[string]string{"ISBN,Prix,Stock LOCAL,Stock MAISON\n$P,5,2,1\n$E,5,,4\n": "pride 5.00 3; emma 5.00 4"})
}

func TestADateIsNoPrice(t *testing.T) {
	files := map[string]string{}
	for _, date := range []string{"46154", "12-May", "12. Mai", "12/05/2026", "12.05.2026", "2026-05-12", "12:50"} {
		files["ISBN;Price;Qty\n$P;7.99;1\n$E;"+date+";1\n"] = "pride 7.99 1; emma - 1"
	}
	check(t, Request{}, files)
}
