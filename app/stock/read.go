package stock

import (
	"cmp"
	"context"
	"errors"
	"hash/maphash"
	"slices"
	"strings"
	"unicode/utf8"

	"shelftalker/app/book"
	"shelftalker/app/words"
	"shelftalker/internal/listings"
	"shelftalker/internal/tabular"
	"shelftalker/lang"
)

// maxLocations is the most different values that a column of locations is taken to have. More are shelf marks.
const maxLocations = 30

// maxRowsOfISBN is the most different listings of one ISBN that are read. Dealers keep the rows of copies that they have sold.
const maxRowsOfISBN = 5 * listings.MaxOfISBN

// contents is what a file says.
type contents struct {
	records      []record // in the file's order, until they are compared
	skips        *skipList
	locations    []string
	bookRows     int
	cutRow       int // the number of the last row, if it is incomplete
	joinedRow    int // the first row that has swallowed others, or 0
	unidentified unidentified
	withoutISBN  withoutISBN
	blurbs       *blurbs
	accented     bool // some text is not ASCII, so a guessed encoding matters
}

// reading is the state of one pass over a file.
type reading struct {
	*rowReader
	contents
	table   *table
	indexOf map[uint64]int32 // by the hash of all that makes two rows one listing
	ofISBN  map[uint64]int32 // how many records each ISBN has
	seed    maphash.Seed
	shape   shape

	heading, headingPublisher  string // of the rows that follow a sub-heading
	headingsAreSections        bool
	lastPublisher, lastSection string
	lastTitle                  string // and lastISBN are those of the latest row that had an ISBN
	lastISBN                   book.ISBN

	itemRows   int
	openQuote  bool // a quote has opened that nothing closes
	otherTable bool // the rows are under a second header, which differs from the first
}

// readContents reads every row. It reports progress now and then.
func readContents(ctx context.Context, t *table, r *rowReader, texts *blurbs, locale *lang.Locale, report func(done, total int)) (contents, error) {
	p := &reading{rowReader: r, table: t, shape: shapeOf(t.header), indexOf: map[uint64]int32{}, ofISBN: map[uint64]int32{}, seed: maphash.MakeSeed()}
	p.contents = contents{skips: newSkipList(locale), withoutISBN: newWithoutISBN(r.Choice.WithoutISBN), blurbs: texts}
	for _, outlet := range r.outlets {
		p.locations = append(p.locations, outlet.name)
	}
	number, filled := 0, 0
	// A row is taken only when the next has been seen, because the last must first be checked for being cut.
	var held tabular.Row
	heldNumber := 0
	for row, err := range t.rows {
		if err != nil {
			return contents{}, err
		}
		number++
		if number%2000 == 0 {
			report(t.progress())
			if ctx.Err() != nil {
				return contents{}, ctx.Err()
			}
		}
		if t.isText && p.cutRow == 0 && slices.ContainsFunc(row.Cells, isPadding) {
			p.cutRow = number + t.hiddenRows
		}
		if number <= t.row || !slices.ContainsFunc(row.Cells, tabular.HasContent) {
			continue
		}
		filled++
		if filled > MaxRows {
			return contents{}, errTooManyRows
		}
		if heldNumber > 0 {
			p.take(heldNumber, held.Cells)
		}
		held = tabular.Row{Cells: append(held.Cells[:0], row.Cells...), Unended: row.Unended, OpenQuote: row.OpenQuote}
		heldNumber = number + t.hiddenRows
		p.openQuote = p.openQuote || row.OpenQuote
	}
	if heldNumber > 0 && t.isText && p.isCut(held) {
		p.cutRow = heldNumber
		p.keepAsItWas(heldNumber, held.Cells, lang.Error("stock_skip.cut"))
	} else if heldNumber > 0 {
		p.take(heldNumber, held.Cells)
	}

	if at := slices.IndexFunc(r.identifiers, (*identifier).tookCodesForISBNs); at >= 0 {
		r.identifiers[at].distrusted = true
		return readContents(ctx, t, r, texts, locale, report)
	}
	return p.contents, nil
}

// isPadding is true of the zero bytes that fill the rest of a file whose copying was interrupted.
func isPadding(cell string) bool {
	return strings.Contains(cell, "\x00\x00\x00\x00\x00\x00\x00\x00") && len(cell) > 500
}

var (
	errTooManyRows   = lang.Error("stock_error.too_many_rows", "Limit", MaxRows)
	errShifted       = lang.Error("stock_skip.shifted")
	errSpoilt        = lang.Error("stock_skip.spoilt")
	errTooManyOfISBN = lang.Error("stock_skip.too_many_listings", "Limit", maxRowsOfISBN)
	errHidden        = lang.Error("stock_skip.hidden")
)

