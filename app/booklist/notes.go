package booklist

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"shelftalker/lang"
)

// noteReader gives rows their notes. Notes are published, so it takes them only from a
// column that has passed every test in refusal, and warns of those that it passes over.
type noteReader struct {
	header
	list       *collector
	hiddenRows map[int]bool
	column     int // or -1
	name       string
	exported   bool // the file is one that Write made
}

// maxNoteColumns bounds the work and the warnings.
const maxNoteColumns = 5

func newNoteReader(g grid, h header, list *collector) *noteReader {
	n := &noteReader{header: h, list: list, hiddenRows: g.hiddenRows, column: -1, exported: isOwnExport(g, h)}
	var columns []int
	for column, r := range h.roles {
		if r.holdsNotes() {
			columns = append(columns, column)
		}
	}
	slices.SortStableFunc(columns, func(a, b int) int { return cmp.Compare(h.roles[a], h.roles[b]) })
	given := false
	for _, column := range columns[:min(len(columns), maxNoteColumns)] {
		content := surveyNotes(g, h, column)
		switch refusal := n.refusal(g, column, content); {
		case refusal == nil:
			// Even an empty one is chosen, or "Staff note" would stand in for an empty "Public note".
			n.column, n.name, given = column, h.name(column), content.filled > 0
		case content.filled == 0, h.roles[column] == otherNoteColumn && (given || content.ratings == content.filled):
		default:
			list.addWarning(refusal)
		}
	}
	return n
}

// refusal returns the message that says why a column gives no notes, or "" if it does give them.
func (n *noteReader) refusal(g grid, column int, content noteContent) *lang.Message {
	name, r := escaped(n.header.name(column)), n.roles[column]
	switch sign := n.exportSign(r); {
	case n.exported:
		return nil
	case content.ratings*2 > content.filled:
		return lang.M("list_warning.ratings_column", "Column", name)
	case g.hiddenColumns[column]:
		return lang.M("list_warning.hidden_column", "Column", name)
	case r == otherNoteColumn, n.column >= 0:
		return lang.M("list_warning.unused_column", "Column", name)
	case sign != "":
		return lang.M("list_warning.export_column", "Column", name, "Evidence", escaped(sign))
	case r != shelfTalkerColumn && content.html*2 > content.filled:
		return lang.M("list_warning.html_column", "Column", name)
	}
	return nil
}

func (n *noteReader) read(row int, cells []string) string {
	note := cleanText(n.spilledCell(cells, n.column))
	switch {
	case note == "" || n.exported:
	case n.hiddenRows[row]:
		n.list.warnOnce(lang.M("list_warning.hidden_rows", "Row", strconv.Itoa(row)))
		return ""
	case bareNumber.MatchString(note):
		n.list.warnOnce(lang.M("list_warning.number_as_note", "Row", strconv.Itoa(row)))
		return ""
	}
	return note
}

// stop gives no more notes, from the row on which another table starts.
func (n *noteReader) stop(row int) {
	n.list.addWarning(lang.M("list_warning.second_header", "Row", strconv.Itoa(row)))
	n.column = -1
}

// noteContent counts a column's cells.
type noteContent struct{ filled, ratings, html int }

var (
	bareNumber = regexp.MustCompile(`^\d\d?(?:[.,]\d+)?$`)
	// rating matches folded text such as "4 stars", "8 sur 10", "B" and "yes".
	rating = regexp.MustCompile(`^(?:[\d ]+(?:(?:out of|of|sur|von|de|su|van|op) \d+ ?)?(?:stars?|etoiles?|sterne?|estrel+as?|stell[ae]|ster(?:ren)?)?|` +
		`[a-fnoxy]|yes|no|oui|non|ja|nein|nee|si|sim|nao|true|false|vrai|faux|wahr|falsch)$`)
	htmlBlock = regexp.MustCompile(`(?is)^<(?:p|div|h\d)\b.*>$`)
)

func surveyNotes(g grid, h header, column int) (content noteContent) {
	for _, cells := range g.below(h) {
		cell := cellAt(cells, column)
		if cell == "" {
			continue
		}
		content.filled++
		if isRating(cell) {
			content.ratings++
		} else if cell[0] == '<' && htmlBlock.MatchString(cell) {
			content.html++
		}
	}
	return content
}

func isRating(cell string) bool {
	const longest = 24 // bytes
	if !strings.ContainsFunc(cell, unicode.IsLetter) {
		return strings.ContainsFunc(cell, unicode.IsNumber) || strings.Trim(cell, "*★☆⭐✓✔+ \ufe0f") == ""
	}
	return len(cell) <= longest && rating.MatchString(fold(cell))
}
