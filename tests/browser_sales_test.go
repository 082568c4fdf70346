package tests

import (
	"fmt"
	"log/slog"
	"net/url"
	"slices"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"shelftalker/internal/demo"
	"shelftalker/internal/orders"
	"shelftalker/internal/payments/pretend"
	"shelftalker/internal/payments/stripe"
	"shelftalker/tests/rig"
	"shelftalker/views"
)

// startSelling gives a running shop a provider, postage and terms.
func (s *shop) startSelling() *standIn {
	account := newStandIn(s.t, s.clock.Now)
	s.write("checkout.yaml", account.settings()+irishPostage+"instructions: Zz IE00 1234\nterms: Zz 1\n")
	s.clock.Eventually(s.t, "the settings are in force", func() bool { return s.app.Settings.InForce().Checkout.Terms != "" })
	s.shows("/terms", "Zz 1")
	return account
}

// salePages adds the demo's orders and some trouble with their money, and returns the pages that show them.
func salePages(s *shop) [][2]string {
	account := s.startSelling()
	in := s.app.Settings.InForce()
	words, err := views.NewShop(in.Site, s.Base)
	rig.Check(s.t, err)
	desk := orders.Desk{
		Store: s.app.Store.OrderStore(), Site: in.Site, Rules: in.Checkout.Rules(in.Site.Currency, in.Site.Country),
		Provider: stripe.New(in.Checkout.Stripe), Locale: words.Locale, Log: slog.New(slog.DiscardHandler),
	}
	rig.Check(s.t, demo.Seeder{Store: s.app.Store, Desk: desk, Account: account.Account, Describe: words.Internal().PaymentRequest}.Seed(s.t.Context()))
	account.Dispute(account.Sessions()[0].ID, "needs_response")
	account.SetRefundStatus("", "failed")
	s.clock.Advance(time.Minute)
	_, err = desk.Payments().Work(s.t.Context())
	rig.Check(s.t, err)
	_, err = desk.Payments().Sweep(s.t.Context(), true)
	rig.Check(s.t, err)

	rig.Equal(s.t, "the demo's history passes for a jump of the clock", s.app.Store.DB().ClockJumpedFrom().IsZero(), true)

	order := func(name string) (found orders.Order) {
		rig.Check(s.t, s.app.DB.Take(&found, "name = ?", name+" (demo)").Error)
		return found
	}
	gift, half, transfer := order("Gift Giver"), order("Half and Half"), order("Bank Transfer")
	const staff = "/admin/reservations"
	return [][2]string{
		{"checkout", "/basket"}, {"terms", "/terms"}, {"paid", views.ReservationPath(half.Token)}, {"due", views.ReservationPath(transfer.Token)},
		{"posted", views.ReservationPath(order("Parcel Gone").Token)}, {"withdraw", views.ReservationPath(gift.Token) + "?withdraw=0"},
		{"seats", "/events/ghost-stories-by-candlelight-demo"}, {"booking", views.ReservationPath(order("Front Row").Token)},
		{"sale-today", "/admin"}, {"sale-desk", fmt.Sprint(staff, "?q=demo")}, {"sale-ready", staff + "?status=ready"}, {"sale-follow-up", staff + "?status=follow_up"},
		{"paid-order", fmt.Sprint(staff, "/", gift.ID)}, {"unpaid-order", fmt.Sprint(staff, "/", transfer.ID)},
		{"packing-slips", fmt.Sprint(staff, "/slips?id=", gift.ID, "&id=", half.ID)}, {"payments", paymentsPage}, {"guests", staff + "/guests/12"},
		{"checkout-settings", "/admin/settings/checkout"},
	}
}

