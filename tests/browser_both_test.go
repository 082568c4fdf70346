package tests

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"shelftalker/app/models"
	"shelftalker/tests/internal/firefox"
	"shelftalker/tests/rig"
)

// window is what a journey needs of a browser, so that one journey runs in both. A file input takes a path as its text.
type window struct {
	t      *testing.T
	visit  func(path string)
	click  func(selector string)
	typeIn func(selector, text string)
	try    func(expression string) (string, error)
}

// caretToEnd makes typing add to what the focused field has.
const caretToEnd = "document.activeElement.selectionStart === null || document.activeElement.setSelectionRange(1e6, 1e6)"

func chromiumWindow(t *testing.T, base string) window {
	b := openBrowser(t, base)
	typeIn := func(selector, text string) {
		if filepath.IsAbs(text) {
			b.do(chromedp.SetUploadFiles(chromedp.CSS(selector), []string{text}))
			return
		}
		b.do(chromedp.Focus(chromedp.CSS(selector))).eval(caretToEnd)
		b.keys(text)
	}
	return window{t, func(path string) { b.visit(path) }, func(selector string) { b.click(selector) }, typeIn, b.try}
}

func firefoxWindow(t *testing.T, base string) window {
	f := firefox.Open(t)
	try := func(expression string) (result string, err error) {
		err = f.Call("WebDriver:ExecuteScript", map[string]any{"script": "return String(" + expression + ")"}, &result)
		return result, err
	}
	act := func(command, selector, text string) {
		t.Helper()
		_, err := try(fmt.Sprintf(`document.querySelector(%q).scrollIntoView({block: "center", behavior: "instant"})`, selector)) //nolint:misspell // the DOM's names
		rig.Check(t, err)
		var element map[string]string // its one value is the element's id
		rig.Check(t, f.Call("WebDriver:FindElement", map[string]any{"using": "css selector", "value": selector}, &element))
		for _, id := range element {
			rig.Check(t, f.Call(command, map[string]any{"id": id, "text": strings.ReplaceAll(text, "\r", "\ue007")}, nil))
		}
	}
	return window{
		t:      t,
		visit:  func(path string) { rig.Check(t, f.Call("WebDriver:Navigate", map[string]any{"url": base + path}, nil)) },
		click:  func(selector string) { act("WebDriver:ElementClick", selector, "") },
		typeIn: func(selector, text string) { act("WebDriver:ElementSendKeys", selector, text) },
		try:    try,
	}
}

func (w window) sees(selector, text string) {
	w.t.Helper()
	awaitText(w.t, w.try, selector, text)
}

func (w window) back() {
	_, err := w.try("setTimeout(() => history.back())") // later, or the page may be gone before the script has answered
	rig.Check(w.t, err)
}

func (w window) signIn(email, path string) {
	w.visit(path)
	w.typeIn("#email", email)
	w.typeIn("#password", password+"\r")
}

func inBothBrowsers(t *testing.T, journey func(*testing.T, *shop, window)) {
	t.Parallel()
	for name, open := range map[string]func(*testing.T, string) window{"Chromium": chromiumWindow, "Firefox": firefoxWindow} {
		t.Run(name, func(t *testing.T) {
			s := openShop(t, rig.SQLite(t), settings{"STOCK_TOKEN": "till"})
			journey(t, s, open(t, s.Base))
		})
	}
}

func TestBothBrowsersOrder(t *testing.T) {
	inBothBrowsers(t, func(_ *testing.T, s *shop, w window) {
		s.stock(till(2, 1, 0))
		s.catchUp()
		w.visit("/")
		w.typeIn("[name=q]", string(rig.ISBN(1))+"\r")
		w.sees("h1", "Search")
		w.sees("main", "Title 1")
		for n := range 3 {
			w.visit(bookPath(n + 1))
			w.click(".offer form button")
			w.sees("[data-basket]", fmt.Sprint(n+1))
		}
		w.click(".added a")
		w.sees("h1", "Your basket")
		w.typeIn("[type=number]", "\r")
		w.sees("[role=alert]", "Your basket is updated")
		w.click(".basket-line a")
		w.sees("h1", "Title 1")
		w.back()
		w.sees("h1", "Your basket")
		w.typeIn("#name", "Ann")
		w.typeIn("#contact", "ann@home.example\r")
		w.sees(".state", "Held on the shelf|Held on the shelf|To be ordered")
		s.editor().Get("/admin/reservations").Is(http.StatusOK, "Ann", "Title 3")
	})
}

