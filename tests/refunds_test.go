package tests

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stripe/stripe-go/v85"

	"shelftalker/config"
	"shelftalker/internal/payments/pretend"
	"shelftalker/tests/rig"
)

func TestStaffRefundALineThePostageOrEverything(t *testing.T) {
	eachSaleShop(t, selling+"tax_rate: 10\n", func(t *testing.T, s *saleShop) {
		status := s.buy([]int{1, 1, 2, 4}, toDublin...)
		s.awaitKept("map[R-1:2915]")
		cancelled := move(s.staff, "cancelled", 2).Is(http.StatusOK, "R-1: €6.60", "The refund is being sent") // with its share of the postage
		undo(cancelled).Is(http.StatusOK, "!had already gone")
		s.Get(status.Path).Is(http.StatusOK, "!refunded")

		cancelled = move(s.staff, "cancelled", 2)
		s.awaitKept("map[R-1:2255]")
		undo(cancelled)
		rig.Equal(t, "after an undo that came too late", paymentOf(s.Get(status.Path).Is(http.StatusOK, "Pay €5.50")), "due")
		move(s.staff, "cancelled", 2)

		s.press("waive")
		s.press("unwaive").Is(http.StatusOK, "Refund the postage")
		s.press("waive")
		s.awaitKept("map[R-1:1650]")
		move(s.staff, "collected", 1).Is(http.StatusOK, "Done: Posted")
		s.staff.Get("/admin/reservations/1").Form("form:has([name=split])").Press("")
		move(s.staff, "refund", 4) // one of the two copies has come back
		s.awaitKept("map[R-1:1100]")

		everything := s.staff.Get("/admin/reservations/1").Is(http.StatusOK, "Refund everything: €11.00").Form("aside form:has([value=refund])")
		everything.Press("refund").Is(http.StatusOK, "R-1: €11.00")
		everything.Press("refund").Is(http.StatusOK, "Nothing was done")
		s.awaitKept("map[R-1:0]")
		s.awaitPayment(status.Path, "refunded")
		s.settle()
		rig.Equal(t, "receipts for refunds", strings.Count(s.subjects(annAddress), "Your refund"), 4)
		rig.Equal(t, "the day", strings.Split(s.staff.Get(paymentsPage+".csv").Body, "\n")[1], "2026-03-02,online,EUR,29.15,29.15,0.00,0.00,0.00,0.00")
		rig.Equal(t, "every payment and refund", strings.Count(s.staff.Get(paymentsPage+".csv?each=1").Body, ",R-1,"), 5)
		s.staff.Get(paymentsPage+".csv?from=2026-03-02&to=2026-03-01").Is(http.StatusUnprocessableEntity, "Give a first and a last day")
	})
}

func TestAPaidCopyThatIsMissingIsOrderedOrRefunded(t *testing.T) {
	eachSaleShop(t, selling, func(t *testing.T, s *saleShop) {
		s.reserve("Bob", 1)
		status := s.buy([]int{1, 2})
		paying := checkoutForm(s.visitor(), 1).Press("")
		s.clock.Advance(time.Hour / 2)
		s.stock(till(1, 0, 0, 200))
		missing := s.staff.Get("/admin/reservations?status=missing")
		rig.Equal(t, "the copy that is left is the one that is paid for", missing.Words("[data-kind] .name"), "Title 1|Title 2|Title 1")
		rig.Equal(t, "the buttons", missing.Words("[data-payment=paid] [data-kind] button:nth-of-type(-n+2)"), "Order it : R-2, Title 2|Refund it : R-2, Title 2")
		s.staff.Get("/admin").Is(http.StatusOK, "1 paid order lacks a copy")
		s.until("the page for a missing copy is closed", func() bool { return s.stripe.lastSession().Status == "expired" })
		paying.Is(http.StatusOK, "Pretend")
		s.awaitText("/admin/reservations", "R-4")

		move(s.staff, "to_order", 3)
		rig.Equal(t, "while it is ordered", paymentOf(s.Get(status.Path)), "paid")
		move(s.staff, "cancelled", 3)
		s.awaitKept("map[R-2:500]")
	})
}