// take adds one row to the contents.
func (p *reading) take(number int, cells []string) {
	if p.isHeader(cells) {
		p.otherTable = !slices.EqualFunc(cells[:min(len(cells), len(p.Headers))], p.Headers, sameName)
		return
	}
	if p.otherTable {
		p.skips.add(Skip{number, p.field(cells, FieldISBN), "", lang.Error("stock_skip.other_table")}, hasISBNCell(cells))
		return
	}
	if p.table.isText && p.joinedRow == 0 && p.swallowsRows(cells) {
		p.joinedRow = number
	}
	if p.table.isText && (p.isTooLong(cells) || p.isTooShort(cells)) {
		p.keepAsItWas(number, cells, errShifted)
		return
	}
	parentISBN, isItem := p.inherit(cells)
	if !isItem || !p.atLocation(cells) {
		return
	}
	isbn, code, err := p.isbn(cells)
	isbn = cmp.Or(isbn, parentISBN)
	title := p.field(cells, FieldTitle)
	if isbn == "" && p.withVariants && title == p.lastTitle && listings.ReadVariant(p.variant(cells)).Special() {
		isbn = p.lastISBN // a used or signed variant often has no barcode of its own
	}
	switch {
	case isbn != "":
		p.itemRows++
		p.lastISBN, p.lastTitle = isbn, title
		p.takeListing(number, isbn, cells, p.describe(cells, isbn))
	case errors.Is(err, errNotABook) && !spoiltCell.MatchString(code):
		p.takeWithoutISBN(number, code, cells)
	case !p.isFooter(cells):
		p.itemRows++
		p.skips.add(Skip{number, code, title, p.unidentified.add(number, code, title, err)}, true)
	}
}

func (p *reading) describe(cells []string, isbn book.ISBN) description {
	d := p.description(cells)
	p.describeListing(&d, cells, isbn)
	d.blurb = p.blurbs.add(p.blurb(cells, d.title))
	p.lastPublisher, p.lastSection = d.publisher, d.section
	return d
}

// takeListing adds the offers of a row that is to be listed.
func (p *reading) takeListing(number int, isbn book.ISBN, cells []string, d description) {
	p.bookRows++
	offers, problem := p.offers(cells)
	for _, o := range offers {
		if !p.add(newRecord(isbn, o, d)) {
			problem = errTooManyOfISBN
		}
	}
	skip := Skip{number, cmp.Or(string(isbn), d.listing.TillID), p.field(cells, FieldTitle), cmp.Or(problem, errHidden)}
	if problem != nil || offers[0].state == hidden {
		p.skips.add(skip, problem != nil)
	}
}

// add reports false if the record's ISBN has too many already.
func (p *reading) add(r record) bool {
	p.accented = p.accented || strings.ContainsFunc(r.text, func(c rune) bool { return c >= utf8.RuneSelf })
	e := r.entry()
	e.Key, e.Stock, e.Withdrawn = keyOf(r.isbn), book.Unknown, false
	hash := maphash.Comparable(p.seed, e)
	if at, seen := p.indexOf[hash]; seen {
		p.records[at].merge(r)
		return true
	}
	if r.isbn != 0 && p.ofISBN[r.isbn] == maxRowsOfISBN {
		return false
	}
	p.ofISBN[r.isbn]++
	p.indexOf[hash] = int32(len(p.records))
	p.records = append(p.records, r)
	return true
}

// keepAsItWas lists a row whose cells cannot be trusted. Its book is neither changed nor sold out.
func (p *reading) keepAsItWas(number int, cells []string, reason error) {
	skip := Skip{Row: number, Title: p.field(cells, FieldTitle), Reason: reason}
	var isbn book.ISBN
	if at := slices.IndexFunc(cells, isISBN); at >= 0 {
		isbn, _ = parseIdentifier(cellAt(cells, at), false)
		p.bookRows, skip.Code = p.bookRows+1, string(isbn)
	}
	p.unidentified.addUntrusted(isbn, skip.Title)
	mayBeListed := p.withoutISBN.chosen.All || len(p.withoutISBN.chosen.Names) > 0
	p.skips.add(skip, isbn != "" || mayBeListed || reason != errShifted) //nolint:errorlint // it is never wrapped
}

// atLocation notes a row's location, and reports whether it is one that is to be read.
func (p *reading) atLocation(cells []string) bool {
	if len(p.outlets) > 0 || p.column(FieldLocation) == none {
		return true
	}
	location := p.field(cells, FieldLocation)
	if location != "" && len(p.locations) <= maxLocations && !slices.Contains(p.locations, location) {
		p.locations = append(p.locations, strings.Clone(location))
	}
	return p.Choice.Location == "" || sameName(location, p.Choice.Location)
}

// isHeader is true of the header at the top of each page of a printed report, and of that of a second table.
func (p *reading) isHeader(cells []string) bool {
	if p.column(FieldISBN) == none {
		return p.row > 0 && len(cells) >= len(p.Headers) && slices.EqualFunc(cells[:len(p.Headers)], p.Headers, sameName)
	}
	cell := p.field(cells, FieldISBN)
	if cell == "" || cell[0] >= '0' && cell[0] <= '9' {
		return false
	}
	return cell == p.Headers[p.column(FieldISBN)] || strings.EqualFold(cell, "isbn") || strings.EqualFold(cell, "ean")
}

// isFooter reports whether a row without an ISBN is a total, or another line that is not an item.
func (p *reading) isFooter(cells []string) bool {
	first := slices.IndexFunc(cells, tabular.HasContent)
	all := strings.Fields(words.Fold(words.Head(cells[first], 80)))
	filled := filledCells(cells)
	switch {
	case len(all) == 0:
		return false
	case footerWords[all[0]]:
		return len(all) <= 4 || filled == 1
	default:
		return footerWords.anyOf(all) && filled <= 3 && (len(all) <= 3 || strings.ContainsAny(cells[first], "0123456789"))
	}
}
