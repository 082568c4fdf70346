package admin

import (
	"context"
	"strings"
	"time"

	"shelftalker/lang"
	views "shelftalker/views/admin"
)

// localTime is the layout of the date field and the time field, joined. They are two fields because a browser
// sends a half-filled datetime-local field as empty, which would publish the post at once.
const localTime = "2006-01-02 15:04"

var errIncompleteTime = lang.Error("schedule.incomplete")

func dayAndTime(at time.Time, zone *time.Location) (day, clock string) {
	day, clock, _ = strings.Cut(at.In(zone).Format(localTime), " ")
	return day, clock
}

// publishTime returns when the post is to appear, given the button that was pressed; nil for a draft.
func publishTime(action string, form *views.PostForm, now time.Time, zone *time.Location) (*time.Time, error) {
	var stored *time.Time
	if form.Stored != nil {
		stored = form.Stored.PublishedAt
	}
	switch {
	case action == "unpublish", action == "save" && stored == nil:
		return nil, nil
	case action == "save" && form.PublishDay+form.PublishTime == "" && form.Version != form.Stored.Version:
		return stored, nil // a colleague has scheduled it since the form was opened
	case action != "schedule" && stored != nil && !stored.After(now) && !postpones(action, form, now, zone):
		return stored, nil // it is published already, and keeps its date
	case action == "publish-now", action == "publish" && form.PublishDay+form.PublishTime == "":
		return &now, nil
	}
	at, err := parseLocal(form.PublishDay+" "+form.PublishTime, zone)
	if err == nil && !at.After(now) {
		err = lang.Error("schedule.passed")
	}
	return new(at.UTC()), err
}

// postpones reports whether the form asks for a future time of publication. Say that a post is due at 10:00, and at 10:01 the
// writer saves a form that moves it to 12:00. It has just appeared, but must still get the new time. An unreadable time also gives
// true, so that the error is reported.
func postpones(action string, form *views.PostForm, now time.Time, zone *time.Location) bool {
	if action == "publish-now" || form.PublishDay+form.PublishTime == "" {
		return false
	}
	at, err := parseLocal(form.PublishDay+" "+form.PublishTime, zone)
	return err != nil || at.After(now)
}

// formerDate returns the date that a post had before it was unpublished, if the button publishes it again at once. Otherwise it returns nil.
func (a *Controller) formerDate(ctx context.Context, action string, form *views.PostForm) (*time.Time, error) {
	if action != "publish" || form.Stored == nil || form.Stored.PublishedAt != nil || form.PublishDay+form.PublishTime != "" {
		return nil, nil
	}
	return a.Store.FormerDate(ctx, form.Stored.ID)
}

// parseLocal reads a time in the shop's time zone. When the clocks go back and an hour comes twice, it takes the first.
func parseLocal(typed string, zone *time.Location) (time.Time, error) {
	typed = typed[:min(len(typed), len(localTime))] // some browsers add seconds
	at, err := time.ParseInLocation(localTime, typed, zone)
	if err != nil {
		return at, errIncompleteTime
	}
	if at.Format(localTime) != typed {
		return at, lang.Error("schedule.skipped", "Time", typed[len("2006-01-02 "):], "Zone", zone.String())
	}
	for _, shift := range []time.Duration{time.Hour, 30 * time.Minute} {
		if earlier := at.Add(-shift); earlier.Format(localTime) == typed {
			return earlier, nil
		}
	}
	return at, nil
}
