package models

import (
	"context"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/db"
)

// BookFilter filters the admin's list of books.
type BookFilter struct {
	Show string // "sold-out", "failing", "vanished", "untitled" or "overridden"; anything else shows all
	Text string // words of the title or authors, or an ISBN
}

// ListedBook is a book with the number of posts that contain it.
type ListedBook struct {
	*Book
	Posts int
}

// ListBooks lists books for staff, by title. It leaves out those that are only in stock.
func (s *Store) ListBooks(ctx context.Context, filter BookFilter, number, size int) (Page[ListedBook], error) {
	query := s.read(ctx)
	if isbn, err := book.ParseISBN(filter.Text); err == nil {
		query = query.Where("isbn = ?", isbn)
	} else {
		query = whereWords(query, filter.Text)
	}
	return s.listBooks(ctx, query, filter.Show, number, size)
}

// ListBooksAmong is ListBooks with the result of a search in place of a filter's Text.
func (s *Store) ListBooksAmong(ctx context.Context, isbns []book.ISBN, show string, number, size int) (Page[ListedBook], error) {
	return s.listBooks(ctx, s.read(ctx).Where("isbn IN ?", isbns), show, number, size)
}

func (s *Store) listBooks(ctx context.Context, query *gorm.DB, show string, number, size int) (Page[ListedBook], error) {
	query = query.Model(&Book{}).Select("isbn").Order("sort_key, isbn")
	switch show {
	case "sold-out":
		query = query.Where("stock = ?", book.SoldOut)
	case "failing":
		query = query.Where("isbn IN (SELECT isbn FROM books WHERE failures > 0)")
	case "vanished":
		query = query.Scopes(onlyVanished)
	case "overridden":
		query = query.Where("hides_newer = TRUE")
	case "untitled":
		query = query.Where("sort_key = ''")
	}
	isbns, err := db.Paginate[book.ISBN](query, number, size)
	if err != nil {
		return Page[ListedBook]{}, err
	}
	return s.ListedBooks(ctx, isbns)
}

// ListedBooks reads the books of a page of ISBNs. It skips those that the shop no longer has.
func (s *Store) ListedBooks(ctx context.Context, isbns Page[book.ISBN]) (Page[ListedBook], error) {
	page := Page[ListedBook]{Number: isbns.Number, More: isbns.More}
	if len(isbns.Items) == 0 {
		return page, nil
	}
	books, err := s.Books(ctx, isbns.Items)
	if err != nil {
		return page, err
	}
	var counts []struct {
		ISBN  book.ISBN
		Posts int
	}
	err = s.read(ctx).Table("post_books CROSS JOIN posts").Select("isbn, COUNT(*) AS posts").
		Where("isbn IN ? AND posts.id = post_id AND trashed_at IS NULL", isbns.Items).Group("isbn").Scan(&counts).Error
	postCounts := map[book.ISBN]int{}
	for _, count := range counts {
		postCounts[count.ISBN] = count.Posts
	}
	for _, isbn := range isbns.Items {
		if b := books[isbn]; b != nil {
			page.Items = append(page.Items, ListedBook{b, postCounts[isbn]})
		}
	}
	return page, err
}
