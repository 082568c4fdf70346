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
	views "shelftalker/views/admin"
)

// The largest header picture, in pixels.
const headerWidth, headerHeight = 1800, 1800

// postInput is the editor's form.
type postInput struct {
	Token         string            `form:"token"`
	Version       int               `form:"version"`
	Title         string            `form:"title"`
	Slug          string            `form:"slug"`
	Intro         string            `form:"intro,multiline"`
	Byline        string            `form:"byline"`
	Tags          string            `form:"tags"`
	HeaderImage   string            `form:"header_image"`
	RemovePicture bool              `form:"remove_picture"`
	PublishDay    string            `form:"publish_day"`
	PublishTime   string            `form:"publish_time"`
	ISBNs         []string          `form:"isbn,raw"`
	Notes         map[string]string `form:"note-*,multiline"` // by ISBN
	Find          string            `form:"find"`
	Paste         string            `form:"paste,multiline"`
	Action        string            `form:"action"` // the button: a verb, and for some a space and an ISBN
}

// picks returns the books in order, each once.
func (in postInput) picks() (picks []models.Pick) {
	listed := map[book.ISBN]bool{}
	for _, written := range in.ISBNs {
		if isbn, err := book.ParseISBN(written); err == nil && !listed[isbn] {
			listed[isbn] = true
			picks = append(picks, models.Pick{ISBN: isbn, Note: in.Notes[written]})
		}
	}
	return picks
}

// readPostForm binds the editor's form and stores its picture. It also returns the button that was pressed.
// The post is found by the form's token, so saving a post that was deleted meanwhile creates it again.
func (a *Controller) readPostForm(c echo.Context) (form *views.PostForm, action string, err error) {
	var in postInput
	errs := web.Bind(c, &in)
	delete(errs, "version") // an unreadable version is 0, and saving then shows the conflict
	form = &views.PostForm{
		Token: in.Token, Version: in.Version, Title: in.Title, Slug: in.Slug, Intro: in.Intro, Byline: in.Byline, Tags: in.Tags,
		PublishDay: in.PublishDay, PublishTime: in.PublishTime, Picks: in.picks(), Find: in.Find, Paste: in.Paste,
	}
	if !web.IsToken(form.Token) {
		form.Token = rand.Text()
	}
	if stored, err := a.Store.PostByToken(c.Request().Context(), form.Token); err == nil {
		form.Stored = stored
	} else if !errors.Is(err, models.ErrNotFound) {
		return nil, "", err
	}
	form.HeaderImage, err = a.storePicture(c, pictureInput{in.HeaderImage, in.RemovePicture, headerWidth, headerHeight}, errs)
	form.Problems = errs.In(a.Shop.Locale)
	return form, in.Action, err
}

func contentOf(form *views.PostForm) models.Content {
	return models.Content{
		Title: form.Title, Slug: form.Slug, Intro: form.Intro, Byline: form.Byline,
		Tags: parseTags(form.Tags), HeaderImage: form.HeaderImage, Picks: form.Picks,
	}
}

// parseTags splits a list at commas and semicolons, and drops repeats.
func parseTags(list string) (tags []string) {
	var keys []string
	for tag := range strings.FieldsFuncSeq(list, func(r rune) bool { return strings.ContainsRune(",;،、，", r) }) {
		if len(tags) > 10*models.MaxTags {
			break // enough to report that there are too many, and looking for repeats is quadratic
		}
		if tag = strings.TrimSpace(tag); tag != "" && !slices.Contains(keys, words.TagKey(tag)) {
			tags, keys = append(tags, tag), append(keys, words.TagKey(tag))
		}
	}
	return tags
}
