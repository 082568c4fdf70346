package models

import (
	"context"
	"iter"
	"maps"
	"slices"
	"strings"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/db"
	"shelftalker/internal/listings"
)

// MaxSection is the longest name of a section, in characters.
const MaxSection = 100

// StockItem is a book as the till's file last described it. A book that is only in stock has this row and no other. It
// gets a row in books once a person looks at it, reserves it or puts it in a post.
type StockItem struct {
	ISBN      book.ISBN         `gorm:"primaryKey"`
	Stock     book.Availability // InStock, SoldOut, or Unknown if the till does not count it
	Quantity  int               // 0 unless the book is in stock and counted
	Price     book.Money        `gorm:"embedded;embeddedPrefix:price_"`
	Title     string
	Authors   string // one name on each line; not a slice, so that items stay comparable
	Publisher string
	Year      int
	Section   string
	AddedAt   time.Time // when a file first listed it
	ShelvedAt int64     // when a file first listed it as not sold out, in Unix seconds; 0 until then

	Listing listings.Item `gorm:"embedded;embeddedPrefix:listing_" json:",omitzero"`
}

// Details returns what the till knows of the book.
func (i *StockItem) Details() book.Details {
	details := book.Details{Title: i.Title, Publisher: i.Publisher, Year: i.Year, Format: i.Listing.Format, ReleaseDay: i.Listing.ReleaseDay}
	if i.remark() == "" {
		details.Description = i.Listing.Description
	}
	if i.Authors != "" {
		details.Authors = strings.Split(i.Authors, "\n")
	}
	return details
}

// remark returns the description of a used or signed copy of an ISBN, which may be true of that copy alone.
func (i *StockItem) remark() string {
	if i.Listing.Special() && (i.Listing.Of != "" || !listings.IsCode(i.ISBN)) {
		return i.Listing.Description
	}
	return ""
}

// Offer returns the till's price and stock.
func (i *StockItem) Offer() book.Offer {
	return book.Offer{Price: i.Price, Stock: i.Stock, Count: i.Quantity}
}

// findStockItems is Find without GORM's reflection, which would take most of the time of comparing a large file.
func findStockItems(query *gorm.DB) ([]StockItem, error) {
	rows, err := query.Table("stock_items").
		Select("isbn, stock, quantity, price_minor, price_currency, title, authors, publisher, year, section, added_at, shelved_at, " +
			"listing_of, listing_used, listing_signed, listing_marked, listing_condition, listing_graded, listing_till_id, listing_barcode, " +
			"listing_format, listing_description, listing_release_day").Rows()
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var items []StockItem
	for rows.Next() {
		var i StockItem
		l := &i.Listing
		err := rows.Scan((*string)(&i.ISBN), (*string)(&i.Stock), &i.Quantity, &i.Price.Minor, &i.Price.Currency,
			&i.Title, &i.Authors, &i.Publisher, &i.Year, &i.Section, &i.AddedAt, &i.ShelvedAt,
			(*string)(&l.Of), &l.Used, &l.Signed, &l.Marked, &l.Condition, &l.Graded, &l.TillID, &l.Barcode,
			&l.Format, &l.Description, &l.ReleaseDay)
		if err != nil {
			return nil, err
		}
		i.AddedAt = i.AddedAt.UTC()
		items = append(items, i)
	}
	return items, rows.Err()
}

// StockItems yields the whole stock in pages, in order of ISBN. It holds no lock between pages.
func (s *Store) StockItems(ctx context.Context) iter.Seq2[[]StockItem, error] {
	return func(yield func([]StockItem, error) bool) {
		for after := book.ISBN(""); ; {
			items, err := findStockItems(s.read(ctx).Where("isbn > ?", after).Order("isbn").Limit(db.MaxInList))
			if err == nil && len(items) == 0 || !yield(items, err) || err != nil {
				return
			}
			after = items[len(items)-1].ISBN
		}
	}
}

// attachStock sets the Item, Synced and other listings of each of the books. An ISBN that is in the till's file but not in books is
// added there, as a Book that has no row.
func attachStock(conn *gorm.DB, isbns []book.ISBN, books map[book.ISBN]*Book) error {
	conn = conn.Session(&gorm.Session{NewDB: true})
	if err := attachItems(conn, isbns, books); err != nil {
		return err
	}
	return attachListings(conn, books)
}

func attachItems(conn *gorm.DB, isbns []book.ISBN, books map[book.ISBN]*Book) error {
	withRow := slices.Collect(maps.Keys(books))
	if err := attachSynced(conn, books, withRow); err != nil {
		return err
	}
	for chunk := range slices.Chunk(isbns, db.MaxInList) {
		items, err := findStockItems(conn.Where("isbn IN ?", chunk))
		if err != nil {
			return err
		}
		addItems(items, books)
	}
	return markBooksInPosts(conn, slices.DeleteFunc(withRow, func(isbn book.ISBN) bool { return !books[isbn].Stocked() }), books)
}

func addItems(items []StockItem, books map[book.ISBN]*Book) {
	for i := range items {
		isbn := items[i].ISBN
		if books[isbn] == nil {
			books[isbn] = &Book{ISBN: isbn, withoutRow: true}
		}
		books[isbn].Item = &items[i]
	}
}

func markBooksInPosts(conn *gorm.DB, isbns []book.ISBN, books map[book.ISBN]*Book) error {
	picked, err := pluckISBNs(conn.Distinct().Session(&gorm.Session{}), "post_books", "isbn", isbns)
	for _, isbn := range picked {
		books[isbn].inPost = true
	}
	return err
}
