package tests

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"testing"
	"time"

	"shelftalker/config"
	"shelftalker/internal/payments"
	"shelftalker/internal/payments/pretend"
	"shelftalker/tests/rig"
)

func TestAnOrderIsPaidForAndPosted(t *testing.T) {
	eachSaleShop(t, selling+"terms: Be nice.\n", func(t *testing.T, s *saleShop) {
		ann := s.visitor()
		basket := fillBasket(ann, 1, 2).Is(http.StatusOK, `href="/terms"`, `autocomplete="shipping street-address"`, "Order and pay")
		rig.Equal(t, "the totals", basket.Words(".totals .grand dd"), "€10.00|€20.00|€14.50")
		rig.Equal(t, "the policy lets the form lead to the provider", strings.Contains(basket.Header.Get("Content-Security-Policy"), s.stripe.URL), true)
		s.Get("/terms").Is(http.StatusOK, "Be nice.")

		page := basket.Form("main form").Fill("name", "Ann Reader", "contact", annAddress, "gift", "1", "message", "Happy <b>day").Fill(toDublin...).Press("")
		rig.Equal(t, "the provider's page", page.Words("li"), "1 × Title 1 €5.00|1 × Title 2 €5.00|1 × Postage €4.50")
		s.stockIs(2, "Sold out")
		ann.Get("/basket").Is(http.StatusOK, "waiting to be paid for")
		s.staff.Get("/admin/reservations").Is(http.StatusOK, "Being paid for (2)", "!Ann")
		s.staff.Get("/admin/reservations/pick-list").Is(http.StatusOK, "!Title 1")
		s.settle()
		rig.Equal(t, "mails before it is paid", s.mail.String(), "")

		status := s.pay(page, pretend.Succeeded).Is(http.StatusOK, "Your order", "9 Secret Street", "Ireland", "Happy &lt;b&gt;day", "we will post your order", "!collect")
		rig.Equal(t, "its payment", paymentOf(status), "paid")
		s.settle()
		ann.Get("/basket").Is(http.StatusOK, "Your basket is empty")
		s.staff.Get("/admin/reservations").Is(http.StatusOK, "Paid: €14.50", "By post")
		s.staff.Get("/admin/reservations/slips?id=1").Is(http.StatusOK, "9 Secret Street", "Dublin D02", "Happy", "!€", "!"+annAddress)

		move(s.staff, "ready", 1, 2).Is(http.StatusOK, "!ring or write")
		post := s.staff.Get("/admin/reservations?status=ready").Form("form.whole-order").Fill("tracking", "https://carrier.example/1")
		post.Press("").Is(http.StatusOK, "Done: Posted")
		post.Press("")
		s.settle()
		move(s.staff, "new", 1)
		move(s.staff, "collected", 1)
		s.settle()
		rig.Equal(t, "her mails", s.subjects(annAddress), "Receipt for your payment: R-1|Your order R-1 from Our Bookshop is on its way")
		rig.Equal(t, "the shop's", s.subjects(deskAddress), "New order R-1")
		rig.Equal(t, "mails have the link, and nothing that she typed", s.mail.Has("https://carrier.example/1") && !s.mail.Has("Secret") && !s.mail.Has("Happy"), true)
		s.Get(status.Path).Is(http.StatusOK, "We have posted", `href="https://carrier.example/1"`)
		s.stockIs(1, "2 in stock")
		s.awaitKept("map[R-1:1450]")
		rig.Equal(t, "the bookkeeper's file", s.staff.Get(paymentsPage+".csv").Body,
			"day,method,currency,payments,refunds,net,goods,postage,tax\n2026-03-02,online,EUR,14.50,0.00,14.50,10.00,4.50,0.00\n")
	})
}

func TestAShopThatSetsUpNothingOnlyReserves(t *testing.T) {
	eachSaleShop(t, "", func(t *testing.T, s *saleShop) {
		form := checkoutForm(s.Client, 1)
		s.Get("/basket").Is(http.StatusOK, "Reserve this book", "!delivery", "!payment", "!checkout.css")
		form.Fields.Set("delivery", "post")
		form.Press("").Is(http.StatusUnprocessableEntity, "We cannot post this")
		form.Fields.Del("delivery")
		status := form.Press("").Is(http.StatusOK, "Your reservation", "!Total")
		rig.Equal(t, "its payment", paymentOf(status), "none")
		rig.Equal(t, "paying leads to", s.Post(status.Path+"/pay", nil).Path, status.Path)
		s.staff.Get("/admin/reservations").Is(http.StatusOK, "!Payments", "!posted")
		s.staff.Get("/admin/reservations/1").Is(http.StatusOK, "!Mark as paid", "!Delivery")
		s.Get("/terms").Is(http.StatusNotFound)
		s.Post("/webhooks/stripe", nil).Is(http.StatusNotFound)
	})
}

