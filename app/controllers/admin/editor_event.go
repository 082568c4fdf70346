package admin

import (
	"cmp"
	"errors"
	"time"

	"shelftalker/app/models"
	"shelftalker/app/words"
	"shelftalker/lang"
	views "shelftalker/views/admin"
)

// parseEvent reads an event's times in the shop's time zone. One that is left out is nil, which models.Content.Validate judges.
func parseEvent(form views.EventForm, zone *time.Location) (models.Event, models.FieldErrors) {
	errs := models.FieldErrors{}
	parse := func(field, day, clock string) *time.Time {
		at, err := parseLocal(day+" "+clock, zone)
		if errors.Is(err, errIncompleteTime) {
			err = lang.Error("invalid.day_and_time")
		}
		if err != nil {
			errs[field] = err
			return nil
		}
		return new(at.UTC())
	}
	event := models.Event{Place: form.Place, BookingURL: words.WebAddress(form.BookingURL), Cancelled: form.Cancelled}
	if form.StartDay+form.StartTime != "" {
		event.Start = parse("event_start_day", form.StartDay, form.StartTime)
	}
	if form.EndTime != "" {
		event.End = parse("event_end_time", cmp.Or(form.EndDay, form.StartDay), form.EndTime)
	}
	return event, errs
}

func eventForm(event models.Event, zone *time.Location) views.EventForm {
	form := views.EventForm{Place: event.Place, BookingURL: event.BookingURL, Cancelled: event.Cancelled}
	if event.Start != nil && event.End != nil {
		form.StartDay, form.StartTime = dayAndTime(*event.Start, zone)
		if form.EndDay, form.EndTime = dayAndTime(*event.End, zone); form.EndDay == form.StartDay {
			form.EndDay = ""
		}
	}
	return form
}
