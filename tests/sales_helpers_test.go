package tests

import (
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"path"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"shelftalker/internal/payments"
	"shelftalker/internal/payments/pretend"
	"shelftalker/tests/rig"
)

const (
	irishPostage = `postage: [{ countries: [IE], first: "3.50", further: "1.00", free_from: "60.00" }, { countries: [EU, GB], first: "8.00", further: "2.00" }]` + "\n"
	annAddress   = "ann@home.example"
	paymentsPage = "/admin/reservations/payments"
)

// standIn is a Stripe account on loopback.
type standIn struct {
	*pretend.Account
	URL string
	// fault, if set, takes each call of the API. next is the account's own answer.
	fault atomic.Pointer[func(w http.ResponseWriter, r *http.Request, next http.Handler)]
}

func newStandIn(t testing.TB, now func() time.Time) *standIn {
	s := &standIn{Account: &pretend.Account{Now: now}}
	api, mux := s.API(), http.NewServeMux()
	mux.Handle("/pay/", s.Pages())
	mux.HandleFunc("/v1/", func(w http.ResponseWriter, r *http.Request) {
		if fault := s.fault.Load(); fault != nil {
			(*fault)(w, r, api)
		} else {
			api.ServeHTTP(w, r)
		}
	})
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	s.URL, s.PagesAt = server.URL, server.URL+"/pay"
	return s
}

func (s *standIn) settings() string {
	return fmt.Sprintf("payments: stripe\nstripe: { secret_key: sk_live_right, webhook_secret: whsec_right, url: %q }\n", s.URL)
}

// fail answers with an error each call whose method and path begin with call. With afterEffect, only its answer is lost.
func (s *standIn) fail(call string, afterEffect bool) {
	s.fault.Store(new(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if !strings.HasPrefix(r.Method+" "+r.URL.Path, call) {
			next.ServeHTTP(w, r)
			return
		}
		if afterEffect {
			next.ServeHTTP(httptest.NewRecorder(), r)
		}
		w.Header().Set("Stripe-Should-Retry", "false") // the library's own retries would only make the test wait
		w.WriteHeader(http.StatusInternalServerError)
		fmt.Fprint(w, `{"error": {"type": "api_error", "message": "it is down"}}`)
	}))
}

func (s *standIn) mend() { s.fault.Store(nil) }

func (s *standIn) lastSession() pretend.Session {
	all := s.Sessions()
	return all[len(all)-1]
}

// saleShop has mail, a provider, postage, and a till with 3, 1, 0 and 200 copies of books at 5.00.
type saleShop struct {
	*mailShop
	stripe *standIn
}

func openSaleShop(t *testing.T, db rig.Database, checkoutYAML string) *saleShop {
	mail := rig.NewMailServer(t)
	given := settings{"MAIL_URL": mail.URL, "STOCK_TOKEN": "till", "supplier.yaml": "offers: none\n", "site.yaml": "country: IE\nemail: " + deskAddress + "\n"}
	maps.Copy(given, ordering)
	var clock atomic.Pointer[rig.Clock]
	clock.Store(rig.NewClock())
	stripe := newStandIn(t, func() time.Time { return clock.Load().Now() })
	given["checkout.yaml"] = strings.ReplaceAll(checkoutYAML, "STRIPE\n", stripe.settings())
	s := openShop(t, db, given)
	clock.Store(s.clock)
	s.stock(till(3, 1, 0, 200))
	return &saleShop{&mailShop{shop: s, mail: mail, staff: s.editor()}, stripe}
}

// eachSaleShop runs a test on each database. In checkoutYAML, the line STRIPE stands for the provider's settings.
func eachSaleShop(t *testing.T, checkoutYAML string, test func(*testing.T, *saleShop)) {
	t.Parallel()
	rig.EachDatabase(t, func(t *testing.T, db rig.Database) { test(t, openSaleShop(t, db, checkoutYAML)) })
}

const selling = "STRIPE\n" + irishPostage

var toDublin = []string{"delivery", "post", "address", "Flat 2\r\n9 Secret Street", "city", "Dublin", "postcode", "D02", "country", "IE"}

func checkoutForm(visitor *rig.Client, books ...int) *rig.Form {
	return fillBasket(visitor, books...).Form("main form").Fill("name", "Ann Reader", "contact", annAddress)
}

// pay uses the provider's page that a visitor has come to, and follows them back to the shop.
func (s *saleShop) pay(page *rig.Page, outcome string) *rig.Page {
	s.t.Helper()
	page.Is(http.StatusOK, "Pretend to pay")
	rig.Equal(s.t, "the page could be used", s.stripe.Pay(path.Base(page.Path), outcome), true)
	back, err := url.Parse(page.Find("a").AttrOr("href", ""))
	rig.Check(s.t, err)
	return s.Get(back.RequestURI()).Is(http.StatusOK)
}

// buy orders some books and pays for them. fields are names and values for the checkout.
func (s *saleShop) buy(books []int, fields ...string) *rig.Page {
	s.t.Helper()
	return s.pay(checkoutForm(s.visitor(), books...).Fill(fields...).Press(""), pretend.Succeeded)
}

func paymentOf(page *rig.Page) string { return page.Find("[data-payment]").AttrOr("data-payment", "") }

// until lets time pass, a few seconds at a turn, until the jobs have made something hold.
func (s *saleShop) until(what string, holds func() bool) {
	s.t.Helper()
	s.clock.Eventually(s.t, what, func() bool {
		if holds() {
			return true
		}
		s.clock.Advance(3 * time.Second)
		return false
	})
}

func (s *saleShop) awaitPayment(page, want string) {
	s.t.Helper()
	s.until(page+" is "+want, func() bool { return paymentOf(s.staff.Get(page)) == want })
}

func (s *saleShop) awaitText(page, text string) *rig.Page {
	s.t.Helper()
	s.until(page+" shows "+text, func() bool { return strings.Contains(s.staff.Get(page).Body, text) })
	return s.staff.Get(page)
}

// keptBy returns what the shop's record says that the provider has, by the references of the orders.
func keptBy(t testing.TB, s *shop) map[string]int64 {
	entries, err := payments.Entries(t.Context(), s.app.Store.DB(), time.Unix(0, 0), s.clock.Now().AddDate(1, 0, 0), true)
	rig.Check(t, err)
	kept := map[string]int64{}
	for _, entry := range entries {
		if entry.Method == payments.Online || entry.Method == payments.Chargeback {
			kept[fmt.Sprint("R-", entry.OrderID)] += entry.Total().Minor
		}
	}
	return kept
}

// awaitKept waits until the provider and the shop's record both say that the shop keeps want, such as "map[R-1:500]".
func (s *saleShop) awaitKept(want string) {
	s.t.Helper()
	defer func() {
		if s.t.Failed() {
			s.t.Log("the provider has", s.stripe.Kept(), "and the record", keptBy(s.t, s.shop))
		}
	}()
	s.until("the shop keeps "+want, func() bool { return fmt.Sprint(s.stripe.Kept()) == want && fmt.Sprint(keptBy(s.t, s.shop)) == want })
}

// press uses the button with a value on the desk's page for the first order.
func (s *saleShop) press(value string) *rig.Page {
	s.t.Helper()
	return s.staff.Get("/admin/reservations/1").Form("form:has(button[value='" + value + "'])").Press(value)
}
