package booklist

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"shelftalker/internal/tabular"
	"shelftalker/lang"
)

// noteReader reads each row's note. Notes are published, so it uses a column only if refusal finds nothing against it, and
// warns about the columns of notes that it does not use.
type noteReader struct {
	header
	list       *collector
	hiddenRows map[int]bool
	column     int // the column of notes, or -1
	name       string
	exported   bool // the file is one that Write made
}

// maxNoteColumns is the most columns of notes that are examined. It limits the work and the number of warnings.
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
		content := countNotes(g, h, column)
		switch refusal := n.refusal(g, column, content); {
		case refusal == nil:
			// An empty column is chosen too. Otherwise "Staff note" would be published when "Public note" is empty.
			n.column = column
			n.name = h.name(column)
			given = content.filled > 0
		case content.filled == 0, h.roles[column] == otherNoteColumn && (given || content.ratings == content.filled):
		default:
			list.addWarning(refusal)
		}
	}
	return n
}

// refusal returns a warning that says why a column must not be used for notes, or nil if it may be.
func (n *noteReader) refusal(g grid, column int, content noteStats) *lang.Message {
	name, r := escaped(n.header.name(column)), n.roles[column]
	switch evidence := n.exportEvidence(r); {
	case n.exported:
		return nil
	case content.ratings*2 > content.filled:
		return lang.M("list_warning.ratings_column", "Column", name)
	case g.hiddenColumns[column]:
		return lang.M("list_warning.hidden_column", "Column", name)
	case r == otherNoteColumn, n.column >= 0:
		return lang.M("list_warning.unused_column", "Column", name)
	case evidence != "":
		return lang.M("list_warning.export_column", "Column", name, "Evidence", escaped(evidence))
	case r != shelfTalkerColumn && content.html*2 > content.filled:
		return lang.M("list_warning.html_column", "Column", name)
	}
	return nil
}

func (n *noteReader) read(row int, cells []string) string {
	note := tabular.CleanText(n.cellWithOverflow(cells, n.column))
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

// stop makes read return no more notes. It is called at the header of a second table, whose column may be private.
func (n *noteReader) stop(row int) {
	n.list.addWarning(lang.M("list_warning.second_header", "Row", strconv.Itoa(row)))
	n.column = -1
}

// noteStats counts a column's non-empty cells, and how many of those are ratings or HTML.
type noteStats struct{ filled, ratings, html int }

var (
	bareNumber = regexp.MustCompile(`^\d\d?(?:[.,]\d+)?$`)
	// rating matches folded text such as "4 stars", "8 sur 10", "B" and "yes".
	rating = regexp.MustCompile(`^(?:[\d ]+(?:(?:out of|of|sur|von|de|su|van|op) \d+ ?)?(?:stars?|etoiles?|sterne?|estrel+as?|stell[ae]|ster(?:ren)?)?|` +
		`[a-fnoxy]|yes|no|oui|non|ja|nein|nee|si|sim|nao|true|false|vrai|faux|wahr|falsch)$`)
	htmlBlock = regexp.MustCompile(`(?is)^<(?:p|div|h\d)\b.*>$`)
)

func countNotes(g grid, h header, column int) (content noteStats) {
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
