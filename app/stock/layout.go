package stock

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/internal/tabular"
	"shelftalker/lang"
)

// Field is something that an import reads from a column, and that staff can choose the column for.
type Field string

// The fields.
const (
	FieldISBN      Field = "isbn"
	FieldPrice     Field = "price"
	FieldQuantity  Field = "quantity"
	FieldTitle     Field = "title"
	FieldAuthors   Field = "authors"
	FieldPublisher Field = "publisher"
	FieldYear      Field = "year"
	FieldSection   Field = "section"
	FieldLocation  Field = "location"
	FieldForSale   Field = "for_sale" // whether an item is hidden or sold

	fieldSKU         Field = "sku" // the till's own id
	fieldCondition   Field = "condition"
	fieldFormat      Field = "format"
	fieldDescription Field = "description"
	fieldReleaseDate Field = "release_date"
)

// Fields lists every Field, the most important first.
func Fields() []Field {
	return []Field{
		FieldISBN, FieldPrice, FieldQuantity, FieldTitle, FieldAuthors, FieldPublisher, FieldYear, FieldSection, FieldLocation, FieldForSale,
		fieldSKU, fieldCondition, fieldFormat, fieldDescription, fieldReleaseDate,
	}
}

// NoColumn is the choice for a field that is not to be read.
const NoColumn = "none"

// sumSign joins the columns of a choice whose quantities are to be added up.
const sumSign = " + "

// autoColumn is the choice that takes back a remembered one.
const autoColumn = "auto"

// Layout is how a file's columns are understood.
type Layout struct {
	Headers   []string        // "" for a column without one
	Examples  []string        // a value from each column
	Columns   map[Field][]int // from 0; several if they add up, or are tried in turn
	Questions map[Field]error // the fields that staff must choose a column for, and why
	Locations []string        // those that the file counts apart, if there are several
	// SumOfQuantities is the choice that adds up the columns which a question about the quantity names; "" if there is none.
	SumOfQuantities string
	Choice          models.ColumnChoice
	// Remembered means that some of Choice was made for an earlier file.
	Remembered bool
}

// Name is a column's header or, if it has none, its number as a choice writes it.
func (l *Layout) Name(column int) string {
	return cmp.Or(l.Headers[column], "#"+strconv.Itoa(column+1))
}

// Names lists the columns that a field is read from.
func (l *Layout) Names(field Field) string { return l.joinNames(l.Columns[field]) }

func (l *Layout) joinNames(columns []int) string { return l.join(columns, ", ") }

func (l *Layout) join(columns []int, separator string) string {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = l.Name(column)
	}
	return strings.Join(names, separator)
}

// Find returns the column that a choice names: a header, in any case and with or without accents, or a number such as "#3".
func (l *Layout) Find(choice string) (column int, ok bool) {
	if digits, isNumber := strings.CutPrefix(choice, "#"); isNumber && tabular.IsDigits(digits) {
		number, _ := strconv.Atoi(digits)
		return number - 1, number >= 1 && number <= len(l.Headers)
	}
	column = slices.Index(l.Headers, choice)
	if folded := foldName(choice); column < 0 && folded != "" {
		column = slices.IndexFunc(l.Headers, func(name string) bool { return foldName(name) == folded })
	}
	return column, column >= 0
}

// findAll returns the column that a choice names or, for a quantity, the columns that it adds up. It returns none if one is missing.
func (l *Layout) findAll(field Field, choice string) (columns []int) {
	if column, ok := l.Find(choice); ok {
		return []int{column}
	}
	if field != FieldQuantity {
		return nil
	}
	for name := range strings.SplitSeq(choice, strings.TrimSpace(sumSign)) {
		column, ok := l.Find(strings.TrimSpace(name))
		if !ok {
			return nil
		}
		if !slices.Contains(columns, column) {
			columns = append(columns, column)
		}
	}
	return columns
}

