package admin

import (
	"fmt"
	"html"
	"math"
	"slices"
	"sort"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"shelftalker/app/book"
	"shelftalker/app/markdown"
)

// CardChoice is what the form above the cards says. An unknown size or paper is the default.
type CardChoice struct {
	Size, Paper string
	Price       bool
	Books       []book.Shown
}

// The cards of a sheet fill 186 by 254 mm, which a printer can reach on both A4 and Letter. cards.css has the same lengths.
const (
	gridWidth  = 186.0
	cardRows   = 2
	cardHeight = 127.0
	flapHeight = 37.0
	// The room for the title, the author and the note: the card's face without its padding and its foot.
	cardPadding = 5.0
	textHeight  = 58.0
)

// cardSize is named in the language files and in cards.css.
type cardSize struct {
	name        string
	columns     int
	titlePoints float64
}

var cardSizes = []cardSize{{"narrow", 3, 12}, {"standard", 2, 15}, {"wide", 1, 20}}

// notePoints lists the sizes of a note's type, each a class in cards.css. The last is the least that reads on a shelf.
var notePoints = []float64{18, 16, 14, 12, 11, 10, 9, 8}

func (c CardChoice) size() cardSize {
	if i := slices.IndexFunc(cardSizes, func(size cardSize) bool { return size.name == c.Size }); i >= 0 {
		return cardSizes[i]
	}
	return cardSizes[1]
}

// paper goes by the shop's currency unless one was chosen.
func (p Page) paper(c CardChoice) string {
	if c.Paper == "letter" || c.Paper != "a4" && slices.Contains([]string{"USD", "CAD", "MXN"}, p.Shop.Site.Currency) {
		return "letter"
	}
	return "a4"
}

// card is a book as it is printed.
type card struct {
	book.Shown
	title, authors, note string // note is HTML
	points               float64
	shortened            bool // the note does not fit even in the smallest type
}

// newCard chooses the largest type in which the note fits. That is an estimate, for a browser without scripts: cards.js measures.
func newCard(b book.Shown, size cardSize) card {
	const titleLimit, authorsLimit, authorPoints = 90, 60, 9
	c := card{Shown: b, title: book.Clip(b.Name(), titleLimit), authors: book.Clip(b.Byline(), authorsLimit), note: markdown.NoteHTML(b.Note)}
	columnWidth := gridWidth/float64(size.columns) - 2*cardPadding
	room := textHeight - 3 - heightOf(c.title, size.titlePoints, columnWidth) - heightOf(c.authors, authorPoints, columnWidth)
	text := markdown.NoteText(b.Note)
	for _, c.points = range notePoints {
		if c.points < size.titlePoints && heightOf(text, c.points, columnWidth) <= room {
			return c
		}
	}
	limit := sort.Search(len(text), func(limit int) bool { return heightOf(book.Clip(text, limit+2), c.points, columnWidth) > room })
	c.note = html.EscapeString(book.Clip(text, limit+1))
	c.shortened = true
	return c
}

// heightOf estimates the millimetres that text takes in a column, erring on the high side.
func heightOf(text string, points, columnWidth float64) float64 {
	const millimetresInPoint, leading = 0.3528, 1.3
	em, lines := points*millimetresInPoint, 0.0
	for line := range strings.Lines(text) {
		ems := 0.0
		for _, r := range line {
			switch kind := width.LookupRune(r).Kind(); {
			case kind == width.EastAsianWide, kind == width.EastAsianFullwidth:
				ems++
			case unicode.IsUpper(r):
				ems += 0.75
			default:
				ems += 0.5
			}
		}
		lines += math.Ceil(ems * em / (columnWidth - 2*em)) // a line ends short, at a whole word
	}
	return lines * em * leading
}

func (c CardChoice) cards() []card {
	cards := make([]card, len(c.Books))
	for i, b := range c.Books {
		cards[i] = newCard(b, c.size())
	}
	return cards
}

// cutMarks returns SVG paths, in millimetres from the corner of the cards: short lines outside them at each cut, and at each fold.
func cutMarks(size cardSize) (cuts, folds string) {
	const gap, length = 1.5, 4.5
	across := func(y float64) string {
		return fmt.Sprintf("M%g %gh%gM%g %gh%g", -gap, y, -length, gridWidth+gap, y, length)
	}
	for column := range size.columns + 1 {
		x := gridWidth * float64(column) / float64(size.columns)
		cuts += fmt.Sprintf("M%g %gv%gM%g %gv%g", x, -gap, -length, x, cardRows*cardHeight+gap, length)
	}
	for row := range cardRows + 1 {
		cuts += across(float64(row) * cardHeight)
		if row < cardRows {
			folds += across(float64(row)*cardHeight + flapHeight)
		}
	}
	return cuts, folds
}
