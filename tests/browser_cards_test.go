package tests

import (
	"cmp"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

func output(t *testing.T, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		rig.Skip(t, "reading printed cards, because poppler-utils or zbar-tools is not installed")
	}
	out, err := exec.Command(program, args...).Output()
	rig.Check(t, err)
	return string(out)
}

// printToPDF also leaves the file in SCREENSHOTS, if that names a folder.
func (b *tab) printToPDF(name string) string {
	printed, err := chromedp.Call(b.ctx, page.PrintToPDF, page.PrintToPDFParams{PreferCSSPageSize: new(true)})
	rig.Check(b.t, err)
	path := filepath.Join(cmp.Or(os.Getenv("SCREENSHOTS"), b.t.TempDir()), name+".pdf")
	rig.Check(b.t, os.WriteFile(path, printed.Data, 0o600))
	return path
}

func TestShelfCardsArePrintedWholeAndTheirCodesScan(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.addUser("editor@shop.example", models.Editor)
	s.supplier.Set(rig.ISBN(5), "title", strings.Repeat("A title that goes on ", 12), "authors", []string{"One Author", "Another Author", "A Third Author", "And a Fourth Author"})
	const sentence = "It is *quietly* wonderful, and we all agree. "
	notes := []string{"Short. End1", strings.Repeat(sentence, 4) + "End2", strings.Repeat(sentence, 8) + "End3", strings.Repeat(sentence, 100) + "End4", "End5", strings.Repeat("WWWmmm ", 300)}
	content := models.Content{Title: "Picks", Byline: "The counter", PublishedAt: new(s.clock.Now())}
	var addresses []string
	for i, note := range notes {
		content.Picks, addresses = append(content.Picks, models.Pick{ISBN: rig.ISBN(i + 1), Note: note}), append(addresses, s.Base+bookPath(i+1))
	}
	s.save(content)
	b := openBrowser(t, s.Base).scheme("dark").visit("/admin/posts/1").signIn("editor@shop.example").sees(".tools", "Print shelf cards").click("[href$=cards]").sees("h1", "Shelf cards")

	for _, c := range [][4]string{{"narrow", "a4", "1", "A4"}, {"standard", "letter", "2", "letter"}, {"wide", "a4", "3", "A4"}} {
		b.visit("/admin/posts/1/cards?price=1&size=" + c[0] + "&paper=" + c[1])
		rig.Equal(t, c[0]+": flagged", b.words("#too-long li:not([hidden]) a"), "Book 4|Book 6")
		rig.Equal(t, c[0]+": cards that overflow", b.eval(`[...document.querySelectorAll(".text")].filter((e) => e.scrollHeight > e.clientHeight).length`), "0")
		rig.Equal(t, c[0]+": a shortened note keeps its italics", b.words(".shortened .note em:first-of-type"), "quietly")
		rig.Equal(t, c[0]+": ellipses", b.eval(`[...document.querySelectorAll(".shortened .note")].map((e) => e.textContent.replace(/^[^…]+/, "")).join()`), "…,…")
		pdf := b.printToPDF("cards-" + c[0])
		info, text := strings.Join(strings.Fields(output(t, "pdfinfo", pdf)), " "), output(t, "pdftotext", pdf, "-")
		for _, want := range []string{"Pages: " + c[2] + " ", "(" + c[3] + ")"} {
			rig.Equal(t, c[0]+": the PDF has "+want, strings.Contains(info, want), true)
		}
		for want, count := range map[string]int{"End1": 1, "End2": 1, "End3": 1, "End4": 0, "End5": 1, "€12.50": 6, "The counter": 6, "*": 0, "Shelf cards": 0} {
			rig.Equal(t, c[0]+": times that the sheets say "+want, strings.Count(text, want), count)
		}

		folder := t.TempDir()
		output(t, "pdftoppm", "-r", "150", "-gray", pdf, folder+"/sheet")
		sheets, err := filepath.Glob(folder + "/*")
		rig.Check(t, err)
		scanned := strings.Fields(output(t, "zbarimg", append([]string{"--quiet", "--raw", "--nodbus"}, sheets...)...))
		rig.Equal(t, c[0]+": codes", fmt.Sprint(slices.Sorted(slices.Values(scanned))), fmt.Sprint(addresses))
	}
	s.Get(bookPath(1)).Is(http.StatusOK)

	b.click("#bulk summary").click("[data-tick-all]").click("[name=isbn]").click("[name=price]").click("#bulk .primary:not([hidden])").sees("summary", "1 of 6")
	rig.Equal(t, "one card, without its price", b.words(".face h2, .cost, #too-long:not([hidden])"), "Book 1")
	rig.Equal(t, "console errors", b.console.String(), "")
	rig.Equal(t, "flagged without a script", s.signIn("editor@shop.example").Get("/admin/posts/1/cards").Words("#too-long li:not([hidden])"), "Book 4|Book 6")
}

func TestALabelIsPrintedAndScans(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.addUser("editor@shop.example", models.Editor)
	b := openBrowser(t, s.Base).sized(390, 800).visit("/admin/books/listing").signIn("editor@shop.example").sees("h1", "Add a used copy")
	b.typeIn("#title", strings.Repeat("A title that goes on ", 6)).typeIn("#condition", "U").typeIn("#price", "12").click("main form .primary").sees("main", "It is on the site")
	b.click("[href$='/label']").sees("h1", "Barcode label")
	code := b.words(".label .digits")
	pdf := b.visit("/admin/books/" + code + "/label?copies=2").printToPDF("labels")
	rig.Equal(t, "times that they give the price", strings.Count(output(t, "pdftotext", pdf, "-"), "€12.00"), 2)

	folder := t.TempDir()
	output(t, "pdftoppm", "-r", "203", "-gray", pdf, folder+"/label") // as coarse as a label printer
	labels, err := filepath.Glob(folder + "/*")
	rig.Check(t, err)
	scanned := strings.Fields(output(t, "zbarimg", append([]string{"--quiet", "--raw", "--nodbus"}, labels...)...))
	rig.Equal(t, "what a scanner reads", strings.Join(scanned, " "), code)
	rig.Equal(t, "console errors", b.console.String(), "")
	enterOrder(s.signIn("editor@shop.example"), "Ann", "", code).Is(http.StatusOK, "A title that goes on")
}