func (l *Layout) column(field Field) int {
	if columns := l.Columns[field]; len(columns) > 0 {
		return columns[0]
	}
	return none
}

// mapping is a Layout with the rest of what reading rows needs.
type mapping struct {
	Layout
	header
	meanings []meaning

	priceOverride    int             // a column such as the sale price, which replaces the price where it is filled; or none
	outlets          []outletColumns // if the file has columns for each location
	inStock          int             // see inStockRole; or none
	flags            []flag
	onlyOutletPrices bool // no price holds for all locations
	chosenPrice      bool // staff chose its column, so no discount is taken off

	variantColumns []int // such as Shopify's "Option1 Value"
	signedColumn   int   // of yes and no; or none
}

// newMapping understands a header, as far as choice leaves that to it. An error means that choice does not fit the file.
func newMapping(h header, choice models.ColumnChoice, currency string) (*mapping, error) {
	l := &mapping{header: h, priceOverride: none, Layout: Layout{
		Headers: h.names, Columns: map[Field][]int{}, Questions: map[Field]error{}, Choice: choice,
	}}
	for column, name := range h.names {
		l.meanings = append(l.meanings, recognise(name))
		example := append(h.values(column), "")[0]
		l.Examples = append(l.Examples, book.Clip(tabular.OneLine(tabular.CleanText(example)), 30))
	}
	l.inStock = l.best(inStockRole)
	l.detectIdentifiers()
	l.detectQuantity()
	l.detectPrice(currency)
	l.detectTexts()
	l.detectListing()
	l.detectFlags()
	if err := l.applyChoice(); err != nil {
		return l, err
	}
	l.settleTitle()
	return l, nil
}

// withRole lists the columns of a role, best first.
func (l *mapping) withRole(r role) (columns []int) {
	for column, m := range l.meanings {
		if m.role == r {
			columns = append(columns, column)
		}
	}
	slices.SortStableFunc(columns, func(a, b int) int { return l.meanings[a].rank - l.meanings[b].rank })
	return columns
}

// best returns the best column of a role, or none.
func (l *mapping) best(r role) int { return append(l.withRole(r), none)[0] }

func (l *mapping) has(r role) bool { return l.best(r) != none }

func (l *mapping) applyChoice() error {
	for _, name := range slices.Sorted(maps.Keys(l.Choice.Columns)) {
		field, choice := Field(name), l.Choice.Columns[name]
		columns := l.findAll(field, choice)
		switch {
		case !slices.Contains(Fields(), field):
			return lang.Error("stock_error.no_such_field", "Field", name, "Fields", strings.Trim(fmt.Sprint(Fields()), "[]"))
		case len(columns) > 0:
			l.Columns[field] = columns
		case choice == NoColumn:
			delete(l.Columns, field)
		default:
			return lang.Error("stock_error.no_such_column", "Column", choice, "Columns", book.Clip(l.joinNames(l.allColumns()), 600))
		}
		delete(l.Questions, field)
		switch field {
		case FieldPrice:
			l.priceOverride, l.chosenPrice, l.onlyOutletPrices = none, true, false
			for i := range l.outlets {
				l.outlets[i].price = none
			}
		case FieldQuantity:
			l.outlets, l.inStock = nil, none
			if len(columns) > 1 {
				for _, column := range columns {
					l.outlets = append(l.outlets, outletColumns{l.Name(column), column, none, none})
				}
			}
		case FieldForSale:
			l.flags = nil
			for _, column := range columns {
				l.flags = append(l.flags, l.flagOf(column))
			}
		}
	}
	return nil
}

func (l *mapping) allColumns() []int {
	columns := make([]int, len(l.Headers))
	for i := range columns {
		columns[i] = i
	}
	return columns
}

// firstQuestion returns the most important question, or nil.
func (l *Layout) firstQuestion() error {
	for _, field := range Fields() {
		if question := l.Questions[field]; question != nil {
			return question
		}
	}
	return nil
}
