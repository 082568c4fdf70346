package tests

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"shelftalker/config"
	"shelftalker/internal/payments/pretend"
	"shelftalker/tests/rig"
)

func TestARefundInFullAtTheProviderClosesItsLines(t *testing.T) {
	eachSaleShop(t, selling, func(t *testing.T, s *saleShop) {
		status := s.buy([]int{1, 2}, toDublin...)
		move(s.staff, "collected", 1)
		s.stripe.Refund(s.stripe.lastSession().ID, 1450)
		s.clock.Advance(time.Hour)
		s.awaitPayment(status.Path, "refunded")
		s.settle()
		s.Get(status.Path).Is(http.StatusOK, "!To pay", "!/pay")
		rig.Equal(t, "a mail asks for money", s.mail.Has("To pay"), false)
		s.stockIs(2, "1 in stock")
		s.awaitKept("map[R-1:0]")
	})
}

func TestASecondClickOnMarkAsPaidDoesNotPayTheNextBill(t *testing.T) {
	eachSaleShop(t, selling, func(_ *testing.T, s *saleShop) {
		checkoutForm(s.Client, 1, 3).Fill("payment", "later").Press("")
		form := s.staff.Get("/admin/reservations/1").Form("form:has([name=total])")
		form.Press("counter")
		form.Press("counter").Is(http.StatusOK, "Nothing was done", "Partly paid: €5.00")
	})
}

func TestUndoKeepsASlowPaymentAndThePostage(t *testing.T) {
	eachSaleShop(t, selling, func(_ *testing.T, s *saleShop) {
		status := s.pay(checkoutForm(s.Client, 1, 3).Fill(toDublin...).Press(""), pretend.Processing)
		undo(move(s.staff, "cancelled", 1))
		s.Get(status.Path).Is(http.StatusOK, "€14.50", "!To pay now")
		s.stripe.Pay(s.stripe.lastSession().ID, pretend.Succeeded)
		s.awaitPayment(status.Path, "paid")

		undo(s.staff.Get("/admin/reservations/1").Is(http.StatusOK, "Refund everything: €9.50").Form("aside form:has([value=refund])").Press("refund"))
		undo(move(s.staff, "cancelled", 2).Is(http.StatusOK, "R-1: €1.00")) // the postage for a book that cannot be had
		s.clock.Advance(time.Minute)
		s.settle()
		s.Get(status.Path).Is(http.StatusOK, "!efunded")
		s.awaitKept("map[R-1:950]")
		move(s.staff, "cancelled", 2)
		s.awaitKept("map[R-1:850]")
	})
}

func TestTheBookkeepersDaysNeverChange(t *testing.T) {
	eachSaleShop(t, selling, func(t *testing.T, s *saleShop) {
		s.buy([]int{1})
		move(s.staff, "cancelled", 1)
		s.buy([]int{4, 4})
		s.stripe.Dispute(s.stripe.lastSession().ID, "needs_response")
		s.awaitKept("map[R-1:0 R-2:1000]")

		s.passTime(3 * config.Day)
		s.stripe.SetRefundStatus(s.stripe.Refunds()[0].ID, "failed")
		s.stripe.Dispute(s.stripe.lastSession().ID, "lost")
		s.clock.Advance(time.Hour)
		s.awaitKept("map[R-1:500 R-2:0]")
		rig.Equal(t, "the days", strings.Join(strings.Fields(s.staff.Get(paymentsPage + ".csv").Body)[1:], " "),
			"2026-03-02,online,EUR,15.00,5.00,10.00,10.00,0.00,0.00 2026-03-05,online,EUR,0.00,5.00,-5.00,-5.00,0.00,0.00")
		s.staff.Get(paymentsPage+".csv?each=1").Is(http.StatusOK, ",refund reversed,online,R-1,", ",refund,chargeback,R-2,")
	})
}

func TestAnAddressThatTheProviderRefusesIsLeftOut(t *testing.T) {
	eachSaleShop(t, selling, func(t *testing.T, s *saleShop) {
		s.stripe.fault.Store(new(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
			if r.Method != http.MethodPost || strings.Contains(r.Header.Get("Idempotency-Key"), "without-email") {
				next.ServeHTTP(w, r)
				return
			}
			w.WriteHeader(http.StatusBadRequest)
			fmt.Fprintf(w, `{"error": {"type": "invalid_request_error", "code": "email_invalid", "message": "Invalid: %s"}}`, r.FormValue("customer_email"))
		}))
		rig.Equal(t, "its payment", paymentOf(s.buy([]int{1})), "paid")
	})
}

func TestASumThatIsTooSmallSaysSo(t *testing.T) {
	eachSaleShop(t, selling, func(_ *testing.T, s *saleShop) {
		s.stock(strings.Replace(till(3, 1, 0, 200), "5.00", "0.30", 1))
		checkoutForm(s.Client, 1).Press("").Is(http.StatusOK, "too small to be paid online")
		s.staff.Get("/admin").Is(http.StatusOK, "!may not be working")
	})
}

func TestASlowPaymentThatCannotBeReadIsGivenUpInTheEnd(t *testing.T) {
	eachSaleShop(t, selling, func(_ *testing.T, s *saleShop) {
		s.pay(checkoutForm(s.Client, 2).Press(""), pretend.Processing)
		s.stripe.fail("GET /v1/payment_intents", false)
		s.passTime(65 * config.Day)
		s.staff = s.signIn("editor@shop.example")
		s.awaitText(paymentsPage, "never said how this payment ended")
	})
}

func TestPageAfterPageHoldsCopiesForAnHourAtMost(t *testing.T) {
	eachSaleShop(t, selling, func(t *testing.T, s *saleShop) {
		back, err := url.Parse(checkoutForm(s.Client, 1, 2, 4).Press("").Find("a").AttrOr("href", ""))
		rig.Check(t, err)
		s.clock.Advance(34 * time.Minute)
		s.Post(back.Path+"/cancel", url.Values{"line": {"1"}})
		s.Post(back.Path+"/pay", nil).Is(http.StatusOK, "Pretend to pay")
		s.Get(back.Path).Is(http.StatusOK, "until 10:00")
		s.clock.Advance(26 * time.Minute)
		s.awaitText(back.Path, "was not paid for")
		s.stockIs(2, "1 in stock")
	})
}

func TestWhatWasTypedComesBackAfterLeavingTheProvidersPage(t *testing.T) {
	eachSaleShop(t, selling, func(_ *testing.T, s *saleShop) {
		checkoutForm(s.Client, 1).Fill(toDublin...).Fill("message", "Happy day").Press("")
		status, _, _ := strings.Cut(s.Get("/basket").Find("main a[href^='/reservations/']").AttrOr("href", ""), "?")
		s.Post(status+"/cancel", nil).Form("main form").Press("").Is(http.StatusOK, "Your basket", "Ann Reader", "9 Secret Street", "Happy day")
	})
}

func TestAnAddressAbroadAddsNoTax(t *testing.T) {
	eachSaleShop(t, selling+"tax_rate: 10%\n", func(_ *testing.T, s *saleShop) {
		status := s.buy([]int{1})
		s.staff.Get("/admin/reservations/1").Form("form[action$=delivery]").Fill(toDublin[2:]...).Fill("country", "FR").Press("post")
		s.Get(status.Path).Is(http.StatusOK, "Pay €8.00")
	})
}
