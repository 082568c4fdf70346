// Package calendar writes events as iCalendar (RFC 5545). Start at Write.
package calendar

import (
	"strings"
	"time"
	"unicode"

	ics "github.com/arran4/golang-ical"
)

// Event is one entry of a calendar.
type Event struct {
	ID                             string    // the same for as long as the event exists
	Revision                       int       // rises with each change
	Changed, Start, End            time.Time // End may be zero
	AllDay                         bool      // only the dates count, in the times' own zone; End is then the day after the last
	Title, Description, Place, URL string
	Cancelled                      bool
}

// Write returns a calendar. One with a name is for subscribing to; without, an app adds its events to a calendar that it has.
// Times are written in UTC, which no change of the clocks can shift.
func Write(name string, events []Event) []byte {
	file := ics.NewCalendarFor("Shelftalker")
	if name != "" {
		file.SetName(plain(name))
		file.SetXPublishedTTL("PT6H")
	}
	for _, e := range events {
		entry := file.AddEvent(e.ID)
		entry.SetSequence(e.Revision)
		entry.SetDtStampTime(e.Changed)
		setTimes(entry, e)
		entry.SetSummary(plain(e.Title))
		entry.SetDescription(plain(e.Description))
		entry.SetLocation(plain(e.Place))
		entry.SetURL(e.URL)
		entry.SetStatus(ics.ObjectStatusConfirmed)
		if e.Cancelled {
			entry.SetStatus(ics.ObjectStatusCancelled)
		}
	}
	if len(events) == 0 { // a calendar must have a component
		utc := file.AddTimezone("UTC").AddStandard()
		utc.SetProperty(ics.ComponentPropertyDtStart, "19700101T000000")
		utc.SetProperty(ics.ComponentProperty(ics.PropertyTzoffsetfrom), "+0000")
		utc.SetProperty(ics.ComponentProperty(ics.PropertyTzoffsetto), "+0000")
	}
	return []byte(file.Serialize(ics.WithNewLineWindows)) // the library's default follows the system, and the RFC wants CRLF
}

func setTimes(entry *ics.VEvent, e Event) {
	if e.AllDay {
		entry.SetAllDayStartAt(e.Start)
		entry.SetAllDayEndAt(e.End)
		return
	}
	entry.SetStartAt(e.Start)
	if !e.End.IsZero() {
		entry.SetEndAt(e.End)
	}
}

// plain removes the control characters that the format forbids and the library lets through.
func plain(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\n' && unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
