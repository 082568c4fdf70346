package stock

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/internal/listings"
	"shelftalker/lang"
)

// A file is probably incomplete if it would sell out more than 1/sellOutShare of the titles in stock, and also more than
// sellOutFloor titles. With 1,000 titles in stock, it may sell out 200. With 50 in stock, it may sell out 20.
const (
	sellOutShare = 5
	sellOutFloor = 20
)

const sampleItems = 5

// Plan is what importing a file would do.
type Plan struct {
	Layout  *Layout // nil if the file could not be opened
	Report  models.ImportReport
	Samples []models.StockItem // the file's first books, as they are understood
	// LargestChanges are the few prices that would change most.
	LargestChanges []PriceChange
	// CountedAt is the date that the stock would have.
	CountedAt time.Time

	// WithoutISBN lists the sections that have rows without an ISBN, and those that are chosen.
	WithoutISBN []listings.SectionRows

	Problems []Skip // the first few
	Skipped  []byte // all the skipped rows, for WriteSkipped; nil if there are none
	Cautions []error

	// Refusal says why the file cannot be imported as it is, or is nil. If Forceable, Request.Force overrules it.
	Refusal   error
	Forceable bool
	// Begun is set once the stock has begun to change. The import is then finished in the end, whatever error came with the plan.
	Begun bool

	contents
	headerKey  string
	dateIsSure bool // the counts are no older than CountedAt
	before     models.StockState
	changes    *models.StockChanges
	shelf      shelfCount
	// keepsCounts means that the file has no quantities, and leaves some books in stock on those of an earlier one.
	keepsCounts bool
}

// NeedsChoice reports whether the refusal is a question about the columns.
func (p *Plan) NeedsChoice() bool { return p.Layout != nil && len(p.Layout.Questions) > 0 }

// StockVersion is the models.StockState.Version that the file was compared with.
func (p *Plan) StockVersion() int64 { return p.before.Version }

// read makes the part of a plan that depends on the file alone. The error is the database's; the file's is in the plan.
func (im *Importer) read(ctx context.Context, file *File, request Request) (*Plan, error) {
	p := &Plan{Refusal: im.Unavailable()}
	if p.Refusal != nil {
		return p, nil
	}
	var t *table
	t, p.Refusal = openTable(file)
	if p.Refusal != nil {
		return p, nil //nolint:nilerr // it is in the plan
	}
	defer t.close()

	p.headerKey = t.key()
	choice, remembered, err := im.choiceFor(ctx, p.headerKey, request)
	if err != nil {
		return nil, err
	}
	if choice.WithoutISBN == nil {
		choice.WithoutISBN, err = im.listedSections(ctx)
		if err != nil {
			return nil, err
		}
	}
	settings := im.settings.Load()
	l, misfit := newMapping(t.header, choice, settings.Currency)
	l.Remembered, p.Layout = remembered, &l.Layout
	p.Refusal = cmp.Or(misfit, l.firstQuestion())
	if p.Refusal != nil {
		return p, nil
	}

	now := im.Store.Now()
	rows := newRowReader(t, l, settings.Currency, now.In(settings.Locale.Zone))
	texts, err := im.newBlurbs()
	if err != nil {
		return nil, err
	}
	p.contents, p.Refusal = readContents(ctx, t, rows, texts, settings.Locale, func(done, total int) { request.report(Reading, done, total) })
	p.blurbs = texts
	if p.Refusal != nil {
		return p, ctx.Err()
	}
	p.CountedAt, p.dateIsSure = dateOf(t.statedDay(settings.Locale.Zone), cmp.Or(request.Modified, file.modified), request.Via, now)
	p.describe(t, rows)
	p.Refusal = cmp.Or(p.checkSections(request), p.checkContents())
	return p, p.takeSamples()
}

// choiceFor adds what was chosen for earlier files with the same headers to the request's own choice.
func (im *Importer) choiceFor(ctx context.Context, headerKey string, request Request) (choice models.ColumnChoice, remembered bool, err error) {
	if request.ChoiceIsWhole {
		return request.Choice, false, nil
	}
	earlier, err := im.Store.ColumnChoice(ctx, headerKey)
	choice = models.ColumnChoice{Columns: map[string]string{}, Location: cmp.Or(request.Choice.Location, earlier.Location)}
	choice.WithoutISBN = cmp.Or(request.Choice.WithoutISBN, earlier.WithoutISBN)
	maps.Copy(choice.Columns, earlier.Columns)
	maps.Copy(choice.Columns, request.Choice.Columns)
	remembered = len(choice.Columns) > len(request.Choice.Columns) || choice.Location != request.Choice.Location
	maps.DeleteFunc(choice.Columns, func(_, column string) bool { return column == autoColumn })
	return choice, remembered, err
}

// takeSamples sets Samples. Those without an ISBN have no key yet.
func (p *Plan) takeSamples() (err error) {
	for i := 0; i < len(p.records) && len(p.Samples) < sampleItems && err == nil; i++ {
		if r := &p.records[i]; r.state != hidden {
			item := r.applyTo(models.StockItem{ISBN: keyOf(r.isbn)})
			item.Listing.Description, err = p.blurbs.read(r.blurb)
			p.Samples = append(p.Samples, item)
		}
	}
	return err
}

