package sales

import (
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/internal/counts"
)

const (
	// learnedDays is how far back from the last file its drops are read. A longer time would lag behind the season.
	learnedDays = 56
	// leastDays is how long the files must span. It is under a day, since two daily files may be 20 hours apart.
	leastDays = 0.5
	// usualWeight is the weight of the usual pace in a listing's own, counted in sales.
	usualWeight = 0.5

	secondsInDay = 24 * 60 * 60
)

// Pace is how fast the till's listings usually sell. It is zero until the files have shown that.
type Pace struct {
	Begin  int64        `json:"begin"` // the time that it was learned from, in Unix seconds
	End    int64        `json:"end"`
	ByPile counts.Paces `json:"by_pile"`
}

// Known reports whether anything can be estimated.
func (p Pace) Known() bool { return p.End > p.Begin }

// drops selects those that count. It lists their days, so that the primary key also finds those of one listing.
func (p Pace) drops(conn *gorm.DB) *gorm.DB {
	days := make([]string, learnedDays)
	for i := range days {
		days[i] = dayOf(time.Unix(p.End-int64(i)*secondsInDay, 0))
	}
	return conn.Model(&Drop{}).Where("source = ? AND day IN ?", Till, days).Session(&gorm.Session{})
}

// history is what the till's files say of a listing that is in stock.
type history struct {
	Quantity  int   // 0 if it is not counted
	Sold      int   // during the Pace's time
	ShelvedAt int64 // when it was first in stock, in Unix seconds
}

// inStock selects the listings that the till has in stock, each with the sum of some drops.
func inStock(conn, drops *gorm.DB) *gorm.DB {
	sums := drops.Select("isbn, SUM(copies) AS copies, MIN(since) AS since").Group("isbn")
	return conn.Table("stock_items").Joins("LEFT JOIN (?) AS sums ON sums.isbn = stock_items.isbn", sums).Where("stock = ?", book.InStock)
}

// historyColumns make a history of inStock. shelved_at is the time of an import, whose file may be older, so an earlier drop overrules it.
const historyColumns = "quantity, COALESCE(copies, 0) AS sold, CASE WHEN since < shelved_at THEN since ELSE shelved_at END AS shelved_at"

// watched returns the days for which a listing's sales are known.
func (p Pace) watched(h history) float64 {
	return float64(max(0, p.End-max(p.Begin, h.ShelvedAt))) / secondsInDay
}

func (p Pace) salesOf(h history) counts.Tally {
	return counts.Tally{Events: float64(h.Sold), Days: p.watched(h)}.Towards(p.ByPile[counts.Pile(h.Quantity)], usualWeight)
}
