package tests

import (
	"fmt"
	"regexp"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

func TestAnOrderFromTheBasketToTheCounter(t *testing.T) {
	t.Parallel()
	const ann = "ann@home.example"
	mail := rig.NewMailServer(t)
	s := &mailShop{mail: mail, shop: openShop(t, rig.SQLite(t), settings{"MAIL_URL": mail.URL, "site.yaml": "email: " + deskAddress + "\naddress: 1 Demo Street\n"})}
	s.stock(till(2, 1, 0))
	s.addUser("editor@shop.example", models.Editor)

	// The visitor has a phone, and pages' scripts are switched off.
	visitor := openBrowser(t, s.Base).sized(375, 700)
	_, err := chromedp.Call(visitor.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true})
	rig.Check(t, err)
	visitor.visit(bookPath(3)).click(".alert-link").sees("h1", "Tell me when").typeIn("#contact", "bob@home.example\r").sees("h1", "We will tell you")
	for _, n := range []int{1, 1, 2, 3} {
		visitor.visit(bookPath(n)).click(".offer form button").sees("body:has(:target) .added", "Added").sees("h1", fmt.Sprint("Title ", n))
	}
	rig.Equal(t, "the header's count", visitor.eval(`getComputedStyle(document.querySelector("[data-basket]"), "::after").content`), `" (4)"`)
	visitor.click(".added a").sees("h1", "Your basket")
	s.reserve("Cy", 2)
	visitor.typeIn("#name", "Ann\t"+ann+"\r").sees("[role=alert]", "Nothing is reserved or ordered yet")
	visitor.click("main .primary").sees("main", "1 Demo Street").sees(".state", "Held on the shelf|To be ordered|To be ordered")
	s.settle()
	status := regexp.MustCompile(`/reservations/\w{26}`).FindAllString(mail.String(), -1)
	rig.Equal(t, "the receipt's link", status[len(status)-1], visitor.eval("location.pathname"))

	desk := openBrowser(t, s.Base).visit("/admin").signIn("editor@shop.example").sees("main", "2 new reservations")
	desk.visit("/admin/reservations/pick-list").click("[data-tick-all]").click("#bulk [value=ready]").sees("main", "There is nothing to fetch")
	s.settle()
	desk.visit("/admin/reservations/to-order").click("[value=ordered]").sees("main", "There is nothing to order")

	// The delivery is scanned, a book at a time.
	desk.visit("/admin/reservations").typeIn("[name=q]", string(rig.ISBN(2))+"\r").sees(".whose", "“Title 2” is for Ann")
	desk.click(".whose button").sees(".whose", "scan the next")
	s.settle()
	desk.sees("form:has([name=q]:focus)", "Search").keys(string(rig.ISBN(3))+"\r").sees(".whose", "“Title 3” is for Ann").click(".whose button").sees("main", "Marked as ready")
	s.settle()
	s.stock(till(2, 2, 2))
	s.settle()
	rig.Equal(t, "Bob's mails", s.subjects("bob@home.example"), "“Title 3” is back")
	visitor.visit(status[len(status)-1]).sees("[role=status]", "Your reservation is ready to collect")

	// Ann comes in. Her slip is scanned, and a wrong click is undone.
	desk.visit("/admin/reservations").typeIn("[name=q]", "R2\r").sees(".name", "Title 1|Title 2|Title 3")
	desk.click("[data-tick-all]").click("#bulk [formaction]").sees(".slip", "€27.50").visit("/admin/reservations?q=R2")
	desk.click(".list [value=collected]").sees("main", "Marked as collected").click(".moved button").sees("main", "That step is undone")
	desk.click("[data-tick-all]").click("#bulk [value=collected]").sees(".badge", "Collected|Collected|Collected")
	visitor.visit(status[len(status)-1]).sees("main", "Happy reading")
	s.settle()
	const ready = "|Your reservation R-2 is ready"
	rig.Equal(t, "Ann's mails", s.subjects(ann), "We have your reservation R-2"+ready+ready+ready)
	rig.Equal(t, "console errors", visitor.console.String()+desk.console.String(), "")
}

func TestEnterDoesWhatItsFieldSuggests(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), settings{"STOCK_TOKEN": "till"})
	s.stock(till(5, 5, 5))
	s.addUser("editor@shop.example", models.Editor)
	b := openBrowser(t, s.Base).sized(375, 667)
	for n := range 3 {
		b.visit(bookPath(n+1)).click(".offer form button").sees("[data-basket]", fmt.Sprint(n+1))
	}
	b.click(".added a").sees("h1", "Your basket")
	b.typeIn("#name", "Ann\tann@example\r").sees("[role=alert]", "has not gone through")
	rig.Equal(t, "the refusal is in sight", b.eval(`document.querySelector("[role=alert]").getBoundingClientRect().bottom < innerHeight`), "true")
	b.click("[role=alert] a").sees("#contact:focus", "ann@example").keys(kb.End + ".example")
	b.typeIn("[type=number]", kb.ArrowUp+"\r").sees("[role=alert]", "Your basket is updated").sees(".state", "2 copies")
	b.typeIn("#contact", "\r").sees("h1", "Your reservation")

	b.visit("/admin/reservations").signIn("editor@shop.example").sees(".name", "Title 1|Title 2|Title 3")
	b.typeIn(".desk input", " \r").tabTo(".desk li:nth-child(2) [value=ready]").keys("\r").sees(".moved", "Marked as ready")
	b.sees(".desk li:has(:focus) .name", "Title 3")
	inSight := `[document.activeElement, document.querySelector(".moved")].map((e) => e.getBoundingClientRect()).every((box) => box.top >= 0 && box.bottom <= innerHeight)`
	rig.Equal(t, "the focus and the message are in sight", b.eval(inSight), "true")
	rig.Equal(t, "the lines that are still new", b.words(".desk .name"), "Title 1|Title 3")
}
