package stock

import (
	"cmp"
	"strconv"
	"strings"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/internal/listings"
	"shelftalker/internal/listings/facts"
)

// stockState is what a row says of a book's stock. When rows of one book disagree, the highest wins.
type stockState uint8

const (
	hidden stockState = iota // archived or a draft: the book is sold out, and is not added if it is new
	uncounted
	soldOut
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

// merge combines two offers of the same listing, and reports whether other replaced o. The one with the higher stockState wins. If
// those are equal, copies at one price add up, and otherwise the cheaper wins, or the one that has a price.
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

// record is all that a file says of one listing. It is small, because a file's records are held in memory together.
type record struct {
	offer
	isbn  uint64 // 0 if it has none
	key   uint64 // its ISBN or its code, once assignKeys has run; 0 if it is left out
	text  string // the texts of a description, with zero bytes between
	blurb blurb
	year  int16

	used, signed, marked, graded bool
}

// description is a row's words about its listing.
type description struct {
	title, authors, publisher, section string
	year                               int
	listing                            listings.Item // without Of and Description
	blurb                              blurb
}

func number(key book.ISBN) uint64 {
	n, _ := strconv.ParseUint(string(key), 10, 64) // it is digits, or empty
	return n
}

func keyOf(number uint64) book.ISBN {
	if number == 0 {
		return ""
	}
	return book.ISBN(strconv.FormatUint(number, 10))
}

func (d *description) texts() []*string {
	l := &d.listing
	return []*string{&d.title, &d.authors, &d.publisher, &d.section, &l.Condition, &l.TillID, &l.Barcode, &l.Format, &l.ReleaseDay}
}

func newRecord(isbn book.ISBN, o offer, d description) record {
	var texts []string
	for _, text := range d.texts() {
		texts = append(texts, *text)
	}
	return record{
		offer: o, isbn: number(isbn), text: strings.Join(texts, "\x00"), blurb: d.blurb, year: int16(d.year),
		used: d.listing.Used, signed: d.listing.Signed, marked: d.listing.Marked, graded: d.listing.Graded,
	}
}

func (r *record) description() description {
	d := description{year: int(r.year), blurb: r.blurb}
	d.listing.Traits = facts.Traits{Used: r.used, Signed: r.signed, Marked: r.marked}
	d.listing.Graded = r.graded
	rest := r.text
	for _, text := range d.texts() {
		*text, rest, _ = strings.Cut(rest, "\x00")
	}
	return d
}

// merge adds another row of the same listing. The description is that of the offer which wins, with its gaps filled.
func (r *record) merge(other record) {
	first, second := r.description(), other.description()
	if r.offer.merge(other.offer) {
		first, second = second, first
	}
	fillers := second.texts()
	for i, text := range first.texts() {
		*text = cmp.Or(*text, *fillers[i])
	}
	first.year = cmp.Or(first.year, second.year)
	first.blurb = cmp.Or(first.blurb, second.blurb)
	key := r.key
	*r = newRecord(keyOf(r.isbn), r.offer, first)
	r.key = key
}

// applyTo returns a stored item as the record leaves it, but for its description. What the file does not say stays as it was.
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

	l := &item.Listing
	if listings.IsCode(item.ISBN) {
		l.Of = keyOf(r.isbn)
	}
	if r.graded || d.listing.Special() || !l.Graded && r.price.Known() { // a mere count says nothing of a condition
		l.Traits, l.Graded = d.listing.Traits, r.graded
	}
	if d.listing.TillID != string(item.ISBN) { // as it is in the shop's own export
		l.TillID = cmp.Or(d.listing.TillID, l.TillID)
	}
	l.Barcode = cmp.Or(d.listing.Barcode, l.Barcode)
	l.Format = cmp.Or(d.listing.Format, l.Format)
	l.ReleaseDay = cmp.Or(d.listing.ReleaseDay, l.ReleaseDay)
	return item
}

// adds reports whether the record makes an item for a listing that has none. A copy that has been sold needs no code.
func (r *record) adds() bool {
	needsCode := r.isbn != 0 && r.key != r.isbn || r.isbn == 0 && r.used
	return r.state != hidden && (r.state != soldOut || !needsCode)
}
