package tests

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

func TestFromTheTillsFileToAReservationByKeyboard(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), settings{"supplier.yaml": "offers: none\n"})
	s.addUser("editor@shop.example", models.Editor)
	file := filepath.Join(t.TempDir(), "caisse.csv")
	rig.Check(t, os.WriteFile(file, []byte(strings.Replace(rig.Till(1, 1500, "9.50"), "Price", "Price A", 1)+"9782070360024,L’Étranger,Albert Camus,Crime,7.60,1\n"), 0o600))

	b := openBrowser(t, s.Base)
	b.visit("/admin/stock").signIn("editor@shop.example").sees("h2", "Upload")
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{file})).click("form.panel button").sees("main", "not clear which column")
	b.typeIn("#column_price", "P").click("[value=preview]").sees("main", "Import 1501 books").click("[value=import]").sees("main", "Your stock is online")

	box := func(attribute string) string {
		return b.eval(fmt.Sprintf(`document.querySelector("[role=combobox]").getAttribute(%q)`, attribute))
	}
	b.visit("/").typeIn("[name=q]", "etrnager").sees("[role=option]", "Albert Camus").sees("form [role=status]", "1 suggestion")
	rig.Equal(t, "open", box("aria-expanded"), "true")
	b.keys(kb.Escape)
	rig.Equal(t, "after Escape", box("aria-expanded")+" "+b.words("[name=q]"), "false etrnager")
	b.keys(kb.ArrowDown)
	rig.Equal(t, "the active option", box("aria-activedescendant"), "suggestion-0")
	b.keys("\r").sees("h1", "L’Étranger").click("[data-reserve]").sees("h1", "Reserve")
	b.typeIn("#name", "A. Reader").typeIn("#contact", "reader@home.example\r").sees("main", "putting it aside")

	b.visit("/").typeIn("[name=q]", "camus").sees("[role=option]", "Camus").keys("\r").sees("h1", "Search").sees(".price", "€7.60")
	rig.Equal(t, "console errors", b.console.String(), "")
}

func TestACoverThatCannotBeDownloadedIsDrawn(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), withStockToken)
	s.supplier.Serve("/gone.jpg", http.NotFound)
	s.supplier.Set(rig.ISBN(1), "cover_url", s.supplier.URL+"/gone.jpg")
	s.putStock("", rig.Till(1, 1, "5")).Is(http.StatusOK)
	s.shows(bookPath(1), "/images/")
	b := openBrowser(t, s.Base).visit(bookPath(1))
	s.clock.Eventually(t, "the drawn cover shows", func() bool { return b.eval(`document.querySelector(".book .jacket").hidden`) == "false" })
}

func TestThePreviewFollowsTheTickForSomeOfTheStock(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), settings{"STOCK_TOKEN": "till"})
	s.stock(till(slices.Repeat([]int{1}, 40)...))
	preview := upload(s.editor(), till(2)).Path
	b := openBrowser(t, s.Base).visit(preview).signIn("editor@shop.example").sees("#preview", "Import")
	const questions = `document.querySelectorAll("[name=force]").length`
	rig.Equal(t, "questions about selling out the other books", b.eval(questions), "1")
	b.click("[name=partial]").sees("[name=partial][checked]", "1")
	rig.Equal(t, "questions once they are left alone", b.eval(questions), "0")
}