func TestACustomerWithdraws(t *testing.T) {
	eachSaleShop(t, selling, func(t *testing.T, s *saleShop) {
		status := s.buy([]int{1, 2, 4}, toDublin...).Is(http.StatusOK, "Withdraw from this order", "!/cancel")
		s.settle()
		move(s.staff, "collected", 1)
		move(s.staff, "ready", 2)
		s.settle()
		form := s.Post(status.Path+"/cancel", nil).Is(http.StatusOK, "Confirm withdrawal", "I, Ann Reader").Form("main form")
		s.Post(status.Path+"/withdraw", nil).Is(http.StatusUnprocessableEntity, "Tick what")
		form.Press("").Is(http.StatusOK, "We have received your withdrawal", "A bookseller will get in touch")
		form.Press("")
		s.awaitKept("map[R-1:1450]") // only the book that nobody had begun to pack
		s.settle()
		rig.Equal(t, "acknowledgements", strings.Count(s.subjects(annAddress), "We have your withdrawal"), 1)
		rig.Equal(t, "it has the time", s.mail.Has("On 2 Mar 2026, 09:00 we received your withdrawal"), true)
		rig.Equal(t, "the shop's mails", s.subjects(deskAddress), "New order R-1|A customer withdraws: R-1")

		s.staff.Get("/admin").Is(http.StatusOK, "1 customer asks to withdraw")
		move(s.staff, "collected", 2).Is(http.StatusOK, "Look again", "asked to withdraw")
		followUp := s.staff.Get("/admin/reservations?status=follow_up")
		followUp.Form("[data-status=ready] form").Press("cancelled")
		followUp.Form("[data-status=collected] form").Press("refund")
		s.awaitKept("map[R-1:0]")
		s.staff.Get("/admin").Is(http.StatusOK, "!withdraw")
	})
}

func TestABookCannotBeOrderedOnlyToMakeThePostageFree(t *testing.T) {
	eachSaleShop(t, selling, func(t *testing.T, s *saleShop) {
		order := func() *rig.Page {
			return s.pay(checkoutForm(s.visitor(), 1, 4).Fill(toDublin...).Fill(quantityOf(4), "11").Press(""), pretend.Succeeded)
		}
		status := order()
		s.Post(status.Path+"/withdraw", url.Values{"line": {"2"}}).Is(http.StatusOK, "Pay €3.50")
		move(s.staff, "collected", 1).Is(http.StatusOK, "The postage is not paid")

		status = order()
		move(s.staff, "cancelled", 4)
		rig.Equal(t, "if it is the shop that cancels", paymentOf(s.Get(status.Path)), "paid")
	})
}

func TestARefundIsSentOnceWhateverTheProviderDoes(t *testing.T) {
	eachSaleShop(t, selling, func(_ *testing.T, s *saleShop) {
		s.buy([]int{1, 2, 4})
		s.stripe.fail("POST /v1/refunds", true)
		move(s.staff, "cancelled", 1)
		s.until("the answer is lost", func() bool { return len(s.stripe.Refunds()) == 1 })
		s.stripe.ForgetKeys()
		s.awaitKept("map[R-1:1000]")

		s.stripe.fail("POST /v1/refunds", false)
		move(s.staff, "cancelled", 2)
		s.clock.Advance(10 * time.Minute)
		s.awaitText("/admin", "1 refund has not gone yet")
		s.stripe.SetRefundStatus("", "pending")
		s.stripe.mend()
		s.awaitKept("map[R-1:500]")
		s.stripe.SetRefundStatus(s.stripe.Refunds()[1].ID, "failed")
		s.awaitText("/admin", "1 refund has failed")
		s.stripe.SetRefundStatus("", "")
		failed := s.staff.Get(paymentsPage).Is(http.StatusOK, "expired or canceled card").Form("form:has([value=retry])")
		failed.Press("retry")
		failed.Press("paid-back").Is(http.StatusOK, "Nothing was done")
		s.awaitKept("map[R-1:500]")

		// One that had gone through fails days later, and is then paid back by hand.
		s.stripe.SetRefundStatus(s.stripe.Refunds()[0].ID, "failed")
		s.clock.Advance(3 * config.Day)
		s.awaitText(paymentsPage, "has not had this money").Form("form:has([value=retry])").Press("paid-back")
		s.awaitKept("map[R-1:1000]")
		s.staff.Get("/admin/reservations/1").Is(http.StatusOK, "Refund everything: €5.00", "!To be refunded")
	})
}

