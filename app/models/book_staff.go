package models

import (
	"context"

	"shelftalker/app/book"
)

// BookFilter narrows staff's list of books.
type BookFilter struct {
	Show string // "sold-out", "failing", "untitled", or all
	Text string // words of the title or authors, or an ISBN
}

// ListedBook is a book with the number of posts that hold it.
type ListedBook struct {
	*Book
	Posts int
}

// ListBooks lists books for staff, by title.
func (s *Store) ListBooks(ctx context.Context, filter BookFilter, number, size int) (Page[ListedBook], error) {
	query := s.read(ctx).Model(&Book{}).Select("isbn").Order("sort_key, isbn")
	switch filter.Show {
	case "sold-out":
		query = query.Where("stock = ?", book.SoldOut)
	case "failing":
		query = query.Where("isbn IN (SELECT isbn FROM books WHERE failures > 0)")
	case "untitled":
		query = query.Where("sort_key = ''")
	}
	if isbn, err := book.ParseISBN(filter.Text); err == nil {
		query = query.Where("isbn = ?", isbn)
	} else {
		query = matching(query, filter.Text)
	}
	isbns, err := paginate[book.ISBN](query, number, size)
	page := Page[ListedBook]{Number: number, More: isbns.More}
	if err != nil || len(isbns.Items) == 0 {
		return page, err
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
	held := map[book.ISBN]int{}
	for _, count := range counts {
		held[count.ISBN] = count.Posts
	}
	for _, isbn := range isbns.Items {
		page.Items = append(page.Items, ListedBook{books[isbn], held[isbn]})
	}
	return page, err
}

// Attention is what staff should look at.
type Attention struct {
	SoldOut      []SoldOutPost
	Failing      int64 // books whose last fetch failed
	Untitled     int64 // books in published posts that no source has named
	Reservations int64 // new ones
	UnsentMail   int64 // mails that have failed at least once
}

// SoldOutPost is a published post that recommends books which the shop cannot sell.
type SoldOutPost struct {
	ID      int64
	Title   string
	SoldOut int
}

// Attention gathers the admin's front page.
func (s *Store) Attention(ctx context.Context) (Attention, error) {
	var a Attention
	const recentPosts, listed = 500, 8 // older posts are seldom read, and a whole shop's would be slow to count
	recent := s.published(ctx).Select("id", "title").Order(newestFirst).Limit(recentPosts)
	db := s.read(ctx)
	err := firstError(
		db.Table("(?) AS recent CROSS JOIN post_books CROSS JOIN books", recent).Select("recent.id, recent.title, COUNT(*) AS sold_out").
			Where("post_books.post_id = recent.id AND books.isbn = post_books.isbn AND books.stock = ?", book.SoldOut).
			Group("recent.id, recent.title").Order("sold_out DESC, recent.id DESC").Limit(listed).Scan(&a.SoldOut),
		db.Model(&Book{}).Where("failures > 0").Count(&a.Failing),
		db.Model(&Book{}).Where("sort_key = '' AND EXISTS (?)", s.publishedHolders(ctx)).Count(&a.Untitled),
		db.Model(&Reservation{}).Where("status = ?", ReservationNew).Count(&a.Reservations),
		db.Model(&Mail{}).Where("last_error <> ''").Count(&a.UnsentMail),
	)
	return a, err
}
