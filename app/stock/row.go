package stock

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/bojanz/currency"

	"shelftalker/app/book"
	"shelftalker/app/words"
	"shelftalker/internal/listings"
	"shelftalker/internal/listings/facts"
	"shelftalker/internal/tabular"
	"shelftalker/lang"
)

// rowReader turns the rows of one file into offers and descriptions. products.go has what web shops' files add to that.
type rowReader struct {
	*mapping
	numbers
	identifiers              []*identifier
	currency                 string
	today                    string // as yyyy-mm-dd, for the dates of a sale
	roles                    map[role]int
	wooCommerce              bool
	blankIsOne, withVariants bool
	products
	prices map[[2]string]book.Money // by cell and currency; a file has few different ones

	conditions, sections map[string]facts.Traits // likewise
	order                listings.DayOrder
	orderIsGuessed       bool
	guessedDay           guessedDay
	vagueDay             string
}

func newRowReader(t *table, l *mapping, currency string, today time.Time) *rowReader {
	prices := l.values(l.column(FieldPrice))
	for _, column := range l.outletPrices() {
		prices = append(prices, l.values(column)...)
	}
	r := &rowReader{
		mapping: l, numbers: newNumbers(t, prices, l.values(l.column(FieldQuantity))), currency: currency, today: today.Format(time.DateOnly),
		roles: map[role]int{}, prices: map[[2]string]book.Money{}, products: products{parents: map[string]*parent{}},
	}
	r.conditions, r.sections = map[string]facts.Traits{}, map[string]facts.Traits{}
	r.order, r.orderIsGuessed = l.dayOrder(currency)
	for role := range orderRole + 1 {
		r.roles[role] = l.best(role)
	}
	for _, column := range l.Columns[FieldISBN] {
		m := l.meanings[column]
		r.identifiers = append(r.identifiers, &identifier{column: column, namedISBN: m.role == isbnRole && m.rank <= isbnRank})
	}
	r.wooCommerce = l.isWooCommerce()
	r.withVariants = l.hasVariants()

	// Second-hand dealers' lists have a row for each copy, so a blank quantity means 1. AbeBooks' shortest format has no telltale
	// column, and is recognised by its tabs and its lower-case headers.
	hasAll := func(names ...string) bool {
		return count(names, func(name string) bool { return slices.Contains(l.Headers, name) }) == len(names)
	}
	abeBooks := l.has(listingRole) && !l.has(channelRole) || t.separator == '\t' && hasAll("isbn", "price", "quantity") && !hasAll("currency", "section")
	neverCounted := (l.has(conditionRole) || l.column(FieldISBN) == none) && !l.has(quantityRole) && l.column(FieldQuantity) == none && l.inStock == none
	r.blankIsOne = abeBooks || neverCounted
	return r
}

func (r *rowReader) cell(cells []string, of role) string { return cellAt(cells, r.roles[of]) }

func (r *rowReader) field(cells []string, field Field) string { return cellAt(cells, r.column(field)) }

// isbn returns the first ISBN in a row's identifiers or, failing that, the most telling reason and the cell it is about.
func (r *rowReader) isbn(cells []string) (isbn book.ISBN, cell string, err error) {
	err = errNotABook
	for _, id := range r.identifiers {
		isbn, reason := id.read(cells)
		if reason == nil {
			return isbn, "", nil
		}
		written := cellAt(cells, id.column)
		if errors.Is(err, errNotABook) && (cell == "" || !errors.Is(reason, errNotABook)) {
			cell, err = written, reason
		}
	}
	return "", cell, err
}

// offers reads a row's price and stock: one offer for each price that its locations have. With a problem, they still have all that
// could be read.
func (r *rowReader) offers(cells []string) (all []offer, problem error) {
	priceCell := r.field(cells, FieldPrice)
	if r.onSale(cells) {
		priceCell = cellAt(cells, r.priceOverride)
	}
	if r.onlyOutletPrices {
		priceCell = ""
	}
	if len(r.outlets) == 0 {
		o, err := r.offerAt(cells, priceCell, r.column(FieldQuantity))
		all, problem = []offer{o}, err
	}
	for _, outlet := range r.outlets {
		if r.Choice.Location != "" && !sameName(outlet.name, r.Choice.Location) || noWords[keyword(cellAt(cells, outlet.enabled))] {
			continue
		}
		o, err := r.offerAt(cells, cmp.Or(cellAt(cells, outlet.price), priceCell), outlet.quantity)
		problem = cmp.Or(problem, err)
		all = withOffer(all, o)
	}
	if len(all) == 0 || r.isHidden(cells) {
		return []offer{{state: hidden, keepPrice: true, price: append(all, offer{})[0].price}}, nil
	}
	return all, problem
}

