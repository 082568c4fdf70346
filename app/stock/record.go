package stock

import (
	"cmp"
	"strconv"
	"strings"

	"shelftalker/app/book"
	"shelftalker/app/models"
)

// stockState is what a row says of a book's stock. When rows of one book disagree, the highest wins.
type stockState uint8

const (
	hidden stockState = iota // archived or a draft: the book is sold out, and is not added if it is new
	uncounted
	soldOut
	keepAll   // the row cannot be trusted: the book stays as it was, and is not added if it is new
	keepCount // the quantity cannot be read, or the file has none, so the stock stays as it was
	inStock
)

// offer is one row's price and stock, at one location.
type offer struct {
	price     book.Money
	quantity  int32
	state     stockState
	keepPrice bool // the price cannot be read, or the file has none
}

// merge combines two offers of the same book, and reports whether other replaced o. The one with the higher stockState wins. If
// those are equal, copies at one price add up, and otherwise the cheaper wins: 2 and 3 copies at £8 make 5 at £8, but 2 at £8 and 3
// at £10 make 2 at £8.
func (o *offer) merge(other offer) (replaced bool) {
	switch {
	case o.state != other.state:
		replaced = other.state > o.state
	case o.price == other.price:
		o.quantity = min(o.quantity+other.quantity, maxQuantity)
		o.keepPrice = o.keepPrice || other.keepPrice
	default:
		replaced = !o.price.Known() || other.price.Known() && other.price.Minor < o.price.Minor
	}
	if replaced {
		*o = other
	}
	return replaced
}

// record is all that a file says of one book. It is small, because a file's records are held in memory together.
type record struct {
	offer
	isbn uint64
	text string // the fields of a description, with zero bytes between
	year int16
}

// description is a row's words about its book.
type description struct {
	title, authors, publisher, section string
	year                               int
}

func newRecord(isbn book.ISBN, o offer, d description) record {
	number, _ := strconv.ParseUint(string(isbn), 10, 64) // an ISBN is digits
	return record{o, number, d.title + "\x00" + d.authors + "\x00" + d.publisher + "\x00" + d.section, int16(d.year)}
}

func (r *record) ISBN() book.ISBN { return book.ISBN(strconv.FormatUint(r.isbn, 10)) }

func (r *record) description() (d description) {
	rest := r.text
	d.title, rest, _ = strings.Cut(rest, "\x00")
	d.authors, rest, _ = strings.Cut(rest, "\x00")
	d.publisher, d.section, _ = strings.Cut(rest, "\x00")
	d.year = int(r.year)
	return d
}

// merge adds another row of the same book. The description is that of the offer which wins, with its gaps filled.
func (r *record) merge(other record) {
	first, second := r.description(), other.description()
	if r.offer.merge(other.offer) {
		first, second = second, first
	}
	*r = newRecord(r.ISBN(), r.offer, description{
		cmp.Or(first.title, second.title), cmp.Or(first.authors, second.authors), cmp.Or(first.publisher, second.publisher),
		cmp.Or(first.section, second.section), cmp.Or(first.year, second.year),
	})
}

// applyTo returns a stored item as the record leaves it. What the file does not say stays as it was.
func (r *record) applyTo(item models.StockItem) models.StockItem {
	switch r.state {
	case hidden, soldOut:
		item.Stock, item.Quantity = book.SoldOut, 0
	case uncounted:
		item.Stock, item.Quantity = book.Unknown, 0
	case inStock:
		item.Stock, item.Quantity = book.InStock, int(r.quantity)
	}
	if r.state == hidden {
		return item
	}
	if !r.keepPrice && (r.price.Known() || r.state != soldOut) { // a sold-out book keeps its last price
		item.Price = r.price
	}
	d := r.description()
	item.Title = cmp.Or(d.title, item.Title)
	item.Authors = cmp.Or(d.authors, item.Authors)
	item.Publisher = cmp.Or(d.publisher, item.Publisher)
	item.Section = cmp.Or(d.section, item.Section)
	item.Year = cmp.Or(d.year, item.Year)
	return item
}

// adds reports whether the record makes an item for a book that has none.
func (r *record) adds() bool { return r.state != hidden && r.state != keepAll }
