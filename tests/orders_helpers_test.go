package tests

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync/atomic"
	"time"

	"github.com/PuerkitoBio/goquery"

	"shelftalker/config"
	"shelftalker/internal/orders"
	"shelftalker/internal/outbox"
	"shelftalker/internal/released"
	"shelftalker/tests/rig"
)

// ordering lets visitor give each client an address of its own, and lets stock checks take as long as a busy machine needs.
var ordering = settings{"TRUSTED_PROXIES": "127.0.0.1", "cache.yaml": "max_wait: 30s\n"}

var visitors atomic.Int64

// visitor is a browser at a new address.
func (s *shop) visitor() *rig.Client {
	client, n := rig.NewClient(s.t, s.Base), visitors.Add(1)
	client.Header.Set("X-Forwarded-For", fmt.Sprintf("10.0.%d.%d", n/256, n%256))
	return client
}

// reserve asks for one book as a new visitor, whose address is the name at home.example.
func (s *shop) reserve(name string, n int) *rig.Page {
	s.t.Helper()
	return s.visitor().Get(bookPath(n)+"/reserve").Form("main form").Fill("name", name, "contact", strings.ToLower(name)+"@home.example").Press("")
}

// fillBasket adds one copy of each of the books, and returns the basket's page.
func fillBasket(visitor *rig.Client, books ...int) (page *rig.Page) {
	for _, n := range books {
		page = visitor.Post("/basket", url.Values{"isbn": {string(rig.ISBN(n))}})
	}
	return page
}

func checkOut(basket *rig.Page, name, contact string) *rig.Page {
	return basket.Form("main form").Fill("name", name, "contact", contact).Press("")
}

func quantityOf(n int) string { return "quantity-" + string(rig.ISBN(n)) }

// kinds lists the kind of each line on a page.
func kinds(page *rig.Page) string {
	return strings.Join(page.Find("[data-kind]").Map(func(_ int, line *goquery.Selection) string { return line.AttrOr("data-kind", "") }), " ")
}

// stockIs checks what a book's page says of its stock.
func (s *shop) stockIs(n int, want string) {
	s.t.Helper()
	rig.Equal(s.t, fmt.Sprint("the stock of book ", n), s.Get(bookPath(n)).Is(http.StatusOK).Words(".book .offer .stock"), want)
}

// move applies an action to lines, as the desk's ticked boxes do.
func move(staff *rig.Client, action string, ids ...int) *rig.Page {
	form := url.Values{"to": {action}}
	for _, id := range ids {
		form.Add("id", fmt.Sprint(id))
	}
	return staff.Post("/admin/reservations", form)
}

func undo(page *rig.Page) *rig.Page { return page.Form("[action$='/undo']").Press("") }

// work does what the desk's background job would do next.
func (s *shop) work() {
	s.t.Helper()
	site, err := config.LoadSite(s.settings["CONFIG_DIR"])
	rig.Check(s.t, err)
	desk := orders.Desk{Store: s.app.Store.OrderStore(), Site: site, Mail: s.settings["MAIL_URL"] != ""}
	_, err = desk.Lapse(s.t.Context())
	rig.Check(s.t, errors.Join(err, desk.QueueStockAlerts(s.t.Context())))
}

// passTime moves the clock on in steps that are too short to be taken for a jump, and does the desk's work after each.
func (s *shop) passTime(length time.Duration) {
	s.t.Helper()
	for ; length > 0; length -= 5 * config.Day {
		s.clock.Advance(min(length, 5*config.Day))
		s.work()
	}
}

// till is a till's file in which books 1, 2 and so on have these counts.
func till(counts ...int) string {
	file := "ISBN,Title,Author,Section,Price,Quantity\n"
	for i, count := range counts {
		file += fmt.Sprintf("%s,Title %d,Writer %d,%s,5.00,%d\n", rig.ISBN(i+1), i+1, i+1, []string{"Poetry", "Crime"}[i%2], count)
	}
	return file
}

var mailKinds = released.MailKinds()

// claimMail takes the next mail that is due, as a server's job would.
func (s *shop) claimMail() (outbox.Batch, error) {
	return outbox.Claim(s.t.Context(), s.app.Store.DB(), mailKinds)
}