func TestTheCheckoutKeepsWhatWasTypedAndSaysWhatIsWrong(t *testing.T) {
	eachSaleShop(t, selling, func(t *testing.T, s *saleShop) {
		form := checkoutForm(s.Client, 1).Fill("delivery", "post", "country", "US", "recipient", "Bea", "message", strings.Repeat("x", 501))
		form.Press("").Is(http.StatusUnprocessableEntity, "Give the street", "Give the town", "countries that we post to", "up to 500", `value="Bea"`)
		form.Fill(toDublin...).Fill("message", "Hello", "country", "de", "postcode", "").Press("").Is(http.StatusUnprocessableEntity, "Give the postcode")
		updated := form.Fill(toDublin...).Fill(quantityOf(1), "2", "payment", "later").Press("true").Is(http.StatusOK, "9 Secret Street", "Hello", "€14.50")
		rig.Equal(t, "the choices", updated.Find("[type=radio][checked]").Length(), 2)
		rig.Equal(t, "the order", paymentOf(updated.Form("main form").Press("").Is(http.StatusOK, "€14.50 to pay now")), "due")

		collected := checkoutForm(s.visitor(), 4).Fill(toDublin...).Fill("delivery", "collect", "payment", "later").Press("")
		rig.Equal(t, "an order to pay for in the shop", paymentOf(collected.Is(http.StatusOK, "Your reservation", "!Secret", "Pay €5.00 online instead")), "none")
		rig.Equal(t, "once it is paid online after all", paymentOf(s.pay(s.Post(collected.Path+"/pay", nil), pretend.Succeeded)), "paid")

		free := checkoutForm(s.visitor(), 4).Fill(toDublin...).Fill(quantityOf(4), "30").Press("")
		rig.Equal(t, "a school's thirty copies, with free postage", free.Words("li"), "30 × Title 4 €150.00")
	})
}

func TestNobodyPaysAPriceThatTheyHaveNotSeen(t *testing.T) {
	eachSaleShop(t, selling, func(_ *testing.T, s *saleShop) {
		form := checkoutForm(s.Client, 1).Fill(toDublin...)
		s.stock(strings.Replace(till(3, 1, 0, 200), "5.00", "6.00", 1))
		form = form.Press("").Is(http.StatusOK, "A price has changed", "€9.50", "9 Secret Street").Form("main form")
		s.write("checkout.yaml", s.stripe.settings()+strings.Replace(irishPostage, "3.50", "4.00", 1))
		s.shows("/basket", "€10.00")
		page := form.Press("").Is(http.StatusOK, "A price has changed").Form("main form").Press("")
		s.stock(till(3, 1, 0, 200))
		s.pay(page, pretend.Succeeded)
		s.awaitKept("map[R-1:1000]")
	})
}

func TestWhatMustBeOrderedIsPaidForLaterAndPostageOnce(t *testing.T) {
	eachSaleShop(t, selling+"tax_rate: 8.875%\n", func(t *testing.T, s *saleShop) {
		fillBasket(s.Client, 1, 3).Is(http.StatusOK, "€15.79", "You pay €10.34 now")
		status := s.buy([]int{1, 3}, toDublin...)
		rig.Equal(t, "the sums", status.Words(".sums dt, .sums dd"), "Postage|€4.50|Tax|€1.29|Total|€15.79|Paid|€10.34|To pay later|€5.45")
		rig.Equal(t, "paying with nothing due leads to", s.Post(status.Path+"/pay", nil).Path, status.Path)
		move(s.staff, "ordered", 2)
		move(s.staff, "ready", 2)
		s.settle()
		rig.Equal(t, "the ready mail has the link", s.mail.Has("To pay now: €5.45") && s.mail.Has("To pay, and to see your order"), true)
		rig.Equal(t, "its payment", paymentOf(s.Get(status.Path)), "due")

		warned := move(s.staff, "collected", 1, 2).Is(http.StatusOK, "Look again", "Not paid yet", "Mark as posted all the same")
		rig.Equal(t, "the lines", s.Get(status.Path).Words(".state"), "Posted|Ready to post")
		rig.Equal(t, "the second page", s.Post(status.Path+"/pay", nil).Words("li"), "1 × Title 3 €5.00|1 × Tax €0.45")
		warned.Form(".moved form:has([name=warned])").Press("")
		rig.Equal(t, "once it is posted all the same", paymentOf(s.Get(status.Path)), "due")
		s.pay(s.Post(status.Path+"/pay", nil), pretend.Succeeded)
		s.awaitKept("map[R-1:1579]")

		abroad := checkoutForm(s.visitor(), 4).Fill(toDublin...).Fill("country", "GB").Press("")
		rig.Equal(t, "a parcel that goes abroad has no tax", abroad.Words("li"), "1 × Title 4 €5.00|1 × Postage €8.00")
	})
}

