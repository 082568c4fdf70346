package stock

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/words"
	"shelftalker/internal/listings"
	"shelftalker/internal/tabular"
	"shelftalker/lang"
)

// Tills also hold coffee and carrier bags, so a row without an ISBN is listed only if its section has been chosen.

const (
	// maxSectionsShown is how many sections a preview offers. Any others can be chosen only with all.
	maxSectionsShown = 300
	samplesOfSection = 3
)

var errNotChosen = lang.Error("stock_skip.not_chosen")

// withoutISBN is what a file has of such rows.
type withoutISBN struct {
	chosen   listings.Sections
	sections []listings.SectionRows // in the file's order
	indexOf  map[string]int         // by the words.Key of the name
	leftOut  map[listings.Hash]bool // the ids and names of the rows that are not chosen
}

func newWithoutISBN(chosen *listings.Sections) withoutISBN {
	w := withoutISBN{chosen: *cmp.Or(chosen, &listings.Sections{}), indexOf: map[string]int{}, leftOut: map[listings.Hash]bool{}}
	for _, name := range w.chosen.Names {
		w.section(name).Chosen = true
	}
	return w
}

func (w *withoutISBN) section(name string) *listings.SectionRows {
	key := words.Key(name)
	at, known := w.indexOf[key]
	if !known {
		if len(w.sections) >= maxSectionsShown+len(w.chosen.Names) {
			return &listings.SectionRows{}
		}
		at = len(w.sections)
		w.indexOf[key] = at
		w.sections = append(w.sections, listings.SectionRows{Name: strings.Clone(name)})
	}
	return &w.sections[at]
}

// add counts a row, and reports whether it is to be listed.
func (w *withoutISBN) add(d description) bool {
	section := w.section(d.section)
	section.Rows++
	if sample := book.Clip(d.title, 60); len(section.Samples) < samplesOfSection && !slices.Contains(section.Samples, sample) {
		section.Samples = append(section.Samples, strings.Clone(sample))
	}
	if section.Chosen || w.chosen.All {
		return true
	}
	w.leftOut[cmp.Or(listings.HashOf(d.listing.TillID), d.name(false))] = true
	return false
}

// withdraws reports whether a stored item that the file's records lack is to leave the site, because it is not chosen. To call it
// sold out would be false.
func (w *withoutISBN) withdraws(item *models.StockItem, partial bool) bool {
	if isbnOf(item) != "" {
		return false
	}
	e := entryOf(item)
	return w.leftOut[cmp.Or(e.ID, e.Name)] || !partial && !w.chosen.Has(item.Section)
}

// listedSections returns the sections of the stored items without an ISBN, or nil if there are none. They stand in for a choice, so
// that a till which gains a column does not take them off the site.
func (im *Importer) listedSections(ctx context.Context) (*listings.Sections, error) {
	var names []string
	err := im.Store.DB().Read(ctx).Model(&models.StockItem{}).Where("isbn < ? AND listing_of = ''", listings.LastCode).
		Distinct().Order("section").Pluck("section", &names).Error
	if len(names) == 0 {
		return nil, err
	}
	return &listings.Sections{Names: names}, err
}

// takeWithoutISBN deals with a row that has no ISBN, nor anything like one. code is what it has instead.
func (p *reading) takeWithoutISBN(number int, code string, cells []string) {
	if p.isHeading(cells) {
		p.noteHeading(cells)
		return
	}
	if p.isTotal(cells) {
		return
	}
	p.itemRows++
	d := p.describe(cells, "")
	d.publisher = cmp.Or(d.publisher, p.headingPublisher)
	if p.column(FieldSection) == none && p.headingsAreSections {
		d.section = p.heading
		d.listing.Traits = d.listing.With(p.sectionTraits(d.section))
	}
	switch {
	case d.title == "":
		p.skips.add(Skip{number, code, "", errNotABook}, false)
	case p.isHidden(cells) && !p.withoutISBN.chosen.Has(d.section):
		p.skips.add(Skip{number, code, d.title, errHidden}, false)
	case !p.withoutISBN.add(d):
		p.skips.add(Skip{number, code, d.title, errNotChosen}, false)
	default:
		p.takeListing(number, "", cells, d)
	}
}

// isHeading is true of a row with one cell, such as a publisher's name above its books. In a list that has only titles, none is.
func (p *reading) isHeading(cells []string) bool {
	hasNumbers := p.column(FieldPrice) != none || p.column(FieldQuantity) != none
	filled := slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return !tabular.HasContent(cell) })
	labelled := len(filled) == 2 && recognise(strings.TrimRight(filled[0], ": ")).role == publisherRole
	return labelled || len(filled) == 1 && (hasNumbers || p.field(cells, FieldTitle) == "")
}

// noteHeading remembers a heading for the rows below it. Headings are sections only in a list that begins with one, since one further
// down may be a book that has no price.
func (p *reading) noteHeading(cells []string) {
	if p.itemRows == 0 {
		p.headingsAreSections = true
	}
	text := oneLine(strings.Join(cells, " "))
	p.headingPublisher = ""
	first := cells[slices.IndexFunc(cells, tabular.HasContent)]
	label, _, hasLabel := strings.Cut(oneLine(first), ":")
	if role := recognise(label).role; (hasLabel || filledCells(cells) == 2) && (role == publisherRole || role == sectionRole) {
		text = strings.Trim(strings.TrimPrefix(text, label), ":- ")
		if role == publisherRole {
			p.headingPublisher = book.Clip(text, book.MaxName)
		}
	}
	p.heading = book.Clip(text, models.MaxSection)
}

// carriedForward matches the label of a page's running total.
var carriedForward = regexp.MustCompile(`(?i)^\W*(?:total )?(?:carried|brought) (?:forward|over)\W*$`)

// isTotal tells "Total for Penguin" from "Total Recall". A total has no author, and no other words than its heading's.
func (p *reading) isTotal(cells []string) bool {
	if slices.ContainsFunc(cells, carriedForward.MatchString) {
		return true
	}
	if p.field(cells, FieldTitle) == "" {
		return p.isFooter(cells) || slices.ContainsFunc(cells, func(cell string) bool { return totalWords.anyOf(strings.Fields(words.Fold(words.Head(cell, 80)))) })
	}
	all := strings.Fields(words.Fold(p.field(cells, FieldTitle)))
	if hasLetters(p.authorCell(cells)) {
		return false
	}
	repeatsHeading := p.column(FieldAuthors) != none && strings.Join(all, " ") == words.Fold(p.heading)
	isCount := len(all) == 2 && tabular.IsDigits(all[0]) && (footerWords[all[1]] || all[1] == "books") // "12 titles"
	if repeatsHeading || isCount {
		return true
	}
	if !footerWords.anyOf(all) && !totalWords.anyOf(all) {
		return false
	}
	heading := newWordSet(words.Fold(p.heading + " " + p.lastPublisher + " " + p.lastSection))
	plain := !slices.ContainsFunc(all, func(word string) bool {
		return !totalWords[word] && !footerWords[word] && !totalQualifiers[word] && !heading[word] && !tabular.IsDigits(word)
	})
	unpriced := p.field(cells, FieldPrice) == ""
	return totalWords.anyOf(all) && (plain || unpriced) || plain && unpriced
}

func hasLetters(text string) bool { return strings.ContainsFunc(text, unicode.IsLetter) }
