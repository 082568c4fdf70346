package admin

import (
	"crypto/rand"
	"errors"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/app/words"
	"shelftalker/internal/listings"
	"shelftalker/lang"
	views "shelftalker/views/admin"
)

// The largest header picture, in pixels.
const headerWidth, headerHeight = 1800, 1800

// postInput is the editor's form.
type postInput struct {
	Token         string              `form:"token"`
	Version       int                 `form:"version"`
	Title         string              `form:"title"`
	Slug          string              `form:"slug"`
	Intro         string              `form:"intro,multiline"`
	Byline        string              `form:"byline"`
	Tags          string              `form:"tags"`
	HeaderImage   string              `form:"header_image"`
	RemovePicture bool                `form:"remove_picture"`
	LostPicture   bool                `form:"lost_picture"` // one had been chosen in the unsaved work that is being brought back
	PublishDay    string              `form:"publish_day"`
	PublishTime   string              `form:"publish_time"`
	ISBNs         []string            `form:"isbn,raw"`
	Notes         map[string]string   `form:"note-*,multiline"` // by ISBN
	Find          string              `form:"find"`
	Paste         string              `form:"paste,multiline"`
	Kind          models.Kind         `form:"kind"`
	HeaderAlt     string              `form:"header_alt"`
	NewAlt        string              `form:"new_alt"`
	LinkedIn      models.MenuPosition `form:"linked_in"`
	StartDay      string              `form:"event_start_day"`
	StartTime     string              `form:"event_start_time"`
	EndDay        string              `form:"event_end_day"`
	EndTime       string              `form:"event_end_time"`
	Place         string              `form:"event_place"`
	BookingURL    string              `form:"event_booking_url"`
	Cancelled     bool                `form:"event_cancelled"`
	Action        string              `form:"action"` // the button: a verb, and for some a space and an ISBN
}

// picks returns the books in order, each once.
func (in postInput) picks() (picks []models.Pick) {
	listed := map[book.ISBN]bool{}
	for _, written := range in.ISBNs {
		if isbn, err := listings.ParseKey(written); err == nil && !listed[isbn] {
			listed[isbn] = true
			picks = append(picks, models.Pick{ISBN: isbn, Note: in.Notes[written]})
		}
	}
	return picks
}

// readPostForm binds the editor's form and stores its pictures. It also returns the button that was pressed.
// The post is found by the form's token, so saving a post that was deleted meanwhile creates it again.
func (a *Controller) readPostForm(c echo.Context) (form *views.PostForm, action string, err error) {
	var in postInput
	errs := web.Bind(c, &in)
	delete(errs, "version") // an unreadable version is 0, and saving then shows the conflict
	form = &views.PostForm{
		Token: in.Token, Version: in.Version, Title: in.Title, Slug: in.Slug, Intro: in.Intro, Byline: in.Byline, Tags: in.Tags,
		PublishDay: in.PublishDay, PublishTime: in.PublishTime, Picks: in.picks(), Find: in.Find, Paste: in.Paste,
		Kind: knownKind(in.Kind), HeaderAlt: in.HeaderAlt, NewAlt: in.NewAlt, LinkedIn: in.LinkedIn,
		Event: views.EventForm{
			StartDay: in.StartDay, StartTime: in.StartTime, EndDay: in.EndDay, EndTime: in.EndTime, Place: in.Place, BookingURL: in.BookingURL, Cancelled: in.Cancelled,
		},
	}
	if !web.IsToken(form.Token) {
		form.Token = rand.Text()
	}
	if stored, err := a.Store.PostByToken(c.Request().Context(), form.Token); err == nil {
		form.Stored, form.Kind = stored, stored.Kind
	} else if !errors.Is(err, models.ErrNotFound) {
		return nil, "", err
	}
	form.HeaderImage, err = a.storePicture(c, pictureInput{in.HeaderImage, in.RemovePicture, headerWidth, headerHeight}, errs)
	if err == nil {
		err = a.appendPicture(c, form, errs)
	}
	if in.LostPicture {
		errs["picture"] = lang.Error("editor.lost_picture")
	}
	form.Problems = errs.In(a.Shop.Locale)
	return form, in.Action, err
}

// knownKind takes anything else for a recommendation.
func knownKind(kind models.Kind) models.Kind {
	if kind == models.KindEvent || kind == models.KindPage {
		return kind
	}
	return models.KindRecommendation
}

// contentOf returns what the form says, without the time of publication, and what is wrong with an event's times.
func (a *Controller) contentOf(form *views.PostForm) (content models.Content, errs models.FieldErrors) {
	content = models.Content{
		Kind: form.Kind, Title: form.Title, Slug: form.Slug, Intro: form.Intro, Byline: form.Byline,
		Tags: parseTags(form.Tags), HeaderImage: form.HeaderImage, Picks: form.Picks,
	}
	if form.HeaderImage != "" {
		content.HeaderAlt = form.HeaderAlt
	}
	switch form.Kind {
	case models.KindEvent:
		content.Event, errs = parseEvent(form.Event, a.Shop.Zone)
	case models.KindPage:
		content.LinkedIn = form.LinkedIn
	}
	return content, errs
}

// fillForm is the reverse of contentOf.
func (a *Controller) fillForm(form *views.PostForm, c models.Content) {
	form.Kind = c.Kind
	form.Title = c.Title
	form.Slug = c.Slug
	form.Intro = c.Intro
	form.Byline = c.Byline
	form.Tags = strings.Join(c.Tags, ", ")
	form.HeaderImage = c.HeaderImage
	form.HeaderAlt = c.HeaderAlt
	form.Picks = c.Picks
	form.Event = eventForm(c.Event, a.Shop.Zone)
	form.LinkedIn = c.LinkedIn
}

// parseTags splits a list at commas and semicolons, and drops repeats.
func parseTags(list string) (tags []string) {
	var keys []string
	for tag := range strings.FieldsFuncSeq(list, func(r rune) bool { return strings.ContainsRune(",;،、，", r) }) {
		if len(tags) > 10*models.MaxTags {
			break // enough to report that there are too many, and looking for repeats is quadratic
		}
		tag = strings.TrimSpace(tag)
		if tag != "" && !slices.Contains(keys, words.TagKey(tag)) {
			tags = append(tags, tag)
			keys = append(keys, words.TagKey(tag))
		}
	}
	return tags
}
