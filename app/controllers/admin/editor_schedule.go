package admin

import (
	"fmt"
	"time"

	"shelftalker/app/models"
	views "shelftalker/views/admin"
)

// localTime is the form of a datetime-local field.
const localTime = "2006-01-02T15:04"

// publication is when the post is to appear once a button has been pressed; nil for a draft.
func publication(action string, form *views.PostForm, now time.Time, zone *time.Location) (*time.Time, error) {
	var stored *time.Time
	if form.Stored != nil {
		stored = form.Stored.PublishedAt
	}
	switch {
	case action == "unpublish", action == "save" && stored == nil:
		return nil, nil
	case action != "schedule" && stored != nil && !stored.After(now):
		return stored, nil // it is out already, and keeps its date
	case action == "publish-now", action == "publish" && form.PublishAt == "":
		return &now, nil
	}
	at, err := parseLocal(form.PublishAt, zone)
	if err == nil && !at.After(now) {
		err = models.Refusal("That time has passed. Choose a later one, or clear it and publish now.")
	}
	return new(at.UTC()), err
}

// parseLocal reads a time on the shop's clocks. Of an hour that comes twice, it takes the first.
func parseLocal(typed string, zone *time.Location) (time.Time, error) {
	typed = typed[:min(len(typed), len(localTime))] // some browsers add seconds
	at, err := time.ParseInLocation(localTime, typed, zone)
	if err != nil {
		return at, models.Refusal("Choose the day and the time at which the post is to appear.")
	}
	if at.Format(localTime) != typed {
		return at, models.Refusal(fmt.Sprintf("There is no %s on that day in %s, because the clocks go forward. Choose another time.", typed[11:], zone))
	}
	for _, shift := range []time.Duration{time.Hour, 30 * time.Minute} {
		if earlier := at.Add(-shift); earlier.Format(localTime) == typed {
			return earlier, nil
		}
	}
	return at, nil
}
