package tests

import (
	"net/http"
	"net/url"
	"testing"

	"shelftalker/tests/rig"
)

func TestALinesTitleAndPriceAskBeforeTheyReplaceAColleagues(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		staff := s.editor()
		enterOrder(staff, "Ann", "", "A book of walks")
		for _, c := range []struct{ field, theirs, mine string }{{"title", "Their Walks", "My Walks"}, {"price", "4.50", "5.50"}} {
			selector := "form:has([name=" + c.field + "])"
			mine := staff.Get("/admin/reservations/1").Form(selector).Fill(c.field, c.mine)
			staff.Get("/admin/reservations/1").Form(selector).Fill(c.field, c.theirs).Press("").Is(http.StatusOK, "Saved")
			asked := mine.Press("").Is(http.StatusUnprocessableEntity, "has just been changed", c.theirs, c.mine)
			again := asked.Form(selector)
			for range 2 { // a double click
				again.Press("").Is(http.StatusOK, c.mine, "!"+c.theirs)
			}
		}
	})
}

func TestPartsOfASplitWithTwoPricesAreNotJoined(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		staff := s.editor()
		enterOrder(staff, "Ann", "", "4 x A book of walks")
		edit := func(line, field, value string) {
			staff.Get("/admin/reservations/1").Form("form[action$='/"+line+"/edit']:has([name="+field+"])").Fill(field, value).Press("")
		}
		edit("1", "split", "2")
		edit("2", "price", "9.00")
		edit("2", "split", "1")
		page := staff.Post("/admin/reservations/1/edit", url.Values{"join": {"3"}}).Is(http.StatusOK)
		rig.Equal(t, "lines", page.Find("[data-status]").Length(), 3)
		rig.Equal(t, "the joins on offer", page.Find("form[action$='/2/edit'] [name=join][value='3']").Length(), page.Find("[name=join]").Length())
	})
}

func TestACoverAsksBeforeItReplacesAColleagues(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		staff := s.editor()
		s.publish("Picks", rig.ISBN(1))
		cover := func() string { return s.Get(bookPath(1)).Find(".book img").AttrOr("src", "") }
		mine := correctBook(staff, 1).Attach("picture", picture(t, 200, 300))
		correctBook(staff, 1).Attach("picture", picture(t, 100, 160)).Press("").Is(http.StatusOK, "Saved")
		theirs := cover()
		asked := mine.Press("").Is(http.StatusUnprocessableEntity, "a colleague has changed the cover")
		rig.Equal(t, "the cover meanwhile", cover(), theirs)
		asked.Form("#correction").Press("").Is(http.StatusOK, "Saved")
		rig.Equal(t, "the cover is mine", cover() != theirs && cover() != "", true)
	})
}

func TestASettingThatAColleagueEmptiedIsAskedAbout(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		admin := s.admin()
		saveSettings(admin, "", "tagline", "Closed in August")
		mine := settingsForm(admin, "", "tagline", "Closed in August, as ever")
		saveSettings(admin, "", "tagline", "")
		asked := mine.Press("save").Is(http.StatusUnprocessableEntity, "Since you opened the page")
		s.Get("/").Is(http.StatusOK, "!August")
		asked.Form("main form").Press("save").Is(http.StatusOK)
		s.Get("/").Is(http.StatusOK, "as ever")
	})
}

func TestKeepTheirsSaysThatMyPictureWasRefused(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		staff, post := s.editor(), s.publish("Picks")
		mine := editPost(staff, post.ID).Fill("intro", "Mine")
		editPost(staff, post.ID).Fill("intro", "Theirs").Press("save")
		conflict := mine.Press("save").Is(http.StatusConflict)
		conflict.Form("#editor").Attach("picture", []byte("not a picture")).Press("theirs 1").Is(http.StatusUnprocessableEntity, "Mine")
	})
}
