package sales

import (
	"context"
	"slices"
	"time"

	"shelftalker/internal/db"
)

// Freshness says how true the stock from a till's file still is.
type Freshness struct {
	Outlook
	CountedAt  time.Time
	Unattended bool          // the last file came by itself. The caller sets it
	Interval   time.Duration // the usual time between two files, or 0 if there has been only one
	Checks     []Period      // the latest that had an estimate, newest first
}

// ReadFreshness returns that of the till's stock, which has a version and was counted at a time.
func ReadFreshness(ctx context.Context, d *db.DB, version int64, countedAt time.Time) (*Freshness, error) {
	outlook, err := UpdateOutlook(ctx, d, version, countedAt)
	if err != nil {
		return nil, err
	}
	periods, err := readPeriods(d.Read(ctx), countedAt)
	f := &Freshness{Outlook: outlook, CountedAt: countedAt, Interval: usualLength(periods)}
	f.Checks = slices.DeleteFunc(periods, func(p Period) bool { return p.Expected == 0 })
	return f, err
}

// ChecksTogether adds up those of the Checks that are not Odd, and returns how many they are.
func (f Freshness) ChecksTogether() (sum Period, files int) {
	for _, p := range f.Checks {
		if !p.Odd {
			sum.Expected += p.Expected
			sum.SoldOut += p.SoldOut
			files++
		}
	}
	return sum, files
}
