package sales

import (
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
)

// history is what the till's files say of a listing that is in stock.
type history struct {
	quantity  int   // 0 if it is not counted
	sold      int   // in the learnedDays
	shelvedAt int64 // when it was first in stock, in Unix seconds
}

// origin is where some drops began: at the file of one time, and at one count.
type origin struct {
	since int64
	had   int
}

// dropSum adds up the drops of one origin.
type dropSum struct{ copies, sellOuts int }

// historyReader reads the learnedDays that end at a time. It adds the rows up itself: for a large shop, MySQL would do that in a
// temporary table on disk, and take several times as long.
type historyReader struct {
	conn  *gorm.DB
	end   int64       // in Unix seconds
	isbns []book.ISBN // nil for all

	sums map[origin]dropSum // set by each
}

// each calls use for each of the listings that the till has in stock.
func (r *historyReader) each(use func(book.ISBN, history)) error {
	sold, err := r.readDrops()
	if err != nil {
		return err
	}
	rows, err := r.among(r.conn.Table("stock_items")).Select("isbn, quantity, shelved_at").Where("stock = ?", book.InStock).Rows()
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		var isbn book.ISBN
		var h history
		if err := rows.Scan((*string)(&isbn), &h.quantity, &h.shelvedAt); err != nil {
			return err
		}
		if own, ok := sold[isbn]; ok {
			h.sold = own.sold
			h.shelvedAt = min(h.shelvedAt, own.shelvedAt) // the stored time is that of an import, whose file may have been older
		}
		use(isbn, h)
	}
	return rows.Err()
}

// readDrops returns, for each listing that has drops, their sum and the time at which the first began.
func (r *historyReader) readDrops() (map[book.ISBN]history, error) {
	days := make([]string, learnedDays) // as a list, they let the primary key find the drops of one listing
	for i := range days {
		days[i] = dayOf(time.Unix(r.end-int64(i)*secondsInDay, 0))
	}
	rows, err := r.among(r.conn.Model(&Drop{})).Select("isbn, copies, had, since").Where("source = ? AND day IN ?", Till, days).Rows()
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	r.sums = map[origin]dropSum{}
	listings := map[book.ISBN]history{}
	for rows.Next() {
		var d Drop
		if err := rows.Scan((*string)(&d.ISBN), &d.Copies, &d.Had, &d.Since); err != nil {
			return nil, err
		}
		r.addToSums(d)
		h, known := listings[d.ISBN]
		h.sold += d.Copies
		if !known || d.Since < h.shelvedAt {
			h.shelvedAt = d.Since
		}
		listings[d.ISBN] = h
	}
	return listings, rows.Err()
}

func (r *historyReader) addToSums(d Drop) {
	key := origin{d.Since, d.Had}
	sum := r.sums[key]
	sum.copies += d.Copies
	if d.Copies >= d.Had {
		sum.sellOuts++
	}
	r.sums[key] = sum
}

func (r *historyReader) among(query *gorm.DB) *gorm.DB {
	if r.isbns == nil {
		return query
	}
	return query.Where("isbn IN ?", r.isbns)
}
