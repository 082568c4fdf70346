package tests

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

// azerty is book n as a scanner set to US English types it on a French keyboard.
func azerty(n int) string {
	return strings.Map(func(digit rune) rune { return []rune(`à&é"'(-è_ç`)[digit-'0'] }, string(rig.ISBN(n)))
}

func TestAColumnOfNotesIsNamedOrIgnored(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	own, order := fmt.Sprintf("ISBN,Comments\n%s,A quiet marvel", rig.ISBN(1)), fmt.Sprintf("EAN,Qty,Notes\n%s,2,Owes us money", rig.ISBN(2))

	s.run(own, "post", "create", "--title", "Own", "--books", "-", "--publish").warns(`the column "Comments" will be published`)
	s.run(order, "post", "create", "--title", "Order", "--books", "-", "--publish").warns(`"Notes" gives no notes`, "Shelf talker")
	rig.Equal(t, "the bookseller's note", s.post(1).Books[0].Note, "A quiet marvel")
	rig.Equal(t, "the order's note", s.post(2).Books[0].Note, "")

	staff := s.editor()
	newPost(staff).Attach("list", []byte(own)).Press("find").Is(http.StatusOK, "“Comments” will be published", "A quiet marvel")
	newPost(staff).Fill("title", "T", "paste", own).Press("publish").Is(http.StatusUnprocessableEntity, "“Comments” will be published")
	newPost(staff).Attach("list", []byte(order)).Press("find").Is(http.StatusOK, "gives no notes", "!will be published", "!Owes us money")
}

func TestEveryISBNFieldTakesAScanInAnotherKeyboardLayout(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.publish("Picks", rig.ISBNs(2)...)
	staff := s.editor()
	page := newPost(staff).Fill("find", azerty(3), "paste", azerty(4)+"\n"+azerty(5)).Press("find")
	rig.Equal(t, "the editor's books", fmt.Sprint(page.Form("#editor").Fields["isbn"]), fmt.Sprint(rig.ISBNs(5)[2:]))
	newPost(staff).Fill("find", "L'été (çà & là)").Press("find").Is(http.StatusOK, "Nothing was found")

	staff.Get("/admin/books/new").Form("main form").Fill("isbn", azerty(99), "title", "Parish Notes").Press("").Is(http.StatusOK, string(rig.ISBN(99)))
	staff.Get("/admin/books?q="+url.QueryEscape(azerty(2))).Is(http.StatusOK, "Book 2", "!Book 1")
	rig.Equal(t, "the storefront's search", s.Get("/search?q="+url.QueryEscape(azerty(2))).Words(".pick h3"), "Book 2")
}

func TestAMistypedISBNsErrorGoesAfterAGoodScan(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.addUser("editor@shop.example", models.Editor)
	b := openBrowser(t, s.Base).visit("/admin/posts/new").signIn("editor@shop.example").sees("h2", "Books")
	b.typeIn("#title", "Winter").click("#lists summary").typeIn("#paste", fmt.Sprintf("ISBN,Note\r%s,From the sheet", rig.ISBN(1)))
	b.click("[data-list]").sees("#report", "“Note” will be published")

	const mistyped, corrected = "978014143951", "9780141439518"
	b.typeIn("#find", mistyped+"\r").sees("#report", "12 digits")
	b.typeIn("#"+noteOn(1), "!").typeIn("#find", string(rig.ISBN(2))+"\r"+azerty(3)+"\rhalf typed").sees("#rows .name", "Book 1|Book 2|Book 3")
	rig.Equal(t, "the error", strings.Contains(b.words("#report"), "12 digits"), false)
	b.sees("#missed", "Not added: "+mistyped).sees("#find", "half typed").sees("#"+noteOn(1), "From the sheet")
	b.eval(`document.getElementById("find").value = ""`)
	b.typeIn("#find", corrected+"\r").sees("#rows .name", corrected)
	rig.Equal(t, "a corrected number is forgotten", b.eval(`document.getElementById("missed").hidden`), "true")

	// The error that a refused save draws goes too.
	b.typeIn("#find", "9782841720904").click(".actions [value=save]").sees("[role=alert]", "could not be added")
	b.eval(`document.getElementById("find").value = ""`)
	b.typeIn("#find", string(rig.ISBN(4))+"\r").sees("#rows .name", "Book 4").sees("#missed", "9782841720904").sees("#title", "Winter")
	rig.Equal(t, "errors left", b.words("#report .notice, [role=alert]"), "")
}

func TestAListsTitlesAreShownWhereTheShopHasNone(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		list := func(known, unknown int) string {
			return fmt.Sprintf("EAN;Titel;Autor\n%s;Aus der Liste;Niemand\n%s;Nur hier %d;Fontane, Theodor\n", rig.ISBN(known), rig.ISBN(unknown), unknown)
		}
		s.run(list(1, 101), "post", "create", "--title", "Picks", "--books", "-", "--publish").says("2 books").warns("without a price")
		s.clock.Set(time.Now()) // the command has a clock of its own
		s.Get("/posts/picks").Is(http.StatusOK, "Book 1", "Author 1", "!Aus der Liste", "Nur hier 101", "Theodor Fontane")

		editor := editPost(s.editor(), 1).Fill("paste", list(2, 102)).Press("find")
		editor.Form("#editor").Press("save").Is(http.StatusOK, "Saved")
		s.Get(bookPath(102)).Is(http.StatusOK, "Nur hier 102")

		s.supplier.Set(rig.ISBN(101), "title", "From the supplier", "price", "9.00")
		s.app.Cache.Refresh(t.Context(), []book.ISBN{rig.ISBN(101)}, nil)
		s.Get(bookPath(101)).Is(http.StatusOK, "From the supplier", "Theodor Fontane", "!Nur hier")
	})
}
