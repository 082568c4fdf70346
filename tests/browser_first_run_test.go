package tests

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"shelftalker/app/console"
	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

func TestFromAnEmptyFolderToAReservation(t *testing.T) {
	t.Parallel()
	b, folder, out := openBrowser(t, ""), t.TempDir(), &rig.Log{}
	empty := &shop{settings: settings{
		"APP_ADDR": "127.0.0.1:0", "STORAGE_DIR": filepath.Join(folder, "storage"), "CONFIG_DIR": filepath.Join(folder, "config"),
	}}
	ctx, stop := context.WithCancel(context.Background())
	status := make(chan int)
	go func() {
		status <- console.Run(ctx, []string{"serve"}, console.Terminal{Out: out, Err: out, Env: empty.environment()})
	}()
	t.Cleanup(func() {
		stop()
		rig.Equal(t, "exit status", <-status, 0)
	})
	rig.Eventually(t, "it serves", func() bool { return out.Has("msg=serving") })
	printed := regexp.MustCompile(`(http://\S+)(/setup\?token=\w+)`).FindStringSubmatch(out.String())
	file := filepath.Join(t.TempDir(), "stock.csv")
	rig.Check(t, os.WriteFile(file, []byte(rig.Till(1, 300, "9.50")+"9780141439518,Pride and Prejudice,Jane Austen,Classics,7.99,2\n"), 0o600))
	_, err := chromedp.Call(b.ctx, emulation.SetTimezoneOverride, emulation.SetTimezoneOverrideParams{TimezoneID: "Europe/London"})
	rig.Check(t, err)

	// Each line is a step: something to open, or a form to send.
	b.base = printed[1]
	b.visit(printed[2]).sees("#time_zone", "Europe/London").sees("#currency", "GBP")
	b.typeIn("#shop_name", "The Corner Shelf").typeIn("#email", "owner@shop.example").typeIn("#password", password+"\r").sees("h2", "First steps")
	b.click(".steps a").sees("h2", "Upload")
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{file})).click("form.panel button").sees("main", "Import 301 books")
	b.click("[value=import]").sees("main", "Your stock is online")

	visitor := openBrowser(t, b.base)
	visitor.visit("/").sees(".brand", "The Corner Shelf")
	visitor.typeIn("[name=q]", "austen\r").sees(".price", "£7.99")
	visitor.click("main a[href$='9780141439518']").sees("h1", "Pride and Prejudice")
	visitor.click("[data-reserve]").sees("h1", "Reserve")
	visitor.typeIn("#name", "A. Reader").typeIn("#contact", "020 7946 0000\r").sees("main", "putting it aside")

	b.visit("/admin").sees(".steps .done a", "Put your stock online").sees("main", "1 new reservation")
	rig.Equal(t, "console errors", b.console.String()+visitor.console.String(), "")
}

func TestADoubleClickAndTheBackButtonInTheAdmin(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.addUser("admin@shop.example", models.Admin)
	b := openBrowser(t, s.Base).visit("/admin/staff").signIn("admin@shop.example").sees("h2", "Add").typeIn("#email", "new@shop.example")
	b.eval(`(() => {
		Object.defineProperty(Event.prototype, "timeStamp", {value: 1}); // however busy the machine is
		addEventListener("submit", (event) => (sessionStorage.sent = (sessionStorage.sent ?? "") + !event.defaultPrevented + " "));
		for (const _ of [1, 2]) document.querySelector("[name=invite]").click();
		return true;
	})()`)
	b.sees("pre", "/admin/reset/")
	rig.Equal(t, "which clicks sent the form", b.eval("sessionStorage.sent"), "true false ")

	// Whether Back shows the old page again is up to the browser, so the test does what it then does.
	b.visit("/admin/settings").typeIn("#tagline", "First")
	b.eval(`addEventListener("submit", (event) => event.preventDefault())`)
	b.keys("\r")
	saveSettings(s.signIn("admin@shop.example"), "", "tagline", "Saved")
	b.eval(`dispatchEvent(new PageTransitionEvent("pageshow", {persisted: true}))`)
	b.sees("[name=was_tagline]", "Saved")
}
