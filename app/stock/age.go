package stock

import (
	"cmp"
	"time"

	"shelftalker/app/models"
)

// dateOf returns when a file's counts were taken. It uses the day that the file states, or else the time at which it was modified,
// or else now; stated and modified may be zero. The time of modification is sure only for a file that came unattended. One that a
// person copied or downloaded may be dated long after its counts.
func dateOf(stated, modified time.Time, via models.ImportVia, now time.Time) (date time.Time, sure bool) {
	switch {
	case !stated.IsZero() && !stated.After(now):
		return stated.UTC(), true
	case modified.Year() < 2000, modified.After(now):
		return now, false
	}
	return modified.UTC().Truncate(time.Microsecond), via.Unattended()
}

// mayDateFrom returns the earliest time at which the counts may have been taken, or zero if their date is sure or no earlier time
// is possible. Counts dated 15:00 are assumed to be from any time since midnight. If the counts that they replace are from 11:00
// that day, it is any time since 11:00.
func (p *Plan) mayDateFrom(zone *time.Location) time.Time {
	year, month, day := p.CountedAt.In(zone).Date()
	earliest := time.Date(year, month, day, 0, 0, 0, 0, zone).UTC()
	if replaced := cmp.Or(p.before.MayDateFrom, p.before.CountedAt); replaced.After(earliest) && !replaced.After(p.CountedAt) {
		earliest = replaced
	}
	if p.dateIsSure || !earliest.Before(p.CountedAt) {
		return time.Time{}
	}
	return earliest
}
