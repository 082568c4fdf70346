// Package sales keeps what has left the shelves, and works out from it what has probably gone since the till's last file.
//
// Start at Drop, and at Period, which says when the files were. outlook.go has the estimate for the whole stock, and listing.go that
// for one listing. The section "A shop with a till's file" of docs/policies.md has the formulas.
package sales

import (
	"slices"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"shelftalker/app/book"
	"shelftalker/internal/counts"
	"shelftalker/internal/db"
)

// Source is whose counts a drop is in. The two are kept apart, since a shop may have a till and also ask a wholesaler.
type Source string

// The sources.
const (
	Till     Source = "till"     // its files
	Supplier Source = "supplier" // its fetches, feed and list alike
)

// Drop is a row of stock_drops: by how much a listing's count fell on one day. It is a floor for the sales, since a delivery hides
// them, and a return to the publisher looks like one.
type Drop struct {
	Source Source    `gorm:"primaryKey"`
	Day    string    `gorm:"primaryKey"` // of the later count, in UTC
	ISBN   book.ISBN `gorm:"primaryKey"`
	Copies int
	// These two are of the earlier count. If a day has several drops, they are those of the first.
	Had   int
	Since int64 // in Unix seconds
}

// TableName implements GORM's Tabler.
func (Drop) TableName() string { return "stock_drops" }

func dayOf(at time.Time) string { return at.UTC().Format(time.DateOnly) }

// Count is a listing's offer, and when that was true.
type Count struct {
	book.Offer
	At time.Time
}

// Drops collects the drops of one transaction.
type Drops struct {
	Source  Source
	batches map[batch][]Drop
}

// batch is what the rows of one statement have in common.
type batch struct {
	day    string
	copies int
}

// Compare adds the drop between two counts of a listing, if there is one. A book that was in stock without a count, and is now sold
// out, has dropped by one.
func (d *Drops) Compare(isbn book.ISBN, before, after Count) {
	had, has := max(before.Count, 1), counts.Of(after.Offer)
	if before.Stock != book.InStock || has == (counts.Stock{}) || has.Copies >= had || before.At.IsZero() || after.At.Before(before.At) {
		return
	}
	if d.batches == nil {
		d.batches = map[batch][]Drop{}
	}
	key := batch{dayOf(after.At), had - has.Copies}
	d.batches[key] = append(d.batches[key], Drop{Source: d.Source, Day: key.day, ISBN: isbn, Copies: key.copies, Had: had, Since: before.At.Unix()})
}

// rowsInInsert is small, because the time that SQLite's driver takes to bind values grows with the square of their number.
const rowsInInsert = 50

// Save adds the drops to those of their days.
func (d *Drops) Save(tx *db.Tx) error {
	for key, drops := range d.batches {
		addUp := clause.OnConflict{
			Columns:   []clause.Column{{Name: "source"}, {Name: "day"}, {Name: "isbn"}},
			DoUpdates: clause.Assignments(map[string]any{"copies": gorm.Expr("copies + ?", key.copies)}),
		}
		for rows := range slices.Chunk(drops, rowsInInsert) {
			if err := tx.Clauses(addUp).Create(&rows).Error; err != nil {
				return err
			}
		}
	}
	return nil
}

// TakeBack undoes Save.
func (d *Drops) TakeBack(tx *db.Tx) error {
	for key, drops := range d.batches {
		isbns := make([]book.ISBN, len(drops))
		for i, drop := range drops {
			isbns[i] = drop.ISBN
		}
		rows := tx.Model(&Drop{}).Where("source = ? AND day = ? AND isbn IN ?", d.Source, key.day, isbns).Session(&gorm.Session{})
		err := db.FirstError( // in this order, or a row that is lowered might then be deleted too
			rows.Where("copies <= ?", key.copies).Delete(&Drop{}),
			rows.Update("copies", gorm.Expr("copies - ?", key.copies)),
		)
		if err != nil {
			return err
		}
	}
	return nil
}
