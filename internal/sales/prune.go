package sales

import (
	"context"

	"shelftalker/internal/db"
)

// The history of each source is bounded by both of these.
const (
	keptDays = 400 // so that a season can be compared with last year's
	keptRows = 500_000
)

// rowsInDelete keeps a transaction to some tens of milliseconds.
const rowsInDelete = 5000

// Prune deletes the drops and periods that are too old, and the oldest days of a source that has too many. It waits while the clock is in doubt.
func Prune(ctx context.Context, d *db.DB) error {
	if doubted, err := d.ClockInDoubt(ctx); doubted || err != nil {
		return err
	}
	for _, source := range []Source{Till, Supplier} {
		if err := prune(ctx, d, source, keptRows); err != nil {
			return err
		}
	}
	old := d.Read(ctx).Where("ended < ?", d.Now().Unix()-keptDays*secondsInDay)
	if some, err := db.Found(old.Take(&Period{}).Error); !some {
		return err
	}
	return d.Write(ctx, func(tx *db.Tx) error {
		return tx.Delete(&Period{}, "ended < ?", tx.Now.Unix()-keptDays*secondsInDay).Error
	})
}

func prune(ctx context.Context, d *db.DB, source Source, mostRows int) error {
	var days []struct {
		Day   string
		Drops int
	}
	err := d.Read(ctx).Model(&Drop{}).Select("day, COUNT(*) AS drops").Where("source = ?", source).Group("day").Order("day DESC").Scan(&days).Error
	if err != nil {
		return err
	}
	oldest := dayOf(d.Now().AddDate(0, 0, -keptDays))
	rows := 0
	for _, day := range days {
		rows += day.Drops
		if day.Day >= oldest && rows <= mostRows {
			continue
		}
		if err := deleteDay(ctx, d, source, day.Day); err != nil {
			return err
		}
	}
	return nil
}

func deleteDay(ctx context.Context, d *db.DB, source Source, day string) error {
	for {
		var isbns []string
		err := d.Read(ctx).Model(&Drop{}).Where("source = ? AND day = ?", source, day).Order("isbn").Limit(rowsInDelete).Pluck("isbn", &isbns).Error
		if err != nil || len(isbns) == 0 {
			return err
		}
		err = d.WriteGivingWay(ctx, func(tx *db.Tx) error {
			return tx.Delete(&Drop{}, "source = ? AND day = ? AND isbn <= ?", source, day, isbns[len(isbns)-1]).Error
		})
		if err != nil {
			return err
		}
	}
}
