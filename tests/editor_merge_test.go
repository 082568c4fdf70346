package tests

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

func TestTwoPeopleWhoChangeDifferentThingsKeepBoth(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		post := s.save(models.Content{Title: "Picks", Intro: "One.\n\nTwo.", Tags: []string{"Old"}, Picks: picks(rig.ISBNs(3)...), PublishedAt: new(s.clock.Now())})
		staff := s.editor()
		mine, theirs := editPost(staff, post.ID), editPost(staff, post.ID)
		s.supplier.Set(rig.ISBN(1), "price", "99.00")
		s.app.Cache.Refresh(t.Context(), rig.ISBNs(1), nil)
		theirs.Fill(noteOn(1), "Their note", "intro", "Zero.\n\nOne, theirs.\n\nTwo.", "tags", "Old, Theirs", "find", string(rig.ISBN(4))).Press("find").
			Form("#editor").Press("save").Is(http.StatusOK, "Saved")

		mine = mine.Fill(noteOn(2), "My note", "title", "Our picks", "intro", "One.\n\nTwo, mine.", "tags", "Mine").Press("remove " + string(rig.ISBN(3))).Form("#editor")
		for range 2 { // a double click
			mine.Press("save").Is(http.StatusOK, "together with what a colleague changed")
		}
		s.shows("/posts/picks", "Book 4")
		page := s.Get("/posts/picks").Is(http.StatusOK, "Our picks", "€99.00")
		rig.Equal(t, "the post", page.Words(".intro p, .chip, .pick h3, .talker"), "Theirs|Mine|Zero.|One, theirs.|Two, mine.|Book 1|Their note|Book 2|My note|Book 4")
		rig.Equal(t, "version", s.post(post.ID).Version, 3)
	})
}

func TestATrueClashAsksAndEitherAnswerKeepsTheRest(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		staff := s.editor()
		for answer, want := range map[string]string{"save": "My note", "theirs 1": "Their note"} {
			post := s.save(models.Content{Title: answer, Intro: "A\n\nB", Picks: picks(rig.ISBN(1)), PublishedAt: new(s.clock.Now())})
			mine := editPost(staff, post.ID).Fill(noteOn(1), "My note", "byline", "Me", "intro", "A\n\nB mine")
			editPost(staff, post.ID).Fill(noteOn(1), "Their note", "intro", "Their words\n\nA\n\nB\n\nEnd").Press("save")
			conflict := mine.Press("save").Is(http.StatusConflict)
			rig.Equal(t, "marked as differing", conflict.Words("#conflict li.differs"), "Book 1My note|Book 1Their note")
			rig.Equal(t, "version", s.post(post.ID).Version, 2)
			conflict.Form("#editor").Press(answer).Is(http.StatusOK, "Saved")
			s.Get("/posts/"+post.Slug).Is(http.StatusOK, want, ">Me<")
			rig.Equal(t, "the text", s.post(post.ID).Intro, "Their words\n\nA\n\nB mine\n\nEnd")

			staff.Get(fmt.Sprintf("/admin/posts/%d/revisions/1", post.ID)).Form("main form").Press("").Is(http.StatusOK, "is restored")
			s.Get("/posts/"+post.Slug).Is(http.StatusOK, "Note 1", "!Their words")
		}
	})
}

func TestAFormOlderThanEveryRevisionStillAsks(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		staff, post := s.editor(), s.publish("Picks")
		mine := editPost(staff, post.ID).Fill("intro", "Mine")
		editPost(staff, post.ID).Fill("byline", "Them").Press("save")
		rig.Check(t, s.app.DB.Exec("DELETE FROM revisions WHERE version = 1").Error)
		mine.Press("save").Is(http.StatusConflict, "Keep theirs").Form("#editor").Press("save").Is(http.StatusOK, "Saved")
	})
}

func TestAConflictSaysWhenAColleagueHasPublishedOrScheduled(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		staff, post := s.editor(), s.save(models.Content{Title: "Draft"})
		first, second := editPost(staff, post.ID).Fill("intro", "Half done"), editPost(staff, post.ID).Fill("intro", "Also half done")
		editPost(staff, post.ID).Fill("publish_day", "2026-04-01", "publish_time", "09:00").Press("schedule")
		first.Press("save").Is(http.StatusConflict, "Appears 1 Apr 2026").Form("#editor").Press("save").Is(http.StatusOK, "will appear")
		editPost(staff, post.ID).Press("publish-now")
		conflict := second.Fill("byline", "Unchecked").Press("save").Is(http.StatusConflict, "Keep mine, and show it to visitors now")
		conflict.Form("#editor").Press("theirs 0").Is(http.StatusOK)
		s.Get("/posts/draft").Is(http.StatusOK, "Half done", "!Also", "!Unchecked")
		staff.Get("/admin/posts/1/revisions/5").Is(http.StatusOK, "Also half done", "Unchecked")
	})
}

func TestGoingBackToUndoOnesOwnSaveIsNotIgnored(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		form := editPost(s.editor(), s.publish("Picks").ID)
		form.Fill("title", "Oops").Press("save")
		form.Fill("title", "Picks").Press("save").Is(http.StatusConflict).Form("#editor").Press("save").Is(http.StatusOK)
		rig.Equal(t, "the title", s.post(1).Title, "Picks")
	})
}