func TestAShopMayAskForPaymentOnlyOnceItHasFoundTheBook(t *testing.T) {
	eachSaleShop(t, selling+"pay_when: found\n", func(t *testing.T, s *saleShop) {
		status := checkoutForm(s.Client, 1, 3).Press("").Is(http.StatusOK, "To pay when it is ready")
		rig.Equal(t, "its payment", paymentOf(status), "none")
		move(s.staff, "ready", 1)
		s.pay(s.Post(status.Path+"/pay", nil), pretend.Succeeded)
		s.press("ask").Is(http.StatusOK, "It is due now")
		s.settle()
		rig.Equal(t, "she is asked", s.mail.Has("Please pay for your order R-1"), true)
		s.pay(s.Post(status.Path+"/pay", nil), pretend.Succeeded)
		s.awaitKept("map[R-1:1000]")
		move(s.staff, "collected", 1).Is(http.StatusOK, "take no money")
		s.staff.Get("/admin/reservations/slips?id=1").Is(http.StatusOK, "Paid: take no money")
	})
}

func TestCopiesAreFreedIfNobodyPays(t *testing.T) {
	eachSaleShop(t, selling, func(t *testing.T, s *saleShop) {
		ann := s.visitor()
		page := checkoutForm(ann, 2, 3).Press("")
		back, err := url.Parse(page.Find("a").AttrOr("href", ""))
		rig.Check(t, err)
		rig.Equal(t, "after going back", paymentOf(ann.Get(back.RequestURI()).Is(http.StatusOK, "until 09:35", "Pay €5.00")), "due")
		s.clock.Advance(payments.TimeToPay)
		s.awaitText(back.Path, "was not paid for")
		s.stockIs(2, "1 in stock")
		s.settle()
		rig.Equal(t, "mails", s.mail.String(), "")
		s.staff.Get("/admin").Is(http.StatusOK, "Nothing at all")
		again := ann.Get(back.Path).Form("main form").Press("").Is(http.StatusOK, "Your basket", "Title 2", "Title 3")

		// The provider is paid at the last second, and cannot be asked until long after the hold has ended.
		again.Form("main form").Fill("name", "Ann", "contact", annAddress).Press("")
		s.stripe.fail("GET", false)
		s.clock.Advance(payments.TimeToPay - time.Second)
		s.stripe.Pay(s.stripe.lastSession().ID, pretend.Succeeded)
		s.clock.Advance(time.Hour)
		s.work()
		s.stockIs(2, "Sold out")
		s.stripe.mend()
		s.awaitPayment("/admin/reservations/3", "paid")
		rig.Equal(t, "the lines", s.staff.Get("/admin/reservations/3").Words("[data-kind] .badge"), "Held on the shelf|To be ordered")

		s.passTime(20 * config.Day)
		s.staff = s.signIn("editor@shop.example")
		s.staff.Get("/admin").Is(http.StatusOK, "1 paid order has waited too long")
		s.staff.Get("/admin/reservations?status=follow_up").Is(http.StatusOK, "It will not lapse by itself")
		s.awaitKept("map[R-3:500]")
	})
}

func TestMoneyThatComesAfterTheShopGaveUpGoesBack(t *testing.T) {
	eachSaleShop(t, selling, func(_ *testing.T, s *saleShop) {
		checkoutForm(s.Client, 2).Press("")
		s.stripe.fail("", false)
		s.stripe.Pay(s.stripe.lastSession().ID, pretend.Succeeded)
		s.clock.Advance(25 * time.Hour)
		s.awaitText("/admin/reservations/1", "Not paid for")
		s.reserve("Bob", 2).Is(http.StatusOK, "Held on the shelf")
		s.staff.Get("/admin").Is(http.StatusOK, "1 payment needs a look")
		s.stripe.mend()
		s.awaitKept("map[R-1:0]")
		s.staff.Get("/admin").Is(http.StatusOK, "!payment needs")
	})
}

