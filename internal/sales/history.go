package sales

import (
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/counts"
	"shelftalker/internal/db"
)

// history is what the till's files say of a listing that is in stock.
type history struct {
	quantity    int   // 0 if it is not counted
	sold        int   // in the spans that were read
	shelvedAt   int64 // when it was first in stock, in Unix seconds
	recountedAt int64 // when a partial file last changed its count, or 0
}

// historyReader reads the histories of listings. It adds the rows up itself: for a large shop, MySQL would do that in a temporary table
// on disk, and take several times as long.
type historyReader struct {
	conn  *gorm.DB
	spans spans
	isbns []book.ISBN // nil for all

	soldByPile [counts.Piles]int // of all that were read, by the pile that each was sold from
}

// each calls use for each of the listings that the till has in stock.
func (r *historyReader) each(use func(book.ISBN, history)) error {
	sold, err := r.readDrops()
	if err != nil {
		return err
	}
	rows, err := r.among(r.conn.Table("stock_items")).Select("isbn, quantity, shelved_at, recounted_at").Where("stock = ?", book.InStock).Rows()
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		var isbn book.ISBN
		var h history
		if err := rows.Scan((*string)(&isbn), &h.quantity, &h.shelvedAt, &h.recountedAt); err != nil {
			return err
		}
		if own, ok := sold[isbn]; ok {
			h.sold = own.Copies
			h.shelvedAt = min(h.shelvedAt, own.Since) // the stored time is that of an import, whose file may have been older
		}
		use(isbn, h)
	}
	return rows.Err()
}

// dropSum is all the drops of a listing.
type dropSum struct {
	Copies int
	Since  int64 // the earliest
}

func (r *historyReader) readDrops() (map[book.ISBN]dropSum, error) {
	if len(r.spans) == 0 {
		return nil, nil
	}
	days := make([]string, learnedDays+1) // as a list, they let the primary key find the drops of one listing
	for i := range days {
		days[i] = dayOf(time.Unix(r.spans[0].End-int64(i)*secondsInDay, 0))
	}
	rows, err := r.among(r.conn.Model(&Drop{})).Select("isbn, copies, had, since").Where("source = ? AND day IN ?", Till, days).Rows()
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	sums := map[book.ISBN]dropSum{}
	for rows.Next() {
		var d Drop
		if err := rows.Scan((*string)(&d.ISBN), &d.Copies, &d.Had, &d.Since); err != nil {
			return nil, err
		}
		if !r.spans.contain(d.Since) {
			continue
		}
		r.soldByPile[counts.Pile(d.Had)] += d.Copies
		sum, known := sums[d.ISBN]
		sum.Copies += d.Copies
		if !known || d.Since < sum.Since {
			sum.Since = d.Since
		}
		sums[d.ISBN] = sum
	}
	return sums, rows.Err()
}

func (r *historyReader) among(query *gorm.DB) *gorm.DB {
	if r.isbns == nil {
		return query
	}
	return query.Where("isbn IN ?", r.isbns)
}

// NoteRecount gives some listings a date of their own, because a partial file has changed their counts. The zero time removes it.
func NoteRecount(tx *db.Tx, isbns []book.ISBN, at time.Time) error {
	if len(isbns) == 0 {
		return nil
	}
	return tx.Table("stock_items").Where("isbn IN ?", isbns).Update("recounted_at", max(at.Unix(), 0)).Error
}
