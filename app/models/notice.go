package models

import (
	"context"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/backoff"
	"shelftalker/internal/db"
	"shelftalker/internal/listings"
)

// bookRef links a supplier's own id to a book, for notices that give no ISBN.
type bookRef struct {
	Ref  string    `gorm:"primaryKey"`
	ISBN book.ISBN `gorm:"primaryKey"`
}

func (t *tx) saveRefs(isbn book.ISBN, refs []string) error {
	if len(refs) == 0 {
		return nil
	}
	if err := t.Delete(&bookRef{}, "isbn = ? AND ref NOT IN ?", isbn, refs).Error; err != nil {
		return err
	}
	rows := make([]bookRef, len(refs))
	for i, ref := range refs {
		rows[i] = bookRef{ref, isbn}
	}
	return db.InsertNew(t.Tx, rows)
}

// StoreNotice marks books as changed at the supplier, and returns how many of them the shop has. Repeated notices
// for a book leave one mark. If the shop has none of the books, nothing is written.
func (s *Store) StoreNotice(ctx context.Context, isbns []book.ISBN, refs []string) (int, error) {
	byISBN, err := pluckISBNs(s.read(ctx), "books", "isbn", isbns)
	if err != nil {
		return 0, err
	}
	byRef, err := pluckISBNs(s.read(ctx), "book_refs", "ref", refs)
	known := slices.Compact(slices.Sorted(slices.Values(append(byISBN, byRef...))))
	if err != nil || len(known) == 0 {
		return 0, err
	}
	return len(known), s.write(ctx, func(t *tx) error {
		for chunk := range slices.Chunk(known, db.MaxInList) {
			// A supplier that sends notices is working, so shorten any long back-off.
			soon := t.Now.Add(backoff.Usual(1))
			if err := t.Exec("UPDATE books SET notice_seq = fetch_seq, retry_at = CASE WHEN retry_at > ? THEN ? ELSE retry_at END WHERE isbn IN ?",
				soon, soon, chunk).Error; err != nil {
				return err
			}
		}
		t.Announce(db.JobNoticed)
		return t.DeleteShared(AlertNotices.key())
	})
}

func pluckISBNs[T any](conn *gorm.DB, table, column string, values []T) ([]book.ISBN, error) {
	var all []book.ISBN
	for chunk := range slices.Chunk(values, db.MaxInList) {
		var isbns []book.ISBN
		if err := conn.Table(table).Where(column+" IN ?", chunk).Pluck("isbn", &isbns).Error; err != nil {
			return nil, err
		}
		all = append(all, isbns...)
	}
	return all, nil
}

// NoticedBooks lists the books with a pending notice that can be fetched now, oldest copy first.
func (s *Store) NoticedBooks(ctx context.Context, limit int) ([]FetchRequest, error) {
	return s.fetchable(s.read(ctx).Scopes(onlyNoticed), limit)
}

// onlyNoticed filters a query on books. The subquery makes SQLite use the index on notice_seq, not the one on refreshed_at.
func onlyNoticed(query *gorm.DB) *gorm.DB {
	return query.Where("isbn IN (SELECT isbn FROM books WHERE notice_seq >= 0)")
}

// BooksOlderThan lists the books of published posts whose copy is older than age and that can be fetched now, oldest
// copy first. It leaves out those for which the till's file gives the price.
func (s *Store) BooksOlderThan(ctx context.Context, age time.Duration, limit int) ([]FetchRequest, error) {
	query := s.read(ctx).Where("EXISTS (?)", s.publishedPostsOfBook(ctx))
	if s.StockState().Synced { // most books are then in no post, and the query should not walk them
		query = query.Where("isbn IN (SELECT isbn FROM post_books)")
	}
	query, err := s.orISBNsOfVariants(ctx, query)
	if err != nil {
		return nil, err
	}
	return s.fetchable(query.Where("refreshed_at < ? AND NOT EXISTS (?)", s.Now().Add(-age), s.pricedByTill(ctx)), limit)
}

// orISBNsOfVariants widens a condition on books to the ISBNs of the variants that meet it, since only an ISBN can be fetched.
func (s *Store) orISBNsOfVariants(ctx context.Context, condition *gorm.DB) (*gorm.DB, error) {
	var isbns []book.ISBN
	err := s.read(ctx).Model(&Book{}).Where(condition).Where("isbn < ? AND listing_variant_id <> ''", listings.LastCode).
		Limit(db.MaxInList).Pluck("listing_of", &isbns).Error
	if len(isbns) == 0 {
		return condition, err
	}
	return s.read(ctx).Where(s.read(ctx).Where(condition).Or("isbn IN ?", isbns)), err
}

// AwaitedBooks is BooksOlderThan for the books that have a stock alert, unless only the till can say that they are back.
func (s *Store) AwaitedBooks(ctx context.Context, age time.Duration, limit int) ([]FetchRequest, error) {
	if s.StockState().InUse {
		return nil, nil
	}
	query, err := s.orISBNsOfVariants(ctx, s.read(ctx).Where("isbn IN (SELECT isbn FROM stock_alerts)"))
	if err != nil {
		return nil, err
	}
	return s.fetchable(query.Where("refreshed_at < ?", s.Now().Add(-age)), limit)
}

// FailingBooks lists books whose last fetch failed and that can be fetched now, oldest copy first.
func (s *Store) FailingBooks(ctx context.Context, limit int) ([]FetchRequest, error) {
	return s.fetchable(s.read(ctx).Where("isbn IN (SELECT isbn FROM books WHERE failures > 0)"), limit)
}

// EndBackOffs lets the books whose last fetch failed be fetched again at once.
func (s *Store) EndBackOffs(ctx context.Context) error {
	return s.write(ctx, func(t *tx) error {
		t.Announce(db.JobNoticed, db.JobVanished)
		return t.Exec("UPDATE books SET retry_at = ? WHERE failures > 0 AND retry_at > ?", t.Now, t.Now).Error
	})
}

// fetchable returns up to limit of the query's books that are neither leased nor backing off, oldest copy first.
func (s *Store) fetchable(query *gorm.DB, limit int) ([]FetchRequest, error) {
	var books []Book
	now := s.Now()
	err := query.Select("isbn", "refreshed_at").
		Where("(lease_until IS NULL OR lease_until <= ?) AND (retry_at IS NULL OR retry_at <= ?)", now, now).
		Order("refreshed_at, isbn").Limit(limit).Find(&books).Error
	requests := make([]FetchRequest, len(books))
	for i := range books {
		requests[i] = FetchRequest{ISBN: books[i].ISBN, Seen: books[i].Copy().RefreshedAt}
	}
	return requests, err
}

// AllISBNs lists every book that the shop has, apart from those that are only in stock.
func (s *Store) AllISBNs(ctx context.Context) ([]book.ISBN, error) {
	var isbns []book.ISBN
	err := s.read(ctx).Model(&Book{}).Order("isbn").Pluck("isbn", &isbns).Error
	return isbns, err
}
