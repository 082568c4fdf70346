package admin

import (
	"crypto/rand"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/web"
	"shelftalker/app/words"
	views "shelftalker/views/admin"
)

const headerWidth, headerHeight = 1800, 1800

// readPostForm finds the post by the form's token, so a post deleted meanwhile is simply made again.
func (a *Controller) readPostForm(c echo.Context) (*views.PostForm, error) {
	form := &views.PostForm{
		Token: c.FormValue("token"), Title: web.Line(c.FormValue("title")), Slug: web.Line(c.FormValue("slug")),
		Intro: web.Text(c.FormValue("intro")), Byline: web.Line(c.FormValue("byline")), Tags: web.Line(c.FormValue("tags")),
		PublishDay: web.Line(c.FormValue("publish_day")), PublishTime: web.Line(c.FormValue("publish_time")),
		Find: web.Line(c.FormValue("find")), Paste: web.Text(c.FormValue("paste")),
		Problems: models.Problems{},
	}
	form.Version, _ = strconv.Atoi(c.FormValue("version")) // a wrong one is a conflict
	if !web.IsToken(form.Token) {
		form.Token = rand.Text()
	}
	listed := map[book.ISBN]bool{}
	for _, written := range c.Request().PostForm["isbn"] {
		if isbn, err := book.ParseISBN(written); err == nil && !listed[isbn] {
			listed[isbn] = true
			form.Picks = append(form.Picks, models.Pick{ISBN: isbn, Note: web.Text(c.FormValue("note-" + written))})
		}
	}
	stored, err := a.Store.PostByToken(c.Request().Context(), form.Token)
	if err == nil {
		form.Stored = stored
	} else if !errors.Is(err, models.ErrNotFound) {
		return nil, err
	}
	form.HeaderImage, err = a.upload(c, "picture", c.FormValue("header_image"), headerWidth, headerHeight, form.Problems)
	return form, err
}

func contentOf(form *views.PostForm) models.Content {
	content := models.Content{
		Title: form.Title, Slug: form.Slug, Intro: form.Intro, Byline: form.Byline, HeaderImage: form.HeaderImage, Picks: form.Picks,
	}
	var keys []string
	for tag := range strings.FieldsFuncSeq(form.Tags, func(r rune) bool { return strings.ContainsRune(",;،、，", r) }) {
		// Far past the limit, counting on would only be slow.
		if tag = strings.TrimSpace(tag); tag == "" || len(keys) > 10*models.MaxTags {
			continue
		}
		if key := words.TagKey(tag); !slices.Contains(keys, key) {
			content.Tags, keys = append(content.Tags, tag), append(keys, key)
		}
	}
	return content
}
