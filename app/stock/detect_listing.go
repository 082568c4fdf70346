package stock

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"shelftalker/internal/listings"
	"shelftalker/internal/tabular"
	"shelftalker/lang"
)

// This file finds the columns that tell one listing from another, and those that describe it. None of them is ever asked about: a
// column whose name is not here is not read. So "Notes" and "Comments", which may be private, never reach the site by themselves.

// The names of those columns, folded and without spaces, the best first.
const (
	skuNames = `sku variantsku ugs sellersku code productcode itemcode stockcode codearticle reference ref artikelnummer artikelnr artnr bestellnr
		bestellnummer codigo codice referencia stockno stocknumber itemno itemnumber bookid bookno booknumber inventoryno inventorynumber listingid token
		variantid variationid itemid productid id`
	conditionNames = `condition itemcondition bookcondition newused neworused zustand erhaltung etat etatdulivre conservacion estadodeconservacion condicion
		condizioni condizione staat conditie condicao estado stato`
	formatNames = `binding bindingtext bindingtype einband einbandart bindung reliure encuadernacion legatura encadernacao bindwijze uitvoering format formato
		productform produktform bookformat`
	descriptionNames = `description itemdescription productdescription bookdescription longdescription webdescription bodyhtml body blurb synopsis summary
		shortdescription conditiondescription resume presentation descriptif quatriemedecouverture descriptioncourte beschreibung artikelbeschreibung klappentext
		kurzbeschreibung descripcion sinopsis resumen descrizione sinossi trama omschrijving beschrijving samenvatting descricao sinopse`
	releaseNames = `releasedate release released onsaledate streetdate publicationdate pubdate datepublished publishdate publisheddate datedeparution dateparution
		parution datedesortie sortie datedepublication erscheinungstermin erscheinungsdatum erstverkaufstag erscheintam et evt fechadepublicacion
		fechadelanzamiento fechapublicacion datadiuscita datadipubblicazione verschijningsdatum publicatiedatum datadelancamento datadepublicacao`
	variantNames = `variationname variation variations variant variantname varianttitle nomdelavariation nomdelavariante variante option1value option2value option3value
		option1 option2 option3 optionvalue1 optionvalue2 optionvalue3 attribute1value attribute2value attribute3value variantoptiononevalue variantoptiontwovalue`
	signedNames = `signed autographed signe dedicace signiert firmado firmato gesigneerd assinado`
)

// privateWords, in a remark such as "Description (internal)", keep a column off the site.
var privateWords = newWordSet(`private internal staff hidden confidential admin till prive privee interne intern privat interno interna privado privada riservato`)

func (l *mapping) detectListing() {
	first := func(field Field, names string, fits func(column int) bool) {
		columns := slices.DeleteFunc(l.named(names), func(column int) bool { return !fits(column) })
		if len(columns) > 0 {
			l.Columns[field] = l.preferFilled(columns, tabular.HasContent)[:1]
		}
	}
	first(fieldCondition, conditionNames, l.holdsConditions)
	first(fieldFormat, formatNames, func(column int) bool { return 2*count(l.values(column), hasDigit) <= len(l.values(column)) }) // not sizes
	first(fieldDescription, descriptionNames, func(column int) bool { return !privateWords.anyOf(l.words(column)) })
	first(fieldReleaseDate, releaseNames, func(column int) bool {
		return len(l.values(column)) == 0 || slices.ContainsFunc(l.values(column), func(cell string) bool { return len(cell) > len("2027") })
	})

	barcodes := slices.DeleteFunc(l.withRole(isbnRole), func(column int) bool { return l.meanings[column].rank != barcodeRank })
	if ids := slices.DeleteFunc(append(l.named(skuNames), barcodes...), func(column int) bool { return !l.identifiesItems(column) }); len(ids) > 0 {
		l.Columns[fieldSKU] = ids
	}
	l.variantColumns = l.named(variantNames)
	l.signedColumn = append(l.named(signedNames), none)[0]
}

// named lists the columns that have one of some names, in the order of the names.
func (l *mapping) named(names string) (columns []int) {
	written := make([]string, len(l.Headers))
	for column, header := range l.Headers {
		written[column] = strings.ReplaceAll(foldName(remark.ReplaceAllString(header, "")), " ", "")
	}
	for name := range strings.FieldsSeq(names) {
		if column := slices.Index(written, name); column >= 0 {
			columns = append(columns, column)
		}
	}
	return columns
}

// holdsConditions is false of an "État" that says whether an item is active. Only a plainer name may have grades as numbers, or none.
func (l *mapping) holdsConditions(column int) bool {
	values := l.values(column)
	if name := foldName(l.Headers[column]); strings.Contains(name, "condi") || strings.Contains(name, "zustand") {
		return true
	}
	return len(values) > 0 && 2*count(values, listings.IsCondition) >= len(values)
}

// identifiesItems is false of a column that only repeats the ISBN, that gives many items one value, or that numbers the rows.
func (l *mapping) identifiesItems(column int) bool {
	titles := map[string]string{}
	filled, isbns, shared := 0, 0, 0
	numbersRows := !strings.Contains(foldName(l.Headers[column]), "sku")
	for _, row := range l.sample {
		id, title := cellAt(row, column), cellAt(row, l.column(FieldTitle))
		if id == "" {
			continue
		}
		filled++
		numbersRows = numbersRows && id == strconv.Itoa(filled)
		if earlier := titles[id]; isISBN(id) && markOf(id) == "" {
			isbns++
		} else if earlier != "" && title != "" && earlier != title {
			shared++
		}
		titles[id] = cmp.Or(title, titles[id])
	}
	onlyISBNs := isbns == filled && len(l.sample) < sampleRows
	return !onlyISBNs && (filled == 0 || !numbersRows) && 10*shared <= filled
}

// settleTitle follows staff's choices. A description that serves as the title is no more than that, and a file with titles
// needs no ISBNs.
func (l *mapping) settleTitle() {
	title := l.column(FieldTitle)
	if _, chosen := l.Choice.Columns[string(fieldDescription)]; !chosen && l.column(fieldDescription) == title {
		delete(l.Columns, fieldDescription)
	}
	if title == none && l.column(FieldISBN) == none && l.Questions[FieldISBN] == nil {
		l.Questions[FieldISBN] = lang.Error("stock_question.no_isbn")
	}
}
