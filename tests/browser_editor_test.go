package tests

import (
	"encoding/base64"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

// shortcut presses a key with Ctrl and any other modifiers.
func (b *tab) shortcut(key string, more ...kb.Modifier) *tab {
	b.t.Helper()
	return b.do(chromedp.KeyEvent(key, chromedp.KeyModifiers(append(more, kb.ModifierCtrl)...)))
}

func TestWritingWithTheToolbar(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.addUser("editor@shop.example", models.Editor)
	b := openBrowser(t, s.Base).visit("/admin/posts/new").signIn("editor@shop.example").sees("h2", "Books").typeIn("#title", "Picks")
	text := func(want string) {
		t.Helper()
		rig.Equal(t, "the text", regexp.MustCompile(`/images/\w+`).ReplaceAllString(b.words("#intro"), "ID"), want)
	}
	selecting := func(from, to int) *tab {
		b.eval(fmt.Sprintf("(intro.focus(), intro.setSelectionRange(%d, %d))", from, to))
		return b
	}

	b.typeIn("#intro", "Très bon livre").shortcut("b").shortcut("i")
	text("Très bon ***livre***")
	b.shortcut("b")
	text("Très bon *livre*")
	b.shortcut("z")
	text("Très bon ***livre***")
	b.shortcut("z").shortcut("z")
	text("Très bon livre")
	selecting(0, 9).click("#toolbar [data-tool=link]").keys("/tags")
	text("[Très bon](/tags) livre")
	b.sees("#rendered a", "Très bon")

	for _, c := range [][3]string{
		{"*Emma* and *Kim*", "i", "Emma and Kim"}, {"Emma and *Kim*", "i", "*Emma and Kim*"}, {"- one\r- two", "b", "- **one**\n- **two**"}, {"## Head", "bb", "## Head"},
		{"2 * 3, 5* read", "b", "**2 * 3, 5* read**"}, {"[a](/b)", "k", "[a](/b)"}, {"me@shop.example", "k", "[me@shop.example](mailto:me@shop.example)"},
		{"- one\rtwo", "k", "- [one](https://)\n- two"},
	} {
		selecting(0, 99).keys(c[0])
		selecting(0, 99)
		for _, key := range c[1] {
			b.shortcut(string(key))
		}
		text(c[2])
	}

	selecting(0, 99).keys("Title\rone\rtwo\rend")
	selecting(6, 13).shortcut("8", kb.ModifierShift)
	text("Title\n- one\n- two\n\nend")
	selecting(0, 0).click("[data-tool=quote]")
	text("> Title\n- one\n- two\n\nend")
	b.typeIn("[data-tool=quote]", kb.ArrowLeft+kb.ArrowLeft+"\r")
	text("## Title\n- one\n- two\n\nend")
	b.sees("#rendered h2", "Title")

	// By button, by paste and by drop.
	selecting(0, 99).keys("Before after")
	file := filepath.Join(t.TempDir(), "sky.png")
	rig.Check(t, os.WriteFile(file, picture(t, 300, 200), 0o600))
	selecting(6, 6).do(chromedp.SetUploadFiles(chromedp.CSS("#new_picture"), []string{file})).keys("Chosen\r").sees("#intro", "Chosen")
	text("Before\n\n![Chosen](ID.jpg#300x200)\n\n after")
	send := func(event string, content []byte) {
		b.eval(fmt.Sprintf(`(() => {
			const files = new DataTransfer();
			files.items.add(new File([Uint8Array.from(atob(%q), (c) => c.charCodeAt(0))], "a.png"));
			return intro.dispatchEvent(%s);
		})()`, base64.StdEncoding.EncodeToString(content), event))
	}
	send(`new ClipboardEvent("paste", {clipboardData: files, cancelable: true})`, picture(t, 30, 20))
	b.keys("Pasted\r").sees("#intro", "![Pasted]")
	send(`new DragEvent("drop", {dataTransfer: files, cancelable: true})`, picture(t, 40, 20))
	b.keys("Dropped\r").sees("#intro", "![Dropped]")

	b.typeIn("#find", string(rig.ISBN(1))+"\r").sees("#rows .name", "Book 1").typeIn("#"+noteOn(1), "So good").click(".book-row [data-tool=italic]").sees(".rendered-note em", "good")
	rig.Equal(t, "console errors", b.console.String(), "")
	send(`new DragEvent("drop", {dataTransfer: files, cancelable: true})`, []byte("not a picture"))
	b.keys("\r").sees("#pictures [role=alert]", "JPEG")
	b.click("[data-cancel]")

	b.click(".actions [value=publish]").sees("main", "The post is published")
	rig.Equal(t, "pictures", s.Get("/posts/picks").Is(http.StatusOK, "So <em>good</em>").Find(".prose img").Length(), 3)
}

func TestMarksAndListsFollowTheTypist(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.addUser("editor@shop.example", models.Editor)
	b := openBrowser(t, s.Base).visit("/admin/posts/new").signIn("editor@shop.example").sees("h2", "Books")
	// ^i is Ctrl+I, and < the left arrow.
	for typed, want := range map[string]string{
		"I loved ^iEmma^i a lot":        "I loved *Emma* a lot",
		"^bvery good^b book":            "**very good** book",
		"^iJane Eyre ^iis good":         "*Jane Eyre* is good",
		"^bvery ^igood^i^b book":        "**very *good*** book",
		"^b^iboth^i^b and":              "***both*** and",
		"a ^b^bb":                       "a b",
		"Emma^i is good":                "*Emma* is good",
		"Ema<^im":                       "*Emma*",
		"*Jane Eyre*^i is":              "Jane Eyre is",
		"*Jane Ere*<<<^iy":              "Jane Eyre",
		"- one\rtwo\r\rAfter":           "- one\n- two\n\nAfter",
		"- a\rb^a^x- c\r^v":             "- c\n- a\n- b",
		"a^a^x- c\r^v":                  "- c\n- a",
		"1. one\rtwo\r3. three":         "1. one\n2. two\n3. three",
		"^bHead\r\rText":                "**Head**\n\nText",
		"- ^iEmma\rnext":                "- *Emma*\n- next",
		"Read Emma^i^z now":             "Read Emma now",
		"It is good<<<<^bvery^b ":       "It is **very** good",
		"Read *Emma*<<<<<<^i":           "Read Emma",
		"I love,^i Emma^i too":          "I love, *Emma* too",
		"*A* (^i^ib)":                   "*A* (b)",
		"**Read *Emma* now**<<<^b":      "Read *Emma* now",
		"1. a\r1. b\r* c":               "1. a\n1. b\n* c",
		"12. Dezember\rum 19 Uhr":       "12. Dezember\num 19 Uhr",
		"1984. A year\rOr - two\rthree": "1984. A year\nOr - two\nthree",
	} {
		b.eval(`(intro.value = "", intro.focus())`)
		for i, part := range strings.Split(strings.ReplaceAll(typed, "<", kb.ArrowLeft), "^") {
			if i > 0 {
				b.shortcut(part[:1])
				part = part[1:]
			}
			b.keys(part)
		}
		rig.Equal(t, typed, b.words("#intro"), want)
	}
	rig.Equal(t, "console errors", b.console.String(), "")
}
