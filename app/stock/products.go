package stock

import (
	"slices"
	"strings"

	"shelftalker/app/book"
)

// Tills that sell variants write a product over several rows, and leave a later row blank where it agrees with the first.

// products holds what later rows take from earlier ones.
type products struct {
	previous []string           // the cells of the latest row that had a title
	parents  map[string]*parent // WooCommerce's variable products, by "id:" and their id, and by their SKU
}

// parent is a WooCommerce product whose variations have rows of their own.
type parent struct {
	isbn                         book.ISBN
	section, published, quantity string
	title                        string
}

// inherit fills a row's blank cells from its product. It reports false for a row that is not an item for sale: a
// parent, or one of Shopify's rows for a further picture. parentISBN is for a row that has none of its own.
func (r *rowReader) inherit(cells []string) (parentISBN book.ISBN, isItem bool) {
	if r.wooCommerce {
		return r.inheritFromParent(cells)
	}
	if !r.withVariants {
		return "", true
	}
	if r.field(cells, FieldTitle) != "" {
		r.previous = append(r.previous[:0], cells...)
		return "", true
	}
	if r.cell(cells, handleRole) != r.cell(r.previous, handleRole) {
		return "", true
	}
	identified := slices.ContainsFunc(r.identifiers, func(id *identifier) bool { return cellAt(cells, id.column) != "" })
	isItem = identified || r.field(cells, FieldPrice) != "" || r.field(cells, FieldQuantity) != ""
	inherited := append([]int{r.column(FieldTitle), r.column(FieldSection), r.column(fieldDescription)}, r.Columns[FieldForSale]...)
	if !r.isShopifyTracker() {
		inherited = append(inherited, r.roles[trackedRole])
	}
	if r.roles[surchargeRole] != none { // Wix gives a variant only its difference from the product's price
		inherited = append(inherited, r.column(FieldPrice), r.roles[discountModeRole], r.roles[discountValueRole])
	}
	for _, column := range inherited {
		fill(cells, column, cellAt(r.previous, column))
	}
	return "", isItem
}

func (l *mapping) isWooCommerce() bool {
	hasSKU := slices.ContainsFunc(l.Headers, func(name string) bool { return name == "SKU" || name == "UGS" })
	return !l.has(handleRole) && (hasSKU || l.has(inStockRole) || l.has(idRole) && l.has(typeRole)) &&
		slices.ContainsFunc(l.withRole(priceRole), func(c int) bool { return regularPriceWords.anyOf(l.words(c)) })
}

func (l *mapping) hasVariants() bool {
	return slices.ContainsFunc(l.allColumns(), func(c int) bool { return variantWords.anyOf(l.words(c)) })
}

func (r *rowReader) inheritFromParent(cells []string) (parentISBN book.ISBN, isItem bool) {
	if strings.HasPrefix(r.cell(cells, typeRole), "variable") {
		p := &parent{
			section: strings.Clone(r.field(cells, FieldSection)), published: strings.Clone(r.cell(cells, publishedRole)),
			quantity: strings.Clone(r.field(cells, FieldQuantity)), title: strings.Clone(r.field(cells, FieldTitle)),
		}
		p.isbn, _, _ = r.isbn(cells) // most have none
		r.parents["id:"+r.cell(cells, idRole)] = p
		for _, id := range r.identifiers {
			r.parents[strings.Clone(cellAt(cells, id.column))] = p
		}
		return "", false
	}
	name := r.cell(cells, parentRole)
	p := r.parents[name]
	if name == "" || p == nil {
		return "", true
	}
	fill(cells, r.column(FieldSection), p.section)
	if column := r.column(FieldTitle); p.isbn != "" && p.title != "" && cellAt(cells, column) != "" { // the variation's is "Emma - Used"
		cells[column] = p.title
	}
	if column := r.roles[publishedRole]; p.published != "1" && cellAt(cells, column) != "" {
		cells[column] = p.published
	}
	if column := r.column(FieldQuantity); cellAt(cells, column) == "parent" {
		// The variations share their parent's count. If the parent has an ISBN, they may all be that one book, and their rows would
		// be added up. So only the first gets the count: 5 copies in two variations must not become 10.
		cells[column] = p.quantity
		if p.isbn != "" {
			p.quantity = "0"
		}
	}
	return p.isbn, true
}

func fill(cells []string, column int, value string) {
	if column != none && column < len(cells) && cellAt(cells, column) == "" {
		cells[column] = value
	}
}

// isShopifyTracker tells Shopify's column, in which a blank means "not tracked", from one of yes and no.
func (r *rowReader) isShopifyTracker() bool {
	return r.roles[trackedRole] != none && strings.HasSuffix(strings.ToLower(r.Headers[r.roles[trackedRole]]), "tracker")
}

// variantWords mark the columns of a till that writes variants.
var variantWords = newWordSet("handle variant variation variations")