func TestKeepingTheirsKeepsMineInTheHistoryAndStillUnpublishes(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		staff, post := s.editor(), s.publish("Picks")
		mine := editPost(staff, post.ID).Fill("intro", "My words")
		editPost(staff, post.ID).Fill("intro", "Their words").Press("save")
		conflict := mine.Press("unpublish").Is(http.StatusConflict, "unpublished either way").Form("#editor")
		for range 2 { // a double click
			conflict.Press("theirs 1 unpublish").Is(http.StatusOK, "Saved as a draft", "Their words", "!My words")
		}
		s.Get("/posts/picks").Is(http.StatusNotFound)
		rig.Equal(t, "version", s.post(post.ID).Version, 4)
		staff.Get("/admin/posts/1/revisions/3").Is(http.StatusOK, "My words", "Set aside").Form("main form").Press("").Is(http.StatusOK, "My words")
	})
}

func TestAColleaguesDraftIsShownBeforeItIsPublished(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		staff := s.editor()
		for button, want := range map[string]models.Status{"publish": models.Published, "schedule": models.Scheduled} {
			post := s.save(models.Content{Title: button})
			mine := editPost(staff, post.ID).Fill("byline", "Me")
			if button == "schedule" {
				mine.Fill("publish_day", "2026-04-01", "publish_time", "09:00")
			}
			editPost(staff, post.ID).Fill("intro", "TODO: check this").Press("save")
			shown := mine.Press(button).Is(http.StatusConflict, "not saved or published yet")
			rig.Equal(t, "marked", shown.Words("#conflict .differs"), "TODO: check this")
			rig.Equal(t, "at first", s.post(post.ID).Status(s.clock.Now()), models.Draft)
			shown.Form("#editor").Press(button).Is(http.StatusOK, "TODO", `value="Me"`)
			rig.Equal(t, "then", s.post(post.ID).Status(s.clock.Now()), want)
		}
	})
}

func TestAPostThatAppearsWhileItIsBeingPutOffIsRescheduled(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		staff, due := s.editor(), s.clock.Now().Add(time.Hour).Truncate(time.Minute)
		post := s.save(models.Content{Title: "Soon", PublishedAt: &due})
		unchanged, later := editPost(staff, post.ID), editPost(staff, post.ID).Fill("publish_day", "2026-12-01", "publish_time", "")
		s.clock.Advance(61 * time.Minute)
		unchanged.Press("save").Is(http.StatusOK, "The post is published")
		later = later.Press("save").Is(http.StatusUnprocessableEntity, "Choose both the day and the time").Form("#editor")
		later.Fill("publish_time", "09:00").Press("save").Is(http.StatusOK, "will appear")
		rig.Equal(t, "the date", s.post(post.ID).PublishedAt.Format(time.DateTime), "2026-12-01 09:00:00")
	})
}

func TestAPostThatIsPublishedAgainKeepsItsDate(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		staff := s.editor()
		seen, neverSeen := s.publish("Seen"), s.save(models.Content{Title: "Never seen", PublishedAt: new(s.clock.Now().Add(time.Hour))})
		s.clock.Advance(10 * time.Minute)
		for _, post := range []*models.Post{seen, neverSeen} {
			editPost(staff, post.ID).Press("unpublish").Form("#editor").Fill("intro", "Mended").Press("save")
		}
		s.clock.Advance(48 * time.Hour)
		for post, want := range map[*models.Post]time.Time{seen: *seen.PublishedAt, neverSeen: s.clock.Now()} {
			editPost(staff, post.ID).Press("publish").Is(http.StatusOK, "is published")
			rig.Equal(t, post.Title, s.post(post.ID).PublishedAt.UTC(), want.UTC())
		}
	})
}

func TestKeepingTheirsAddsNothingToADraftThatWasPublishedMeanwhile(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		staff, post := s.editor(), s.publish("Picks")
		mine := editPost(staff, post.ID).Fill("intro", "My words", "byline", "Unchecked")
		editPost(staff, post.ID).Fill("intro", "Their words").Press("unpublish")
		conflict := mine.Press("save").Is(http.StatusConflict).Form("#editor")
		editPost(staff, post.ID).Press("publish")
		conflict.Press("theirs 1").Is(http.StatusOK)
		s.Get("/posts/picks").Is(http.StatusOK, "Their words", "!Unchecked")
	})
}

func TestUnpublishTakesDownWhatAColleagueHasJustPublishedAgain(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		staff, post := s.editor(), s.publish("Picks")
		mine := editPost(staff, post.ID).Fill("intro", "My words")
		editPost(staff, post.ID).Fill("intro", "Their words").Press("unpublish")
		conflict := mine.Press("unpublish").Is(http.StatusConflict).Form("#editor")
		editPost(staff, post.ID).Press("publish")
		conflict.Press("unpublish").Is(http.StatusOK)
		s.Get("/posts/picks").Is(http.StatusNotFound)
	})
}
