package models

import (
	"context"
	"time"

	"shelftalker/internal/db"
)

// SupplierDay counts one UTC day's calls for offers, from all servers.
type SupplierDay struct {
	Day      string `gorm:"primaryKey"`
	Calls    int
	Failures int
}

func (t *tx) countCall(failed bool) error {
	t.Announce(db.JobStats)
	day := SupplierDay{Day: t.Now.Format(time.DateOnly)}
	if _, err := db.Found(t.Take(&day).Error); err != nil {
		return err
	}
	day.Calls++
	if failed {
		day.Failures++
	}
	return t.Upsert(&day)
}

// SupplierDays returns the last count days, oldest first, including days without calls.
func (s *Store) SupplierDays(ctx context.Context, count int) ([]SupplierDay, error) {
	days := make([]SupplierDay, count)
	indexOf := map[string]int{}
	for i := range days {
		days[i].Day = s.Now().AddDate(0, 0, i+1-count).Format(time.DateOnly)
		indexOf[days[i].Day] = i
	}
	var rows []SupplierDay
	err := s.read(ctx).Find(&rows, "day BETWEEN ? AND ?", days[0].Day, days[count-1].Day).Error
	for _, row := range rows {
		days[indexOf[row.Day]] = row
	}
	return days, err
}
