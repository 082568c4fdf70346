package stock

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"shelftalker/app/book"
	"shelftalker/app/words"
	"shelftalker/internal/listings"
	"shelftalker/internal/listings/facts"
	"shelftalker/internal/providers/parse"
	"shelftalker/internal/tabular"
)

// This file reads what sets a row's listing apart: its condition, the till's own id for it, and its release day.

// amazonConditions are the numbers in Amazon's reports. Those from 5 to 8 are for collectors' copies, and 11 is new.
var amazonConditions = map[string]string{
	"1": "Like new", "2": "Very good", "3": "Good", "4": "Acceptable", "5": "Like new", "6": "Very good", "7": "Good", "8": "Acceptable", "11": "New",
}

// plainVariants are what tills call the only variant of a product.
var plainVariants = newWordSet("defaulttitle default regular standard normal ordinaire")

// describeListing completes a row's description. It may take a remark such as "(signed)" off the title.
func (r *rowReader) describeListing(d *description, cells []string, isbn book.ISBN) {
	l := &d.listing
	variant := r.variant(cells)
	ofVariant := listings.ReadVariant(variant)
	d.title, l.Traits = listings.CutTraits(d.title)
	l.Traits = r.condition(cells).With(ofVariant).With(l.Traits)
	l.Graded = r.column(fieldCondition) != none
	if r.field(cells, fieldCondition) == "" {
		l.Traits = l.With(r.sectionTraits(d.section))
	}
	if switchIsOn(cellAt(cells, r.signedColumn)) {
		l.Signed = true
	}
	r.readIDs(l, cells, isbn)

	l.Format = book.Clip(cmp.Or(oneLine(r.field(cells, fieldFormat)), listings.FormatIn(variant)), listings.MaxFormat)
	l.ReleaseDay = r.releaseDay(r.field(cells, fieldReleaseDate))
	if d.year == 0 && l.ReleaseDay != "" {
		d.year, _ = strconv.Atoi(l.ReleaseDay[:4]) // it is a date
	}
	if isbn == "" && d.title != "" && variant != "" && !ofVariant.Special() && !strings.Contains(words.Fold(d.title), words.Fold(variant)) {
		d.title = book.Clip(d.title+" – "+variant, book.MaxTitle)
	}
}

// variant joins a row's options, as in "Hardback / Used".
func (r *rowReader) variant(cells []string) string {
	var options []string
	for _, column := range r.variantColumns {
		if option := oneLine(cellAt(cells, column)); option != "" && !plainVariants[keyword(option)] {
			options = append(options, option)
		}
	}
	return strings.Join(options, " / ")
}

func (r *rowReader) condition(cells []string) facts.Traits {
	cell := words.Head(r.field(cells, fieldCondition), 2*listings.MaxCondition)
	if traits, known := r.conditions[cell]; known {
		return traits
	}
	var traits facts.Traits
	switch {
	case !tabular.HasContent(cell), noPriceWords[keyword(cell)]:
	case r.roles[channelRole] != none && amazonConditions[cell] != "":
		traits = listings.ReadCondition(amazonConditions[cell])
	case tabular.IsDigits(cell): // a scale of the dealer's own, which would tell a customer nothing
		traits.Used = true
	default:
		traits = listings.ReadCondition(oneLine(cell))
	}
	return remember(r.conditions, cell, traits)
}

func (r *rowReader) sectionTraits(name string) facts.Traits {
	if traits, known := r.sections[name]; known {
		return traits
	}
	return remember(r.sections, name, listings.ReadSection(name))
}

// remember saves reading a cell again. A file has few different conditions and sections.
func remember(known map[string]facts.Traits, cell string, traits facts.Traits) facts.Traits {
	if len(known) < 5000 {
		traits.Condition = strings.Clone(traits.Condition)
		known[strings.Clone(cell)] = traits
	}
	return traits
}

// readIDs sets the till's own id and barcode, and the traits that letters after the ISBN stand for.
func (r *rowReader) readIDs(l *listings.Item, cells []string, isbn book.ISBN) {
	isOwn := func(cell string) bool {
		same, _ := parseIdentifier(cell, true)
		usable := len(cell) <= listings.MaxTillID && tabular.HasContent(cell) && cell != "0" && !spoiltCell.MatchString(cell) && !rounded.MatchString(cell)
		return usable && !noPriceWords[keyword(cell)] && (isbn == "" || same != isbn || markOf(cell) != "")
	}
	for _, column := range r.Columns[fieldSKU] {
		if cell := tabular.Unwrap(cellAt(cells, column)); l.TillID == "" && isOwn(cell) {
			l.TillID = oneLine(cell)
		}
	}
	for _, id := range r.identifiers {
		cell := tabular.Unwrap(cellAt(cells, id.column))
		mark := markOf(cell)
		switch {
		case cell == string(isbn), cell == "":
		case mark != "" && isOwn(cell):
			l.Traits = l.With(listings.ReadMark(mark))
			l.TillID = cmp.Or(l.TillID, cell)
			fallthrough
		case len(cell) >= minBarcode && hasAmount(cell) && isOwn(cell):
			if cell != l.TillID {
				l.Barcode = cmp.Or(l.Barcode, oneLine(cell))
			}
		}
	}
}

// minBarcode is the length of the shortest that a scanner reads, a UPC-E.
const minBarcode = 6

// rounded matches any long number that a spreadsheet has spoilt, such as 5.01235E+12.
var rounded = regexp.MustCompile(`^\d[.,]\d+[eE]\+\d\d$`)

// dayOrder says how the file's dates are meant: as the first that can be read in only one way or, failing that, as is usual where
// the currency is. guessed reports the latter.
func (l *mapping) dayOrder(currency string) (order listings.DayOrder, guessed bool) {
	for _, row := range l.sample {
		if order, shown := listings.OrderOf(cellAt(row, l.column(fieldReleaseDate))); shown {
			return order, false
		}
	}
	if currency == "USD" {
		return listings.MonthFirst, true
	}
	return listings.DayFirst, true
}

// releaseDay also notes the first date ahead that rests on a guess, and the first that is too vague.
func (r *rowReader) releaseDay(cell string) string {
	if cell == "" {
		return ""
	}
	thisYear, _ := strconv.Atoi(r.today[:4]) // it is a date
	day := listings.ParseDay(cell, r.order, thisYear)
	if written := year.FindStringSubmatch(cell); day == "" && written != nil && written[1] >= r.today[:4] && r.vagueDay == "" {
		r.vagueDay = strings.Clone(cell)
	}
	if r.orderIsGuessed && r.guessedDay.cell == "" {
		other := listings.ParseDay(cell, listings.MonthFirst-r.order, thisYear)
		if other != day && max(day, other) > r.today {
			r.guessedDay = guessedDay{strings.Clone(cell), day}
		}
	}
	return day
}

// guessedDay is a date that could be read in two ways, and how it was.
type guessedDay struct{ cell, day string }

// blurb returns a row's description as plain text.
func (r *rowReader) blurb(cells []string, title string) string {
	cell := r.field(cells, fieldDescription)
	if cell == "" {
		return ""
	}
	if r.wooCommerce {
		cell = strings.ReplaceAll(cell, `\n`, "\n")
	}
	text := book.Clip(parse.PlainText(tabular.CleanText(cell)), book.MaxDescription)
	if text == title {
		return ""
	}
	return text
}
