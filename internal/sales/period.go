package sales

import (
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/internal/db"
)

// Period is a row of till_periods: the time between two files that each counted the whole stock.
type Period struct {
	Version  int64   `json:"version" gorm:"primaryKey;autoIncrement:false"` // of the stock at its start
	Began    int64   `json:"began"`                                         // in Unix seconds
	Ended    int64   `json:"ended"`
	Expected float64 `json:"expected"` // listings that were estimated to sell out; 0 if there was no estimate
	SoldOut  int     `json:"sold_out"` // those that did
	// Odd means that far more sold out than customers can have bought, as after a stocktake or in a file that was cut short.
	Odd bool `json:"odd"`
}

// TableName implements GORM's Tabler.
func (Period) TableName() string { return "till_periods" }

// Length is the time between the two files.
func (p Period) Length() time.Duration { return time.Duration(p.Ended-p.Began) * time.Second }

// File is a till's file that is about to be imported, compared with the stock that it replaces.
type File struct {
	Version          int64 // of that stock
	Before, At       time.Time
	Whole            bool // it counts every listing
	InStock, SoldOut int  // listings that were in stock, and those of them that no longer are
}

// Verdict says what a file adds to the history. It is stored with the import, so that an undo takes back just that.
type Verdict struct {
	ShowsSales bool   `json:"shows_sales,omitempty"` // its drops are kept
	Period     Period `json:"period,omitzero"`       // zero if it ends none
}

// A period is Odd if more listings sell out than oddFloor, plus oddFactor times the estimate or, without one, half the stock.
const oddFloor, oddFactor = 20, 4

// Judge decides what a file shows. outlook is that of the stock which it replaces, or zero.
//
// Say that Tuesday's file is followed by Monday's, by mistake, and then by Wednesday's. Neither of those two shows sales, or Tuesday's
// would be counted twice.
func Judge(conn *gorm.DB, f File, outlook Outlook, now time.Time) (Verdict, error) {
	var last Period
	if _, err := db.Found(conn.Order("version DESC").Take(&last, "ended <= ?", now.Unix()).Error); err != nil {
		return Verdict{}, err
	}
	if f.At.Before(f.Before) || f.Before.Unix() < last.Ended {
		return Verdict{}, nil
	}
	p := Period{Version: f.Version, Began: f.Before.Unix(), Ended: f.At.Unix(), Expected: outlook.SoldOut(f.At.Sub(f.Before)), SoldOut: f.SoldOut}
	plausible := oddFloor + oddFactor*p.Expected
	if !outlook.Pace.Known() {
		plausible = max(oddFloor, float64(f.InStock)/2)
	}
	p.Odd = float64(f.SoldOut) > plausible && !last.Odd // twice in a row, it is the estimate that is wrong
	if !f.Whole {
		return Verdict{ShowsSales: !p.Odd}, nil
	}
	return Verdict{ShowsSales: !p.Odd, Period: p}, nil
}

// Save stores the period of an import that is done.
func (v Verdict) Save(tx *db.Tx) error {
	if v.Period == (Period{}) {
		return nil
	}
	return tx.Upsert(&v.Period)
}

// TakeBackPeriods follows an undo, which has brought back the stock of a version. That may pass over files which changed nothing.
func TakeBackPeriods(tx *db.Tx, version int64) error {
	return tx.Delete(&Period{}, "version >= ?", version).Error
}

// readPeriods returns those that ended in the learnedDays up to a time, newest first.
func readPeriods(conn *gorm.DB, until time.Time) (periods []Period, err error) {
	err = conn.Order("version DESC").Find(&periods, "ended > ? AND ended <= ?", until.Unix()-learnedDays*secondsInDay, until.Unix()).Error
	return periods, err
}

// usualLength returns the median length of those periods that have one, or 0.
func usualLength(periods []Period) time.Duration {
	var lengths []time.Duration
	for _, p := range periods {
		if p.Length() > 0 {
			lengths = append(lengths, p.Length())
		}
	}
	if len(lengths) == 0 {
		return 0
	}
	slices.Sort(lengths)
	return lengths[(len(lengths)-1)/2]
}

// ordinary returns the periods to learn from. In one that is far longer than the others, deliveries have hidden most of the sales.
func ordinary(periods []Period) []Period {
	longest := max(8*secondsInDay*time.Second, 2*usualLength(periods))
	return slices.DeleteFunc(periods, func(p Period) bool { return p.Odd || p.Length() > longest })
}
