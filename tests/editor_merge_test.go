package tests

import (
	"fmt"
	"net/http"
	"testing"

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
		second.Press("save").Is(http.StatusConflict, "Keep mine, and show it to visitors now", `!value="theirs`)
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