func TestAFailureThatTheProviderRepeatsIsTriedUnderANewKey(t *testing.T) {
	eachSaleShop(t, selling, func(_ *testing.T, s *saleShop) {
		s.buy([]int{1})
		var spent atomic.Pointer[string]
		s.stripe.fault.Store(new(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
			key := r.Header.Get("Idempotency-Key")
			repeated := r.Method == http.MethodPost && !spent.CompareAndSwap(nil, &key)
			if r.Method != http.MethodPost || *spent.Load() != key {
				next.ServeHTTP(w, r)
				return
			}
			w.Header().Set("Stripe-Should-Retry", "false")
			w.Header().Set("Idempotent-Replayed", fmt.Sprint(repeated))
			w.WriteHeader(http.StatusInternalServerError)
			fmt.Fprint(w, `{"error": {"type": "api_error"}}`)
		}))
		move(s.staff, "cancelled", 1)
		s.awaitKept("map[R-1:0]")
	})
}

func TestWhatHappensInTheProvidersDashboardIsFound(t *testing.T) {
	eachSaleShop(t, selling, func(_ *testing.T, s *saleShop) {
		s.buy([]int{1, 2})
		s.stripe.Refund(s.stripe.lastSession().ID, 500)
		s.buy([]int{4}, toDublin...)
		disputed := s.stripe.lastSession().ID
		s.stripe.Dispute(disputed, "needs_response")
		s.clock.Advance(time.Hour)
		s.awaitText("/admin", "1 payment is disputed").Is(http.StatusOK, "1 payment needs a look")
		move(s.staff, "collected", 3).Is(http.StatusOK, "disputes this payment")
		move(s.staff, "cancelled", 1).Is(http.StatusOK, "!The refund is being sent")
		s.awaitKept("map[R-1:500 R-3:850]")
		s.press("dismiss")

		move(s.staff, "cancelled", 3)
		s.awaitText("/admin", "1 refund has failed")
		s.stripe.Dispute(disputed, "lost")
		s.clock.Advance(time.Hour)
		s.awaitKept("map[R-1:500 R-3:0]")
		s.staff.Get(paymentsPage).Is(http.StatusOK, "The dispute is lost", "!has not had this money")

		// Staff refund a book at the provider, and cancel it here before the shop has heard of that.
		s.buy([]int{1, 4})
		s.stripe.Refund(s.stripe.lastSession().ID, 500)
		move(s.staff, "cancelled", 4)
		s.awaitKept("map[R-1:500 R-3:0 R-4:500]")
		s.staff.Get("/admin/reservations/4").Is(http.StatusOK, "!To be refunded")
	})
}

func (s *saleShop) webhook(secret string, at time.Time, id string) *rig.Page {
	body := fmt.Appendf(nil, `{"object": "event", "api_version": "2020-08-27", "type": "checkout.session.completed", "data": {"object": {"id": %q, "payment_status": "paid"}}}`, id)
	signed := stripe.GenerateTestSignedPayload(&stripe.UnsignedPayload{Payload: body, Secret: secret, Timestamp: at})
	return s.Send(http.MethodPost, "/webhooks/stripe", http.Header{"Stripe-Signature": {signed.Header}}, body)
}

