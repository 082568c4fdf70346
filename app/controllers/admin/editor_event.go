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

// parseEvent reads an event's days and times in the shop's time zone. Without any it has no Start, which models.Content.Validate judges.
func parseEvent(form views.EventForm, zone *time.Location) (models.Event, models.FieldErrors) {
	event := models.Event{Place: form.Place, BookingURL: words.WebAddress(form.BookingURL), Cancelled: form.Cancelled}
	errs := models.FieldErrors{}
	if form.StartDay+form.StartTime+form.EndDay+form.EndTime == "" {
		return event, errs
	}
	keep := func(field string, at time.Time, err error) *time.Time {
		if errors.Is(err, errIncompleteTime) {
			err = lang.Error("invalid.day_and_time")
		}
		if err != nil {
			errs[field] = err
			return nil
		}
		return new(at.UTC())
	}

	lastDay := cmp.Or(form.EndDay, form.StartDay)
	start, startErr := parseLocal(form.StartDay+" "+form.StartTime, zone)
	end, endErr := parseLocal(lastDay+" "+form.EndTime, zone)
	endField := "event_end_time"
	if form.EndTime == "" {
		event.Timing, endField = models.OpenEnded, "event_end_day"
		end, endErr = startOfDay(lastDay, 1, zone)
	}
	if form.StartTime+form.EndTime == "" {
		event.Timing = models.AllDay
		start, startErr = startOfDay(form.StartDay, 0, zone)
	}
	event.Start = keep("event_start_day", start, startErr)
	if event.Start != nil {
		event.End = keep(endField, end, endErr)
	}
	return event, errs
}

// startOfDay returns the first moment of the day that comes some days after the one that was typed.
func startOfDay(typed string, daysAfter int, zone *time.Location) (time.Time, error) {
	day, err := time.Parse(time.DateOnly, typed)
	if err != nil {
		return day, lang.Error("invalid.no_start")
	}
	day = day.AddDate(0, 0, daysAfter)
	start := time.Date(day.Year(), day.Month(), day.Day(), 0, 0, 0, 0, zone)
	if start.Day() != day.Day() { // the clocks skip midnight
		start = start.Add(time.Hour)
	}
	return start, nil
}

func eventForm(event models.Event, zone *time.Location) views.EventForm {
	form := views.EventForm{Place: event.Place, BookingURL: event.BookingURL, Cancelled: event.Cancelled}
	if event.Start == nil || event.End == nil {
		return form
	}
	form.StartDay, form.StartTime = dayAndTime(*event.Start, zone)
	form.EndDay, form.EndTime = dayAndTime(event.LastMoment(), zone)
	if form.EndDay == form.StartDay {
		form.EndDay = ""
	}
	if event.Timing != models.Timed {
		form.EndTime = ""
	}
	if event.Timing == models.AllDay {
		form.StartTime = ""
	}
	return form
}
