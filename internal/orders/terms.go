package orders

import (
	"time"

	"shelftalker/internal/payments"
)

// Terms are the shop's settings for what follows a change to a line.
type Terms struct {
	HoldFor time.Duration // how long copies wait for the visitor
	WaitFor time.Duration // how long any other line, or a StockAlert, stays open
	Zone    *time.Location
	Mail    bool // whether mail is set up

	// UndoTime is how long the mails that follow a bookseller's move are held back, so that undoing the move stops them.
	UndoTime time.Duration
}

// remindBefore puts the reminder at about 10 in the morning, on the day before a hold's last.
const remindBefore = 38 * time.Hour

// end returns the time that is length after now. A day or more runs to the end of the shop's day.
func (terms Terms) end(now time.Time, length time.Duration) time.Time {
	if length < 24*time.Hour {
		return now.Add(length)
	}
	year, month, day := now.Add(length).In(terms.Zone).Date()
	return time.Date(year, month, day+1, 0, 0, 0, 0, terms.Zone).UTC()
}

func (terms Terms) timeToPay() time.Duration { return min(payments.TimeToPay, terms.HoldFor) }

// setEnd starts the time until an open line lapses, which for a pre-order runs from its day.
// Terms without lengths leave that to Store.SetMissingEnds.
func (terms Terms) setEnd(l *Line, now time.Time) {
	l.EndsAt, l.RemindAt = nil, nil
	if l.Unreleased() && terms.HoldFor != 0 && !l.Tentative {
		now, _ = time.ParseInLocation(time.DateOnly, l.ReleaseDay, terms.Zone) // it was stored as a day
		now = now.UTC()
	}
	switch {
	case terms.HoldFor == 0:
	case l.Tentative:
		l.EndsAt = new(now.Add(terms.timeToPay()))
	case l.Seat:
		l.EndsAt = new(l.Event.End.Add(keptAfterEvent))
		l.RemindAt = new(now.Add(EventGrace))
	case l.OnHold():
		l.EndsAt = new(terms.end(now, terms.HoldFor))
		l.RemindAt = new(l.EndsAt.Add(-min(remindBefore, terms.HoldFor/2)))
	default:
		l.EndsAt = new(terms.end(now, terms.WaitFor))
	}
}