func TestAWebhookIsOnlyAReasonToAsk(t *testing.T) {
	eachSaleShop(t, selling, func(t *testing.T, s *saleShop) {
		checkoutForm(s.Client, 1).Press("")
		id, now := s.stripe.lastSession().ID, s.clock.Now()
		s.webhook("whsec_forged", now, id).Is(http.StatusBadRequest)
		s.webhook("whsec_right", now.Add(-301*time.Second), id).Is(http.StatusBadRequest)
		s.Send(http.MethodPost, "/webhooks/stripe", nil, []byte("{}")).Is(http.StatusBadRequest)
		s.webhook("whsec_right", now, id).Is(http.StatusOK)
		rig.Equal(t, "after a webhook that says what is not so", paymentOf(s.staff.Get("/admin/reservations/1")), "due")

		s.stripe.Pay(id, pretend.Succeeded)
		s.clock.Eventually(t, "it is paid, though no time has passed", func() bool {
			s.webhook("whsec_right", now, id).Is(http.StatusOK)
			return paymentOf(s.staff.Get("/admin/reservations/1")) == "paid"
		})
		s.stripe.Dispute(id, "needs_response")
		s.webhook("whsec_right", now, "dp_unknown")
		s.clock.Eventually(t, "the dispute is known", func() bool { return strings.Contains(s.staff.Get("/admin").Body, "disputed") })
		s.settle()
		rig.Equal(t, "her mails", s.subjects(annAddress), "Receipt for your payment: R-1")
	})
}

func TestPostingNeedsNoProvider(t *testing.T) {
	eachSaleShop(t, irishPostage+"instructions: Pay to IE00 1234.\n", func(t *testing.T, s *saleShop) {
		status := checkoutForm(s.Client, 1, 3).Fill(toDublin...).Press("").Is(http.StatusOK, "€9.50 to pay now", "IE00 1234", "reference R-1", "!/pay")
		s.settle()
		rig.Equal(t, "the receipt has the instructions", s.mail.Has("IE00 1234"), true)
		backup := s.backUp()
		paid := s.staff.Get("/admin/reservations/1").Form("form:has([name=total])")
		paid.Press("transfer").Is(http.StatusOK, "Partly paid: €9.50")
		paid.Press("counter").Is(http.StatusOK, "Nothing was done")
		s.press("void").Is(http.StatusOK, "Not paid: €9.50")
		s.settle()
		paid.Fill("total", "1450").Press("transfer").Is(http.StatusOK, "Paid: €14.50")
		s.settle()
		rig.Equal(t, "her mails", s.subjects(annAddress), "We have your order R-1|Receipt for your payment: R-1")

		address := s.staff.Get("/admin/reservations/1").Form("form[action$=delivery]")
		address.Fill("city", "").Press("post").Is(http.StatusUnprocessableEntity, "Give the town")
		address.Fill("city", "Cork").Press("post").Is(http.StatusOK, "Cork D02")
		address.Fill("city", "Galway").Press("post").Is(http.StatusUnprocessableEntity, "just been changed", "Galway")
		s.press("collect").Is(http.StatusOK, "For you to pay back", "−€4.50")
		s.staff.Get("/admin").Is(http.StatusOK, "1 refund is for you to pay back")
		s.Get(status.Path).Is(http.StatusOK, "To be refunded", "Where to collect", "!Secret")
		s.press("paid-back")
		rig.Equal(t, "the day", strings.Split(s.staff.Get(paymentsPage+".csv").Body, "\n")[1], "2026-03-02,transfer,EUR,14.50,4.50,10.00,10.00,0.00,0.00")
		s.run("", "restore", backup).fails("1 order paid or refunded since then by transfer or at the counter: R-1")
	})
}

func TestWhatIsPaidTwiceGoesBackOrIsPutBeforeStaff(t *testing.T) {
	eachSaleShop(t, selling, func(_ *testing.T, s *saleShop) {
		checkoutForm(s.visitor(), 1).Press("")
		checkoutForm(s.visitor(), 2).Press("")
		s.stripe.fail("", false)
		s.press("counter")
		move(s.staff, "collected", 2).Is(http.StatusOK, "paying just now").Form(".moved form:has([name=warned])").Press("")
		for _, session := range s.stripe.Sessions() {
			s.stripe.Pay(session.ID, pretend.Succeeded)
		}
		s.stripe.mend()
		s.awaitKept("map[R-1:0 R-2:500]")
		s.staff.Get("/admin/reservations/1").Is(http.StatusOK, "Paid: €5.00")
		s.staff.Get(paymentsPage).Is(http.StatusOK, "after you had handed the order over")
	})
}

