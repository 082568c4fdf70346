package tests

import (
	"fmt"
	"net/http"
	"testing"

	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

// keepingWindow is Chromium as people have it. Recent versions keep even an admin page in memory, and Back shows it as it was left.
// Elements are found by script, which works in such a page too.
func keepingWindow(t *testing.T, base string) window {
	b := openBrowserWith(t, base)
	click := func(selector string) {
		b.eval(fmt.Sprintf("setTimeout((element) => element.click(), 0, document.querySelector(%q))", selector))
	}
	typeIn := func(selector, text string) {
		b.eval(fmt.Sprintf("document.querySelector(%q).focus()", selector))
		b.eval(caretToEnd)
		b.keys(text)
	}
	return window{t, func(path string) { b.visit(path) }, click, typeIn, b.try}
}

func TestFormsThatChromiumKeptForBackLoseNobodysWords(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	goBackToFormsThatAColleagueSaved(t, s, keepingWindow(t, s.Base))
}

func TestAnEditorThatChromiumKeptForBackLosesNobodysWords(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.save(models.Content{Title: "Picks", Intro: "One"})
	colleague := s.staff("colleague@shop.example", models.Editor)
	s.addUser("editor@shop.example", models.Editor)
	w := keepingWindow(t, s.Base)
	w.signIn("editor@shop.example", "/admin/posts/1")
	w.sees("#intro", "One")
	w.typeIn("#intro", " of mine")
	w.visit("/admin/books")
	editPost(colleague, 1).Fill("intro", "One of theirs").Press("save").Is(http.StatusOK)

	w.back()
	w.sees("#intro", "One of")
	if shown, _ := w.try(wordsOf("#intro")); shown == "One of theirs" { // this Chromium has loaded the page anew
		w.click("[data-restore]")
	}
	w.sees("#intro", "One of mine")
	w.click(".actions [value=save]")
	w.sees("#conflict", "One of theirs")
	w.sees("#intro", "One of mine")
}
