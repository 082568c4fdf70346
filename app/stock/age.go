package stock

import (
	"cmp"
	"time"

	"shelftalker/app/models"
)

// dateOf returns the date of a file's counts, from the day that it states or else the time at which it was last written; either may
// be zero. That time is sure only if the till wrote the file itself, since a copy or a download is newer than what it holds.
func dateOf(stated, modified time.Time, via models.ImportVia, now time.Time) (date time.Time, sure bool) {
	switch {
	case !stated.IsZero() && !stated.After(now):
		return stated.UTC(), true
	case modified.Year() < 2000, modified.After(now):
		return now, false
	}
	return modified.UTC().Truncate(time.Microsecond), via.Unattended()
}

// mayDateFrom returns the earliest time that is assumed for counts whose date is not sure: the start of their day, but not before
// those that they replace. It returns zero if the date stands as it is.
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