func TestErasingKeepsTheAmountsAndPaidOrdersAreKeptLonger(t *testing.T) {
	eachSaleShop(t, selling+"keep_paid_for: 100d\n", func(t *testing.T, s *saleShop) {
		s.buy([]int{1, 2}, append(toDublin, "recipient", "Bea Secret", "message", "A secret")...)
		s.staff.Post("/admin/reservations", url.Values{"to": {"collected"}, "id": {"1"}, "tracking": {"SECRET1"}})
		s.erase(annAddress)
		s.awaitKept("map[R-1:850]")
		s.isNowhere("Secret", "SECRET1", "A secret", "Dublin", "Ann Reader", annAddress)
		s.staff.Get("/admin/reservations/1").Is(http.StatusOK, "€14.50", "−€6.00")

		s.buy([]int{4})
		s.reserve("Bob", 4)
		move(s.staff, "collected", 3, 4)
		names := func(after time.Duration) string {
			s.passTime(after)
			rig.Check(t, s.app.Store.OrderStore().EraseOldSales(t.Context(), s.app.Settings.InForce().Checkout.KeepPaidFor.Std()))
			rig.Check(t, s.app.Store.Prune(t.Context(), 30*config.Day))
			var all []string
			rig.Check(t, s.app.DB.Table("orders").Where("name <> ''").Pluck("name", &all).Error)
			return fmt.Sprint(all)
		}
		rig.Equal(t, "after 35 days", names(35*config.Day), "[Ann Reader]")
		rig.Equal(t, "after 105", names(70*config.Day), "[]")
	})
}

func TestARestoreLosesNoPayment(t *testing.T) {
	eachSaleShop(t, selling, func(t *testing.T, s *saleShop) {
		later := checkoutForm(s.visitor(), 1).Fill(toDublin...).Fill("payment", "later").Press("")
		cancelledSince := s.buy([]int{1, 4})
		erasedSince := s.buy([]int{4}, "contact", "bob@home.example")
		s.settle()
		backup := s.backUp()

		s.pay(s.Post(later.Path+"/pay", nil), pretend.Succeeded)
		move(s.staff, "cancelled", 2)
		move(s.staff, "collected", 4)
		s.buy([]int{2})
		s.awaitKept("map[R-1:850 R-2:500 R-4:500 R-5:500]")
		s.settle()
		s.erase("bob@home.example")
		mails := s.subjects(annAddress)

		s.clock.Advance(2 * config.Day)
		s.stripe.ForgetKeys()
		s.replaceWith(backup)
		s.staff = s.signIn("editor@shop.example")
		s.awaitPayment(later.Path, "paid")
		s.awaitText("/admin", "2 payments match no order")
		s.awaitText(cancelledSince.Path, "Refunded")
		rig.Equal(t, "the record", fmt.Sprint(keptBy(t, s.shop)), "map[R-0:500 R-1:850 R-2:500 R-4:500]")
		rig.Equal(t, "an order that was collected and erased since", paymentOf(s.Get(erasedSince.Path)), "paid")

		// The restore has lost whether the book was posted, so its customer cannot refund it herself.
		s.Post(cancelledSince.Path+"/withdraw", url.Values{"line": {"3"}}).Is(http.StatusOK, "A bookseller will get in touch")
		move(s.staff, "cancelled", 2)
		s.staff.Get(paymentsPage).Form("li:contains('matches no order') form").Press("refund")
		s.until("it is refunded", func() bool { return fmt.Sprint(s.stripe.Kept()) == "map[R-1:850 R-2:500 R-4:500 R-5:0]" })
		s.settle()
		rig.Equal(t, "receipts that went again", strings.Count(strings.TrimPrefix(s.subjects(annAddress), mails), "Receipt"), 0)
	})
}
