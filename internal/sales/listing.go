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
	Sold        int       // copies
	Days        float64   // in which they were
	RecountedAt time.Time // by a partial file; long ago if there was none
	sales       counts.Tally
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
	listings := map[book.ISBN]Listing{}
	reader := historyReader{conn: conn, spans: o.Pace.Spans, isbns: isbns}
	err = reader.each(func(isbn book.ISBN, h history) {
		listings[isbn] = Listing{Sold: h.sold, Days: o.Pace.Spans.daysSince(h.shelvedAt), RecountedAt: time.Unix(h.recountedAt, 0), sales: o.Pace.salesOf(h)}
	})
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
