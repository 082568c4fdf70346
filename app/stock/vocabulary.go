package stock

import "strings"

// The words of columns' names, folded, in English, French, German, Spanish, Italian, Dutch and Portuguese.

// exactNames has the roles that are known by a whole name, written without spaces. Earlier names outrank later ones.
var exactNames = func() map[string]meaning {
	all := map[string]meaning{}
	for role, names := range map[role]string{
		titleRole: `title booktitle producttitle itemtitle titre titredulivre titreouvrage titredelouvrage titel buchtitel kurztitel titulo titolo boektitel itemname productname
			nomdelarticle nomduproduit artikelname produktname nombredelarticulo name nom nombre nome naam designation libelle libellearticle
			bezeichnung artikelbezeichnung itemdescription book livre buch item product description descripcion descrizione omschrijving beschreibung`,
		authorsRole: `author authors authorname primaryauthor auteur auteurs autrice autor autoren autorin autorinnen verfasser urheber autores autora
			autore autori schrijver writer author1 auteur1 autor1 contributor contributors`,
		givenNameRole: `firstname givenname forename prenom vorname voornaam`,
		surnameRole:   `lastname surname familyname nachname achternaam apellido apellidos cognome apelido sobrenome`,
		publisherRole: `publisher publishername editeur editeurs maisondedition verlag editorial editore casaeditrice uitgever uitgeverij editora imprint editions`,
		yearRole: `year publicationyear yearpublished pubyear annee jahr erscheinungsjahr ano anno jaar pubdate publicationdate datedeparution parution
			erscheinungsdatum`,
		sectionRole: `section rayon abteilung seccion sezione reparto afdeling reportingcategory category categoryname categories categorie kategorie
			kategorien categoria categorias categorieen productcategory department dept warengruppe famille genre subject materia rubriek theme shelf`,
		locationRole: `location locationname outlet store branch magasin emplacement filiale standort lagerort`,
		currencyRole: `currency devise monnaie wahrung waehrung moneda valuta moeda`,

		trackedRole:         `trackinventory trackstock variantinventorytracker inventorytracker`,
		publishedRole:       `published publie veroffentlicht publicado pubblicato gepubliceerd`,
		handleRole:          `handle urlhandle handleid`,
		typeRole:            `type typ tipo`,
		idRole:              `id`,
		parentRole:          `parent ubergeordnetesprodukt superior genitore hoofd`,
		listingRole:         `listingid bookcondition jacketcondition bindingtext sellercatalog1`,
		conditionRole:       `condition itemcondition zustand etat conservacion condizioni staat conditie`,
		channelRole:         `fulfillmentchannel fulfilmentchannel`,
		onSaleRole:          `onsale ensolde enpromotion enpromo imangebot enoferta inofferta`,
		discountModeRole:    `discountmode discounttype`,
		discountValueRole:   `discountvalue`,
		discountAmountRole:  `discountamount montantdelaremise`,
		discountPercentRole: `discountpercent pourcentagederemise pourcentagedereduction`,
		saleStartRole:       `discountfrom reductionde`,
		saleEndRole:         `discountto reductiona`,
		surchargeRole:       `surcharge`,
		orderRole:           `disc ussrp`,
	} {
		for rank, name := range strings.Fields(names) {
			all[name] = meaning{role, rank}
		}
	}
	for name := range strings.FieldsSeq("barcode codebarre codebarres codeabarres codigodebarras codiceabarre") {
		all[name] = meaning{isbnRole, barcodeRank}
	}
	for name := range strings.FieldsSeq("code productcode itemcode stockcode codearticle reference ref artikelnummer artikelnr artnr codigo codice") {
		all[name] = meaning{isbnRole, skuRank}
	}
	return all
}()

