package search

import "fmt"

// Filter limits a search or a list. The zero value allows every book that visitors may see.
type Filter struct {
	Staff   bool // also the books that visitors may not see
	Show    Show
	Section string // the words.Key of a section's name
}

// Show is a kind of book.
type Show string

// The kinds. Any other value means all books.
const (
	InStock  Show = "in-stock"
	OnShelf  Show = "on-shelf" // in stock, or not counted
	SoldOut  Show = "sold-out"
	Untitled Show = "untitled"
	Coming   Show = "coming" // not out yet. Such a list is in order of release, whatever Order is asked for
)

// sql is the filter as a condition on the books table or, unless it shows Untitled or Coming, on counts, which the query must call t.
func (f Filter) sql() (where string, args []any) {
	switch {
	case f.Staff:
		where = fmt.Sprint("t.public <> ", inSection)
	case f.Section != "":
		where = fmt.Sprint("t.public <> ", forStaff)
	default:
		where = fmt.Sprint("t.public = ", everywhere)
	}
	switch f.Show {
	case InStock:
		where, args = where+" AND t.stock = ?", []any{inStock}
	case OnShelf:
		where, args = where+" AND t.stock >= ?", []any{uncounted}
	case SoldOut:
		where, args = where+" AND t.stock = ?", []any{soldOut}
	case Untitled:
		where, args = where+" AND t.by_title = ?", []any{sortsLast}
	case Coming:
		where += " AND t.release <> ''"
	}
	if f.Section != "" {
		where += " AND t.section = (SELECT id FROM sections WHERE key = ?)"
		args = append(args, f.Section)
	}
	return where, args
}