// describe fills in the rest of what staff are shown of the file.
func (p *Plan) describe(t *table, rows *rowReader) {
	p.WithoutISBN = p.withoutISBN.sections
	if len(p.locations) > 1 && len(p.locations) <= maxLocations {
		p.Layout.Locations = p.locations
	}
	p.Problems = p.skips.firstProblems
	p.Skipped = p.skips.close()

	p.Cautions = t.cautions
	if t.guessed != nil && p.accented {
		p.Cautions = append(p.Cautions, lang.M("stock_caution.encoding", "Encoding", t.guessed))
	}
	if !slices.ContainsFunc(p.records, func(r record) bool { return r.price.Known() }) { // an empty column is as good as none
		for i := range p.records {
			p.records[i].keepPrice = true
		}
		p.Cautions = append(p.Cautions, lang.M("stock_caution.no_price"))
	}
	if rows.column(FieldQuantity) == none && rows.inStock == none && !rows.blankIsOne {
		p.Cautions = append(p.Cautions, lang.M("stock_caution.no_quantity"))
	}
	if rows.blankIsOne && rows.column(FieldISBN) == none && rows.column(fieldCondition) == none {
		p.Cautions = append(p.Cautions, lang.M("stock_caution.one_each"))
	}
	if guess := rows.guessedDay; guess.cell != "" {
		p.Cautions = append(p.Cautions, lang.M("stock_caution.day_order", "Written", guess.cell, "Day", guess.day))
	}
	if rows.vagueDay != "" {
		p.Cautions = append(p.Cautions, lang.M("stock_caution.vague_day", "Written", book.Clip(oneLine(rows.vagueDay), 40)))
	}
	if lostDecimals(p.records) {
		p.Cautions = append(p.Cautions, lang.M("stock_caution.no_decimals"))
	}
	if !slices.ContainsFunc(p.records, func(r record) bool { return r.description().title != "" }) {
		p.Cautions = append(p.Cautions, lang.M("stock_caution.no_title"))
	}
	if column, states := rows.unknownStates(); len(states) > 0 {
		p.Cautions = append(p.Cautions, lang.M("stock_caution.states", "Column", column, "States", book.Clip(oneLine(strings.Join(states, ", ")), 200)))
	}
	p.Report = models.ImportReport{NotBooks: p.skips.notBooks, Problems: p.skips.problems}
}

// checkSections refuses a section that a command names and the file does not have, since that is probably mistyped.
func (p *Plan) checkSections(request Request) error {
	if request.ChoiceIsWhole || request.Choice.WithoutISBN == nil {
		return nil
	}
	for _, section := range p.WithoutISBN {
		if section.Rows == 0 {
			return lang.Error("stock_error.no_such_section", "Section", section.Name, "Sections", p.sectionNames())
		}
	}
	return nil
}

// sectionNames lists the sections that have rows without an ISBN and are not chosen, as a command would name them.
func (p *Plan) sectionNames() string {
	var names []string
	for _, section := range p.WithoutISBN {
		if section.Rows > 0 && !section.Chosen {
			names = append(names, fmt.Sprintf("%q (%d)", section.Name, section.Rows))
		}
	}
	return book.Clip(cmp.Or(strings.Join(names, ", "), "–"), 600)
}

var errChooseSections = lang.Error("stock_error.choose_sections")

// checkContents returns the reason, if there is one, for which even force cannot import the file.
func (p *Plan) checkContents() error {
	location := p.Layout.Choice.Location
	switch {
	case p.joinedRow > 0:
		return lang.Error("stock_error.joined_rows", "Row", strconv.Itoa(p.joinedRow))
	case location != "" && len(p.locations) == 0:
		return lang.Error("stock_error.no_locations", "Location", location)
	case location != "" && (len(p.locations) <= maxLocations || len(p.records) == 0) &&
		!slices.ContainsFunc(p.locations, func(name string) bool { return sameName(name, location) }):
		return lang.Error("stock_error.no_such_location", "Location", location, "Locations", strings.Join(p.locations, ", "))
	case p.cutRow > 0 && p.skips.problems == 1 && len(p.records)+len(p.unidentified.untrustedISBNs) > 0:
	case 2*p.skips.problems > p.bookRows && (p.skips.problems > 2 || p.skips.problems >= p.bookRows):
		return lang.Error("stock_error.mostly_unreadable", "Row", strconv.Itoa(p.Problems[0].Row), "Reason", p.Problems[0].Reason)
	case len(p.records) == 0 && p.skips.notBooks == 0:
		return lang.Error("stock_error.no_rows")
	case len(p.records) == 0 && len(p.withoutISBN.leftOut) > 0:
		return errChooseSections
	case len(p.records) == 0:
		return lang.Error("stock_error.no_books", "Count", p.skips.notBooks, "Columns", p.Layout.Names(FieldISBN))
	}
	return nil
}
