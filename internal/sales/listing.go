package sales

import (
	"sort"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/counts"
)

// Listing is what the till's files say of one listing's sales.
type Listing struct {
	Sold  int     // copies
	Days  float64 // in which they were
	sales counts.Tally
}

// ReadListings returns those of some listings that the till has in stock. It returns none until the files have shown a Pace.
func ReadListings(conn *gorm.DB, isbns []book.ISBN) (map[book.ISBN]Listing, error) {
	if len(isbns) == 0 {
		return nil, nil
	}
	o, err := ReadOutlook(conn)
	if err != nil || !o.Pace.Known() {
		return nil, err
	}
	var rows []struct {
		ISBN    book.ISBN
		History history `gorm:"embedded"`
	}
	drops := o.Pace.drops(conn).Where("isbn IN ?", isbns)
	err = inStock(conn, drops).Select("stock_items.isbn, "+historyColumns).Where("stock_items.isbn IN ?", isbns).Scan(&rows).Error
	listings := make(map[book.ISBN]Listing, len(rows))
	for _, row := range rows {
		listings[row.ISBN] = Listing{Sold: row.History.Sold, Days: o.Pace.watched(row.History), sales: o.Pace.salesOf(row.History)}
	}
	return listings, err
}

// ChanceOfSelling returns the chance that at least some copies have been sold since a count that is age old.
func (l Listing) ChanceOfSelling(copies int, age time.Duration) float64 {
	return counts.SellsOut(copies, l.sales, max(age, 0).Hours()/24)
}

// ProbablySold returns how many of some copies have more likely than not been sold since a count that is age old.
func (l Listing) ProbablySold(copies int, age time.Duration) int {
	return sort.Search(copies, func(sold int) bool { return l.ChanceOfSelling(sold+1, age) <= 0.5 })
}