func TestADoubleClickOrASecondTabPaysOnce(t *testing.T) {
	eachSaleShop(t, selling, func(t *testing.T, s *saleShop) {
		form := checkoutForm(s.visitor(), 1, 2)
		var clicks sync.WaitGroup
		var pages [4]*rig.Page
		for i := range pages {
			clicks.Go(func() { pages[i] = form.Press("") })
		}
		clicks.Wait()
		for _, page := range pages {
			rig.Equal(t, "the page", page.Path, pages[0].Path)
		}
		rig.Equal(t, "pages at the provider", len(s.stripe.Sessions()), 1)
		form.Fill("message", "Another").Press("").Is(http.StatusConflict, "sent before")

		// Staff cancel a book, so the next click needs a new page. The first is closed before that.
		status := s.staff.Get("/admin/reservations/1").Find("aside a[href^='/reservations']").AttrOr("href", "")
		s.stripe.fail("POST /v1/checkout/sessions/", false)
		move(s.staff, "cancelled", 2)
		s.Post(status+"/pay", nil).Is(http.StatusOK, "cannot be opened just now")
		s.stripe.mend()
		second := s.Post(status+"/pay", nil)
		rig.Equal(t, "the first page", s.stripe.Sessions()[0].Status, "expired")
		s.stripe.Pay(s.stripe.lastSession().ID, pretend.Succeeded) // in one tab, which is then closed
		rig.Equal(t, "a click in the other", paymentOf(s.Post(status+"/pay", nil)), "paid")
		rig.Equal(t, "the second page", second.Words("li"), "1 × Title 1 €5.00")
		s.awaitKept("map[R-1:500]")
	})
}

func TestAnOrderOutlastsAProviderThatIsDown(t *testing.T) {
	eachSaleShop(t, selling, func(t *testing.T, s *saleShop) {
		s.stripe.fail("POST", true)
		status := checkoutForm(s.Client, 2).Press("").Is(http.StatusOK, "cannot be opened just now", "Pay €5.00")
		for range 8 {
			s.Post(status.Path+"/pay", nil).Is(http.StatusOK, "cannot be opened just now")
		}
		s.staff.Get("/admin").Is(http.StatusOK, "Paying online may not be working", "it is down")
		s.stripe.mend()
		rig.Equal(t, "its payment", paymentOf(s.pay(s.Post(status.Path+"/pay", nil), pretend.Succeeded)), "paid")
		s.staff.Get("/admin").Is(http.StatusOK, "!may not be working")
		s.awaitKept("map[R-1:500]")
	})
}

func TestASlowPaymentKeepsItsBooksAndMayFailDaysLater(t *testing.T) {
	eachSaleShop(t, selling, func(t *testing.T, s *saleShop) {
		status := s.pay(checkoutForm(s.Client, 2).Fill(toDublin...).Press(""), pretend.Processing).Is(http.StatusOK, "Your payment is on its way", "!/pay")
		rig.Equal(t, "its payment", paymentOf(status), "due")
		move(s.staff, "collected", 1).Is(http.StatusOK, "The payment has not arrived yet")
		s.passTime(15 * config.Day)
		s.stockIs(2, "Sold out")
		s.stripe.Pay(s.stripe.lastSession().ID, pretend.Failed)
		s.clock.Advance(time.Hour)
		s.awaitText(status.Path, "did not go through")
		s.settle()
		rig.Equal(t, "her mails", s.subjects(annAddress), "We have your order R-1|Your payment for R-1 did not go through")

		s.pay(s.Post(status.Path+"/pay", nil), pretend.Processing)
		s.Post(status.Path+"/cancel", nil).Is(http.StatusOK, "cancelled")
		s.stripe.Pay(s.stripe.lastSession().ID, pretend.Succeeded)
		s.awaitKept("map[R-1:0]")
		s.awaitPayment(status.Path, "refunded")
	})
}

func TestPayingCustomersPassTheLimitsThatStopSomebodyTryingCards(t *testing.T) {
	eachSaleShop(t, selling, func(t *testing.T, s *saleShop) {
		s.write("site.yaml", "name: Busy\ncountry: IE\nemail: "+deskAddress+"\nreservations: { requests_per_day: 1 }\n")
		s.shows("/", "Busy")
		s.reserve("Bob", 4).Is(http.StatusOK)
		s.reserve("Cy", 4).Is(http.StatusTooManyRequests)
		regular := s.visitor()
		for range 32 {
			s.pay(checkoutForm(regular, 4).Fill(quantityOf(4), "2").Press(""), pretend.Succeeded).Is(http.StatusOK, "!To be confirmed")
		}
		checkoutForm(regular, 3).Press("").Is(http.StatusTooManyRequests) // there is nothing to pay, so it is like any other request

		thief := s.visitor()
		for range 10 {
			checkoutForm(thief, 4).Press("").Is(http.StatusOK, "Pretend to pay")
		}
		checkoutForm(thief, 4).Press("").Is(http.StatusTooManyRequests)
		rig.Equal(t, "another customer", paymentOf(s.buy([]int{1})), "paid")

		later := fmt.Sprint(s.staff.Get("/admin/reservations/1").Find("aside a[href^='/reservations']").AttrOr("href", ""), "/pay")
		for range 6 {
			thief.Post(later, nil).Is(http.StatusOK, "Pretend to pay")
			s.clock.Advance(payments.TimeToPay)
		}
		thief.Post(later, nil).Is(http.StatusOK, "opened too often")
	})
}