func TestBothBrowsersWriteAPost(t *testing.T) {
	inBothBrowsers(t, func(t *testing.T, s *shop, w window) {
		colleague := s.staff("colleague@shop.example", models.Editor)
		s.addUser("editor@shop.example", models.Editor)
		w.signIn("editor@shop.example", "/admin/posts/new")
		w.sees("h1", "Write a post")
		w.typeIn("#title", "Picks")
		w.typeIn("#intro", "One")
		w.typeIn("#find", string(rig.ISBN(1))+"\r")
		w.sees(".book-row .name", "Book 1")
		w.typeIn(".book-row textarea", "Read it")
		w.click(".actions [value=save]")
		w.sees("main", "Saved as a draft")

		// Words and a picture are left unsaved, a colleague saves, and Back leads to the editor again.
		header := filepath.Join(t.TempDir(), "header.jpg")
		rig.Check(t, os.WriteFile(header, picture(t, 900, 300), 0o600))
		w.typeIn("#intro", " of mine")
		w.typeIn("#picture", header)
		w.sees("#as-saved:not([hidden])", "Save first")
		w.visit("/admin/books")
		editPost(colleague, 1).Fill("intro", "One of theirs").Press("save")
		w.back()
		w.sees("#intro", "One of theirs")
		w.click("[data-restore]")
		w.sees("main", "Choose it again")
		w.click(".actions [value=save]")
		w.sees("#conflict", "One of theirs")

		// The conflict is left unanswered.
		w.visit("/admin/posts/1")
		w.click("[data-restore]")
		w.sees("#intro", "One of mine")
		w.click(".actions [value=save]")
		w.sees("#conflict", "One of theirs")
		w.click("#conflict [value^=theirs]")
		w.sees("main", "Saved as a draft")
		w.back()
		w.sees("main:not(:has(.notice.good)) h1", "Write a post")
		w.visit("/admin/posts/1")
		w.click(".actions [value=publish]")
		w.sees("main", "The post is published")
		s.Get("/posts/picks").Is(http.StatusOK, "One of theirs", "Read it")
		colleague.Get("/admin/posts/1/revisions/3").Is(http.StatusOK, "One of mine")
	})
}

func TestBothBrowsersKeepMyWordsAndAColleaguesAfterBack(t *testing.T) {
	inBothBrowsers(t, goBackToFormsThatAColleagueSaved)
}

func goBackToFormsThatAColleagueSaved(t *testing.T, s *shop, w window) {
	colleague := s.admin()
	s.publish("Picks", rig.ISBN(1))
	s.reserve("Ann", 1)
	s.addUser("owner@shop.example", models.Admin)
	w.signIn("owner@shop.example", "/admin")
	w.sees("h1", "Today")
	for _, c := range []struct{ path, field, button string }{
		{"/admin" + bookPath(1), "title", ""}, {"/admin/settings", "tagline", "save"}, {"/admin/reservations/1", "note", ""},
	} {
		field, form := "[name="+c.field+"]", "form:has([name="+c.field+"])"
		w.visit(c.path)
		w.typeIn(field, "mine")
		w.visit("/admin/posts")
		colleague.Get(c.path).Form(form).Fill(c.field, "Theirs").Press(c.button).Is(http.StatusOK)
		w.back()
		w.sees(field, "mine")
		w.click(form + " button:is(.primary, .one-field *)")
		w.sees("[role=alert]", "Nothing is saved")
		rig.Equal(t, c.path, colleague.Get(c.path).Form(form).Fields.Get(c.field), "Theirs")
	}

	w.visit("/admin/reservations/1")
	w.typeIn("[name=note]", " and a deposit")
	w.click("[value=ready]")
	w.sees("main", "Marked as ready")
	w.sees("[name=note]", "Theirs and a deposit")
	w.sees(".unsaved", "Not saved yet")
}
