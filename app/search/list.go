package search

import (
	"context"
	"database/sql"
	"fmt"
	"slices"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/words"
)

// Order is the order of a list.
type Order string

// The orders. A book that lacks what is sorted by comes last.
const (
	ByTitle  Order = "title"
	ByAuthor Order = "author"
	Newest   Order = "newest"
	ByPrice  Order = "price"
	Oldest   Order = "oldest"
)

// Orders lists those that visitors can choose, the default first.
func Orders() []Order { return []Order{ByTitle, Newest, ByAuthor, ByPrice} }

// column is what the order sorts by. Ties go by the id, in the same direction.
func (o Order) column() (name string, descending bool) {
	switch o {
	case ByAuthor:
		return "by_author", false
	case Newest, Oldest:
		return "added", o == Newest
	case ByPrice:
		return "price", false
	}
	return "by_title", false
}

// Listing is one page of a list.
type Listing struct {
	models.Page[book.ISBN]
	Total int // the books on all its pages
}

// List returns a page of the books that pass a filter.
func (x *Index) List(ctx context.Context, filter Filter, order Order, number, size int) (Listing, error) {
	return query(ctx, x, func(db *sql.DB) (Listing, error) {
		l := Listing{Page: models.Page[book.ISBN]{Number: number}}
		tx, err := db.BeginTx(ctx, &sql.TxOptions{ReadOnly: true}) // so that the count and the page agree
		if err != nil {
			return l, err
		}
		defer tx.Rollback() //nolint:errcheck // it wrote nothing
		from, to := (number-1)*size, number*size
		l.Total, err = filter.count(ctx, tx)
		if err != nil || from >= l.Total {
			return l, err
		}
		to, l.More = min(to, l.Total), to < l.Total

		// Skipping rows takes time, so a page in the second half is counted from the end.
		column, descending := order.column()
		if filter.Show == Coming {
			column, descending = "release", false
		}
		skip, fromEnd := min(from, l.Total-to), l.Total-to < from
		direction := map[bool]string{false: "ASC", true: "DESC"}[descending != fromEnd]
		where, args := filter.sql()
		ids, err := selectColumn[bookID](ctx, tx, fmt.Sprintf("SELECT id FROM books t WHERE %s ORDER BY %s %s, id %[3]s LIMIT ? OFFSET ?", where, column, direction),
			append(args, to-from, skip)...)
		if fromEnd {
			slices.Reverse(ids)
		}
		for _, id := range ids {
			l.Items = append(l.Items, id.isbn())
		}
		return l, err
	})
}

func (f Filter) count(ctx context.Context, db querier) (int, error) {
	from := "SELECT COALESCE(SUM(books), 0) FROM counts t WHERE "
	if f.Show == Untitled || f.Show == Coming {
		from = "SELECT COUNT(*) FROM books t WHERE "
	}
	where, args := f.sql()
	counts, err := selectColumn[int](ctx, db, from+where, args...)
	if err != nil {
		return 0, err
	}
	return counts[0], nil
}

// ByAuthor returns a page of the public books of the author whose words.Key is key: the recommended ones, and then the
// rest by their stock.
func (x *Index) ByAuthor(ctx context.Context, key string, number, size int) (models.Page[Hit], error) {
	return query(ctx, x, func(db *sql.DB) (models.Page[Hit], error) {
		rows, err := selectAll(ctx, db, func(c *candidate) []any { return []any{&c.id, &c.post} },
			"SELECT id, post FROM authors CROSS JOIN books ON id = book WHERE key = ? AND public ORDER BY picked DESC, stock DESC, by_title, id LIMIT ? OFFSET ?",
			words.AuthorKey(key), size+1, (number-1)*size)
		page := models.Page[Hit]{Number: number, More: len(rows) > size}
		for _, c := range rows[:min(len(rows), size)] {
			page.Items = append(page.Items, Hit{bookID(c.id).isbn(), c.post})
		}
		return page, err
	})
}

// maxNamesakes bounds the books that one page compares. Only a long series has more.
const maxNamesakes = 100

// Namesakes returns the public books that may be other editions of a book, by their title and author. listings.Work says which are.
func (x *Index) Namesakes(ctx context.Context, c book.Copy) ([]book.ISBN, error) {
	work := workHash(c)
	if work == 0 {
		return nil, nil
	}
	return query(ctx, x, func(db *sql.DB) (isbns []book.ISBN, err error) {
		ids, err := selectColumn[bookID](ctx, db, "SELECT id FROM books WHERE work <> 0 AND work = ? AND public = ? ORDER BY by_title = ? DESC, stock DESC, id LIMIT ?",
			work, everywhere, sortTitle(words.Fold(c.Title), x.articles()), maxNamesakes)
		for _, id := range ids {
			isbns = append(isbns, id.isbn())
		}
		return isbns, err
	})
}
