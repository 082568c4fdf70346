package stock

import (
	"regexp"
	"slices"
	"strings"
)

// outletColumns are the columns of one location. Any but quantity may be none.
type outletColumns struct {
	name                     string
	quantity, price, enabled int
}

// atOutlet matches Loyverse's way of naming a location's columns: "In stock [Quay]".
var atOutlet = regexp.MustCompile(`^(.+?) ?\[(.+)\]$`)

// findOutlets finds the columns that Square, Lightspeed and Loyverse write for each location.
func (l *mapping) findOutlets() {
	named := func(names ...string) int {
		return slices.IndexFunc(l.Headers, func(header string) bool {
			return slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, header) })
		})
	}
	lightspeed := named("retail_price") != none
	for column, header := range l.Headers {
		name, ok := squareLocation(header)
		if !ok && lightspeed {
			name, ok = strings.CutPrefix(header, "inventory_")
			name = strings.ReplaceAll(name, "_", " ")
		}
		outlet := outletColumns{name, column, named("Price "+name, "Prix "+name, "Precio "+name), named("Enabled "+name, "Activé "+name)}
		if !ok {
			outlet, ok = l.bracketedOutlet(column)
		}
		if ok {
			l.outlets = append(l.outlets, outlet)
			l.Columns[FieldQuantity] = append(l.Columns[FieldQuantity], column)
		}
	}
}

// bracketedOutlet returns the location whose quantity a column holds. The brackets name one only if it also has a price or a switch.
func (l *mapping) bracketedOutlet(quantity int) (outlet outletColumns, ok bool) {
	parts := atOutlet.FindStringSubmatch(l.Headers[quantity])
	if parts == nil || recognise(parts[1]) != (meaning{quantityRole, plainRank}) {
		return outlet, false
	}
	outlet = outletColumns{parts[2], quantity, none, none}
	for column, header := range l.Headers {
		switch other := atOutlet.FindStringSubmatch(header); {
		case other == nil, other[2] != outlet.name:
		case recognise(other[1]) == meaning{priceRole, plainRank}:
			outlet.price = column
		case slices.ContainsFunc(l.values(column), isSwitch) && !slices.ContainsFunc(l.values(column), hasDigit):
			outlet.enabled = column
		}
	}
	return outlet, outlet.price != none || outlet.enabled != none
}

// isOutlets reports whether a column belongs to a location.
func (l *mapping) isOutlets(column int) bool {
	return slices.ContainsFunc(l.outlets, func(o outletColumns) bool { return o.quantity == column || o.price == column || o.enabled == column })
}

// outletPrices lists the columns of the locations' own prices.
func (l *mapping) outletPrices() (columns []int) {
	for _, outlet := range l.outlets {
		if outlet.price != none {
			columns = append(columns, outlet.price)
		}
	}
	return columns
}
