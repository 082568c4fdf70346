package admin

import (
	"fmt"
	"strings"
	"time"

	"shelftalker/app/models"
	views "shelftalker/views/admin"
)

// localTime is a date field and a time field. A browser sends a joint field that is half filled as empty, which would publish at once.
const localTime = "2006-01-02 15:04"

func dayAndTime(post *models.Post, zone *time.Location) (day, clock string) {
	day, clock, _ = strings.Cut(post.PublishedAt.In(zone).Format(localTime), " ")
	return day, clock
}

// publication is when the post is to appear once a button has been pressed; nil for a draft.
func publication(action string, form *views.PostForm, now time.Time, zone *time.Location) (*time.Time, error) {
	var stored *time.Time
	if form.Stored != nil {
		stored = form.Stored.PublishedAt
	}
	switch {
	case action == "unpublish", action == "save" && stored == nil:
		return nil, nil
	case action == "save" && form.PublishDay+form.PublishTime == "" && form.Version != form.Stored.Version:
		return stored, nil // a colleague has scheduled it, which the conflict will show
	case action != "schedule" && stored != nil && !stored.After(now):
		return stored, nil // it is out already, and keeps its date
	case action == "publish-now", action == "publish" && form.PublishDay+form.PublishTime == "":
		return &now, nil
	}
	at, err := parseLocal(form.PublishDay+" "+form.PublishTime, zone)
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
		return at, models.Refusal("Choose both the day and the time at which the post is to appear.")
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