// salePagesIn is the part of pagesIn that has payments, postage and seats.
func salePagesIn(s *shop, staff *rig.Client) []*rig.Page {
	account := s.startSelling()
	s.supplier.Fail(nil)
	visitor := s.visitor()
	form := fillBasket(visitor, 7, 2).Form("main form").Fill("name", "Zz", "contact", "xx@zz.example", "delivery", "post", "message", "Zz", "gift", "1")
	refused := form.Press("")
	form.Fill("address", "Zz", "city", "Zz", "country", "IE").Press("")
	session := account.lastSession()
	status, err := url.Parse(session.ReturnURL)
	rig.Check(s.t, err)
	order := "/admin/reservations/" + session.Reference[len("R-"):]
	pages := []*rig.Page{refused, visitor.Get(status.Path), visitor.Get("/basket"), staff.Get(order)}
	account.Pay(session.ID, pretend.Succeeded)
	pages = append(pages,
		visitor.Get(status.RequestURI()), visitor.Get(status.Path+"?withdraw=0"), visitor.Post(status.Path+"/withdraw", nil), staff.Get(order),
		staff.Get("/admin/reservations/slips?id="+session.Reference[len("R-"):]), staff.Get("/admin/reservations"),
		staff.Get(order).Form("aside form:has([value=refund])").Press("refund"), staff.Get(paymentsPage), staff.Get(paymentsPage+"?from=Zz"),
		settingsForm(staff, "/checkout", "tax_rate", "Zz", "zone_0_first", "Zz").Press("save"), settingsForm(staff, "/checkout").Press("test"),
	)
	guests := staff.Get("/admin/posts/"+fmt.Sprint(s.postID("zz-1"))).Find("a[href*='/guests/']").AttrOr("href", "")
	seats := staff.Get(guests).Form("form:has([name=seats])")
	pages = append(pages, seats.Fill("seats", "Zz", "price", "Zz").Press(""), seats.Fill("seats", "9", "price", "").Press(""))
	basket := visitor.Get("/events/zz-1").Form("form.seats").Press("")
	booking := basket.Form("main form").Fill("name", "Zz", "contact", "xx@zz.example").Press("")
	return slices.Concat(pages, []*rig.Page{visitor.Get("/events/zz-1"), basket, booking, staff.Get(guests), staff.Get("/admin")})
}

func (s *shop) postID(slug string) (id int64) {
	rig.Check(s.t, s.app.DB.Table("posts").Select("id").Where("slug = ?", slug).Scan(&id).Error)
	return id
}

func TestACustomerBuysOnAPhoneAndStaffPostIt(t *testing.T) {
	t.Parallel()
	needChromium(t)
	s := openSaleShop(t, rig.SQLite(t), selling)
	s.publish("List", rig.ISBNs(2)...)
	b := openBrowser(t, s.Base).sized(390, 800)
	total := `[...document.querySelectorAll(".totals .grand dd")].filter((dd) => dd.checkVisibility()).map((dd) => dd.textContent).join()`

	b.visit("/posts/list").click(".add-all button").sees(".added.shown", "basket")
	rig.Equal(t, "where she is", b.eval("location.pathname"), "/posts/list")
	b.visit("/").sees("[data-basket]", "(2)")
	b.visit("/basket").typeIn("#name", "Ann Reader").typeIn("#contact", annAddress)
	rig.Equal(t, "the total to collect", b.eval(total), "€10.00")
	b.click("[name=delivery][value=post]").typeIn("#address", "9 Secret Street").typeIn("#city", "Dublin")
	rig.Equal(t, "the total by post", b.eval(total), "€14.50")
	checkFit(b, "journey-checkout")

	b.click(".order-button").sees("h1", "Pretend")
	b.do(chromedp.Evaluate[chromedp.Void]("history.back()")).sees("main", "waiting to be paid for")
	b.click("main a[href^='/reservations/']").sees("main", "Pay €14.50").click("form[action$='/pay'] button").sees("h1", "Pretend")
	b.click("[value=card]").sees("main", "we will post your order")
	rig.Equal(t, "pages at the provider", len(s.stripe.Sessions()), 1)
	status := b.eval("location.pathname")

	b.visit("/admin/login").signIn("editor@shop.example").sees("h1", "Today")
	b.visit("/admin/reservations").click(".whole-order [value=ready]").sees(".moved", "Marked as ready")
	b.visit("/admin/reservations?status=ready").typeIn("form.whole-order [name=tracking]", "https://carrier.example/1\r").sees(".moved", "Done: Posted")
	b.visit(status).sees("main", "We have posted")
	s.awaitKept("map[R-1:1450]")
	rig.Equal(t, "console errors", b.console.String(), "")
}

func TestTheCheckoutWorksWithoutJavaScript(t *testing.T) {
	t.Parallel()
	needChromium(t)
	s := openSaleShop(t, rig.SQLite(t), selling)
	b := openBrowser(t, s.Base).sized(390, 800)
	_, err := chromedp.Call(b.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true})
	rig.Check(t, err)
	b.visit(bookPath(1)).click(".offer form button").sees("body:has(:target) .added", "Added")
	rig.Equal(t, "where she is", b.eval("location.pathname"), bookPath(1))
	b.visit("/basket").typeIn("#name", "Ann Reader").typeIn("#contact", annAddress)
	b.click("[name=delivery][value=post]").typeIn("#address", "9 Secret Street").typeIn("#city", "Leeds").typeIn("#postcode", "LS1")
	b.typeIn("#country", "United K")
	rig.Equal(t, "the totals that show", b.eval(`document.querySelector(".totals").innerText.match(/Total\s+\S+/g).join().replace(/\s+/g, " ")`), "Total €13.00")
	b.click(".order-button").sees("h1", "Pretend")
	b.click("[value=card]").sees("main", "we will post your order")
	s.awaitKept("map[R-1:1300]")
}