// withOffer adds a location's offer. It stays apart only if it has copies, at a price of its own.
func withOffer(all []offer, o offer) []offer {
	apart := func(other offer) bool {
		return o.state == inStock && other.state == inStock && o.price.Known() && other.price.Known() && o.price != other.price
	}
	for i := range all {
		if !apart(all[i]) {
			all[i].merge(o)
			return all
		}
	}
	return append(all, o)
}

func (r *rowReader) offerAt(cells []string, priceCell string, quantityColumn int) (o offer, problem error) {
	var priceErr, quantityErr error
	o.price, priceErr = r.priceOf(priceCell, r.cell(cells, currencyRole))
	if priceErr == nil && o.price.Known() && !r.chosenPrice {
		o.price, priceErr = r.adjusted(o.price, cells)
	}
	o.keepPrice = priceErr != nil || priceCell == "" && r.column(FieldPrice) == none

	var copies int
	quantityCell := cellAt(cells, quantityColumn)
	tracked := r.cell(cells, trackedRole)
	switch flag := keyword(cellAt(cells, r.inStock)); {
	case r.roles[trackedRole] != none && (noWords[keyword(tracked)] || tracked == "" && r.isShopifyTracker()):
		o.state = uncounted
	case quantityCell == "" && yesWords[flag]:
		o.state = inStock
	case quantityCell == "" && noWords[flag]:
		o.state = soldOut
	case quantityCell == "" && r.blankIsOne:
		o.state, copies = inStock, 1
	case quantityColumn == none:
		o.state = keepCount
	default:
		o.state, copies, quantityErr = r.quantity(quantityCell)
	}
	o.quantity = int32(copies)

	switch {
	case priceErr != nil && soldWords[keyword(priceCell)]:
		return offer{state: soldOut, keepPrice: true}, nil
	case quantityErr != nil:
		return o, &cellError{FieldQuantity, quantityCell, quantityErr}
	case priceErr != nil:
		return o, &cellError{FieldPrice, priceCell, priceErr}
	}
	return o, nil
}

func (r *rowReader) priceOf(cell, writtenCurrency string) (book.Money, error) {
	if price, known := r.prices[[2]string{cell, writtenCurrency}]; known {
		return price, nil
	}
	code := r.currency
	if written := strings.ToUpper(writtenCurrency); written != "" && currency.IsValid(written) {
		code = strings.Clone(written)
	} else if namesOtherCurrency(writtenCurrency, code) {
		return book.Money{}, lang.Error("stock_skip.other_currency", "Currency", code)
	}
	price, err := r.price(cell, code)
	if err == nil && len(r.prices) < 20_000 {
		r.prices[[2]string{strings.Clone(cell), strings.Clone(writtenCurrency)}] = price
	}
	return price, err
}

func (r *rowReader) isHidden(cells []string) bool {
	return slices.ContainsFunc(r.flags, func(f flag) bool { return f.hides(cellAt(cells, f.column)) })
}

// cellError is a price or a quantity that cannot be read.
type cellError struct {
	field Field
	cell  string
	cause error
}

func (e *cellError) Error() string { return lang.English().Text(e) }

// Translation implements lang.Translatable.
func (e *cellError) Translation() (id string, namesAndValues []any) {
	id = "stock_skip.price"
	if e.field == FieldQuantity {
		id = "stock_skip.quantity"
	}
	return id, []any{"Text", book.Clip(tabular.OneLine(e.cell), 40), "Reason", e.cause}
}

func sameName(a, b string) bool { return a == b || words.Fold(a) == words.Fold(b) }
