package search

import (
	"cmp"
	"context"
	"database/sql"

	"shelftalker/app/models"
)

// CountPublic returns the number of books that visitors may see.
func (x *Index) CountPublic(ctx context.Context) (int, error) {
	return query(ctx, x, func(db *sql.DB) (int, error) { return Filter{}.count(ctx, db) })
}

// CountStock returns the number of titles in the whole stock, and how many of them are on the shelf.
func (x *Index) CountStock(ctx context.Context) (titles, onShelf int, err error) {
	counts, err := query(ctx, x, func(db *sql.DB) (counts [2]int, err error) {
		err = db.QueryRowContext(ctx, "SELECT COALESCE(SUM(books), 0), COALESCE(SUM(books * (stock >= ?)), 0) FROM counts WHERE stocked", uncounted).
			Scan(&counts[0], &counts[1])
		return counts, err
	})
	return counts[0], counts[1], err
}

// Section is a part of the shop, as the till's file names it.
type Section struct {
	Name  string
	Books int
}

// Sections returns up to limit sections, the largest first.
func (x *Index) Sections(ctx context.Context, limit int) ([]Section, error) {
	return x.sections(ctx, "GROUP BY id ORDER BY SUM(books) DESC, key LIMIT ?", limit)
}

// Section returns the section whose name has the words.Key key, or models.ErrNotFound.
func (x *Index) Section(ctx context.Context, key string) (Section, error) {
	found, err := x.sections(ctx, "AND key = ? GROUP BY id", key)
	if len(found) == 0 {
		return Section{}, cmp.Or(err, models.ErrNotFound)
	}
	return found[0], nil
}

func (x *Index) sections(ctx context.Context, rest string, arg any) ([]Section, error) {
	return query(ctx, x, func(db *sql.DB) ([]Section, error) {
		return selectAll(ctx, db, func(s *Section) []any { return []any{&s.Name, &s.Books} },
			"SELECT name, SUM(books) FROM sections JOIN counts ON section = id WHERE books > 0 AND public "+rest, arg)
	})
}

// Has reports whether visitors can see any section, and any book that is not out yet, as of the last update. It makes no query.
func (x *Index) Has() (sections, coming bool) { return x.hasSections.Load(), x.hasComing.Load() }

// readHas brings what Has returns up to date.
func (x *Index) readHas(tx *sql.Tx) error {
	var sections, coming bool
	err := tx.QueryRow("SELECT EXISTS (SELECT 1 FROM counts WHERE section <> 0 AND public AND books > 0), EXISTS (SELECT 1 FROM books WHERE release <> '' AND public)").
		Scan(&sections, &coming)
	if err == nil {
		x.hasSections.Store(sections)
		x.hasComing.Store(coming)
	}
	return err
}