var (
	barcodeWords = newWordSet("ean gtin upc barcode barcodes strichcode gencod gencode streepjescode")
	// otherBookWords mark an ISBN that is not that of the row's own printed book.
	otherBookWords       = newWordSet("related similar replaces replacement series previous next ebook digital parent composite component included old original ancien nachfolge nachfolger vorganger")
	identifierQualifiers = newWordSet("variant product item book primary main number no nr nummer code codigo codice or ou oder o of")

	priceWords = newWordSet(`price prix tarif pu pv pvttc ppttc pvp preis vk vkpreis verkaufspreis ladenpreis bruttopreis endpreis einzelpreis
		angebotspreis precio prezzo prijs verkoopprijs actieprijs preco retail sell rrp srp msrp uvp listenpreis adviesprijs nettopreis`)
	priceQualifiers = newWordSet(`selling sale sales unit item variant our shop store current regular normal gross inc incl including with vat tax
		de du vente public ttc unitaire regulier promo brutto inkl mwst regularer gebundener venta publico rebajado di vendita offerta in en
		reguliere btw iva venda special each d tva incluse included inclusive inklusive incluido inclusa
		your my own votre notre mon ihr unser mein eigener uw onze su tu nuestro suo nostro default`)
	unitWords      = newWordSet("unit unitaire pu einzelpreis each")
	listPriceWords = newWordSet("list cover rrp srp msrp uvp recommended suggested publisher editeur conseille listenpreis listino copertina adviesprijs")
	currencyWords  = newWordSet("eur euro euros gbp usd cad aud nzd chf sek nok dkk pln czk jpy inr zar")
	// WooCommerce has a regular price, and a sale price that replaces it.
	regularPriceWords = newWordSet("regular regulier regularer normal listino reguliere")
	salePriceWords    = newWordSet("sale promo angebotspreis rebajado offerta actieprijs")
	startWords        = newWordSet("starts start debut beginnt empieza inizio partenza startdatum")
	endWords          = newWordSet("ends end fin endet termina fine einddatum")

	quantityWords = newWordSet(`quantity qty qoh soh oh stk stock instock inventory available avail hand onhand copies count units quantite qte exemplaires dispo
		disponible bestand lagerbestand istbestand menge anzahl lager verfugbar vorratig exemplare stuck cantidad existencias inventario unidades
		quantita qta giacenza magazzino copie voorraad aantal quantidade estoque`)
	quantityQualifiers = newWordSet(`in on of at free total current variant level shop store number no not editable en de d nb nombre actuel actuelle reel
		physique magasin im am auf ist aktuell aktueller aktuelle actual op`)
	numberWords            = newWordSet("no number nr num nummer numero")
	squareQuantityPrefixes = []string{"Current Quantity ", "Quantité actuelle ", "Cantidad actual "}

	// otherWords mark a column that is neither the selling price nor the stock, whatever else its name says.
	otherWords = newWordSet(`cost costs supply supplier purchase purchased buy buying wholesale trade achat pa revient fournisseur ek ekpreis einkauf
		einkaufspreis einstandspreis costo coste compra acquisto inkoop inkoopprijs custo compare before variable takeaway margin marge discount remise
		rabatt value valeur wert lagerwert date datum id code option weight poids gewicht page pages seiten rate taux dewey
		rating edition volume auflage unlimited unbegrenzt unbegrenzte illimite`)
	titleWords       = newWordSet("title titles titre titres titel titulo titulos titolo titoli titels")
	titleQualifiers  = newWordSet("book item product short full long main and subtitle sub sous untertitel subtitulo sottotitolo ondertitel du de l livre ouvrage complet")
	authorWords      = newWordSet("author authors auteur auteurs autor autoren autorin autores autore autori verfasser schrijver contributor")
	authorQualifiers = newWordSet("book main primary principal full fullname name names nom complet completo display de l du des s 1 2 3 4 5")
	givenNameWords   = newWordSet("first firstname given forename forenames prenom prenoms vorname vornamen voornaam")
	surnameWords     = newWordSet("last lastname surname family famille nachname familienname achternaam apellido apellidos cognome apelido sobrenome")

	// notQuantityWords mark a number that is not the stock.
	notQuantityWords = newWordSet(`order orders ordered onorder reorder backorder backorders backordered restock min minimum mini max maximum maxi low alert
		threshold target ideal new incoming due committed unavailable reserved allocated sold sales received returned pack carton status policy track
		tracking enabled faible commande commandee commandes commandees cde reassort seuil alerte vendu vendue vendus vendues ventes reserve reservee
		bestellt bestellte bestellmenge bestellbestand bestellung meldebestand mindestbestand sollbestand soll verkauft verkaufte reserviert
		pedido pedida minimo vendidos ordinata ordinati besteld verkocht vat tax tva mwst iva btw`)

	yesWords       = newWordSet("1 y yes true x oui o vrai ja j wahr si sim waar vero verdadero instock available enstock disponible vorratig")
	noWords        = newWordSet("0 n no false non faux nein falsch nee nao onwaar falso outofstock soldout notstocked backorder onbackorder epuise rupture vergriffen")
	unlimitedWords = newWordSet("unlimited illimite unbegrenzt ilimitado illimitato onbeperkt")
	totalWords     = newWordSet(`total totals totaux subtotal sum summe zwischensumme gesamt gesamtsumme gesamtbestand totale subtotale totaal subtotaal
		ergebnis teilergebnis gesamtergebnis eindtotaal ubertrag`)
	totalQualifiers = newWordSet("grand sub sous general for of all pour fur de van per publisher editeur verlag books copies qty quantity value amount stock complessivo geral")
	// footerWords mark the totals and other lines that a report ends with.
	footerWords = newWordSet(`total totals totaux subtotal sum summe gesamt gesamtsumme gesamtbestand totale totaal printed generated exported created page
		seite end fin ende report imprime edite gedruckt erstellt items titles rows records articles references lignes artikel positionen datensatze titres valeur lagerwert anzahl`)
)
