package tests

import (
	"crypto/rand"
	"fmt"
	"slices"
	"strings"
	"time"

	"shelftalker/config"
	"shelftalker/internal/checkout"
	"shelftalker/internal/orders"
	"shelftalker/internal/payments"
	"shelftalker/internal/payments/pretend"
	"shelftalker/tests/rig"
)

// The steps that salesModel draws from.

func (m *salesModel) order() {
	form := checkout.Form{Delivery: checkout.Collect, Payment: pick(m.random, []checkout.Payment{checkout.Online, checkout.Online, checkout.Later})}
	if m.random.IntN(2) == 0 {
		form.Delivery, form.Address, form.City, form.Country = checkout.Post, "1 Street", "Town", pick(m.random, []string{"IE", "GB"})
	}
	asked := orders.NewOrder{Token: rand.Text(), Name: "Ann", Email: fmt.Sprint(len(m.tokens), annAddress), Form: form, AsOffered: true}
	for _, n := range m.random.Perm(4)[:1+m.random.IntN(3)] {
		shown, _ := m.app.Cache.CheckStock(m.t.Context(), rig.ISBN(n+1))
		asked.Books = append(asked.Books, orders.WantedBook{ISBN: shown.ISBN, Quantity: 1 + m.random.IntN(2), MayOrder: 2, SeenPrice: shown.Price})
	}
	m.note("order %v %s %s", asked.Books, form.Delivery, form.Payment)
	m.tokens = append(m.tokens, asked.Token)
	for range 1 + m.random.IntN(2) { // a double click
		m.check(m.desk().Place(m.t.Context(), asked, asked.Token))
	}
	if order, err := m.desk().Store.OrderByToken(m.t.Context(), asked.Token); err == nil && order.Tentative() {
		_, err = m.desk().Pay(m.t.Context(), order, m.words.Internal().PaymentRequest)
		m.check(err)
		if m.random.IntN(2) == 0 {
			m.usePage()
			m.comeBack()
		}
	}
}

func (m *salesModel) openPage() {
	m.withOrder(func(order *orders.Order, _ orders.Line) error {
		m.note("open a page for R-%d", order.ID)
		_, err := m.desk().Pay(m.t.Context(), order, m.words.Internal().PaymentRequest)
		return err
	})
}

func (m *salesModel) withSession(fits func(pretend.Session) bool, do func(pretend.Session)) {
	if all := slices.DeleteFunc(m.stripe.Sessions(), func(s pretend.Session) bool { return !fits(s) }); len(all) > 0 {
		do(pick(m.random, all))
	}
}

// usePage may also use a page whose address a dying server never gave to anybody, which is harsher than life.
func (m *salesModel) usePage() {
	m.withSession(func(s pretend.Session) bool { return s.Status == "open" }, func(s pretend.Session) {
		outcome := pick(m.random, []string{pretend.Succeeded, pretend.Succeeded, pretend.Processing})
		m.note("%s pays %d: %s", s.Reference, s.Total, outcome)
		m.stripe.Pay(s.ID, outcome)
	})
}

func (m *salesModel) endSlowPayment() {
	m.withSession(func(s pretend.Session) bool { return s.Payment == pretend.Processing }, func(s pretend.Session) {
		outcome := pick(m.random, []string{pretend.Succeeded, pretend.Failed})
		m.note("the slow payment of %s ends: %s", s.Reference, outcome)
		m.stripe.Pay(s.ID, outcome)
	})
}

func (m *salesModel) comeBack() {
	m.withOrder(func(order *orders.Order, _ orders.Line) error {
		m.note("R-%d comes back", order.ID)
		return m.desk().CheckPayment(m.t.Context(), order)
	})
}

func (m *salesModel) notice() {
	m.withSession(func(pretend.Session) bool { return true }, func(s pretend.Session) {
		m.note("a webhook about %s", s.Reference)
		m.check(m.desk().Payments().Notice(m.t.Context(), s.ID))
	})
}

func (m *salesModel) move() {
	m.withOrder(func(order *orders.Order, l orders.Line) error {
		move := orders.Move{IDs: []int64{l.ID}, By: "Ed", Warned: m.random.IntN(4) == 0}
		move.Action = pick(m.random, []orders.Action{
			orders.ActionReady, orders.ActionReady, orders.ActionCollect, orders.ActionCollect, orders.ActionCancel, orders.ActionCancel,
			orders.ActionRefund, orders.ActionReopen, orders.ActionToOrder, orders.ActionOrdered, orders.ActionNoted,
		})
		for _, other := range order.Lines {
			if m.random.IntN(3) == 0 {
				move.IDs = append(move.IDs, other.ID)
			}
		}
		m.note("%s %v, warned: %t", move.Action, move.IDs, move.Warned)
		moved, err := m.desk().Store.Move(m.t.Context(), move, m.desk().Terms())
		if moved.Step != "" {
			m.steps = append(m.steps, moved.Step)
		}
		return err
	})
}

func (m *salesModel) undo() {
	if len(m.steps) > 0 {
		m.note("undo")
		_, _ = m.desk().Store.Undo(m.t.Context(), m.steps[len(m.steps)-1], 0, "Ed", m.desk().Terms()) // the step may have been erased
	}
}

func (m *salesModel) split() {
	m.withOrder(func(_ *orders.Order, l orders.Line) error {
		m.note("split %d", l.ID)
		return m.desk().Store.Split(m.t.Context(), l.ID, l.Quantity, 1, "Ed")
	})
}

func (m *salesModel) withdraw() {
	m.withOrder(func(order *orders.Order, l orders.Line) error {
		m.note("the customer cancels %d", l.ID)
		return m.desk().Store.CancelForVisitor(m.t.Context(), order.ID, l.ID*int64(m.random.IntN(2)), m.desk().Terms())
	})
}

func (m *salesModel) markPaid() {
	m.withOrder(func(order *orders.Order, _ orders.Line) error {
		m.note("R-%d pays at the counter", order.ID)
		return m.desk().MarkPaid(m.t.Context(), order.ID, orders.Taken{Method: payments.Counter, Total: order.WholeBill().Total().Minor, Before: order.PaidSoFar()}, "Ed")
	})
}

func (m *salesModel) waive() {
	m.withOrder(func(order *orders.Order, _ orders.Line) error {
		m.note("waive the postage of R-%d: %t", order.ID, !order.Postage.Waived)
		return m.desk().WaivePostage(m.t.Context(), order.ID, !order.Postage.Waived, "Ed")
	})
}

func (m *salesModel) erase() {
	m.withOrder(func(order *orders.Order, _ orders.Line) error {
		if order.Erased || m.random.IntN(3) > 0 {
			return nil
		}
		m.note("erase R-%d", order.ID)
		return m.desk().Erase(m.t.Context(), order.Email)
	})
}

func (m *salesModel) dealWithRefund() {
	attention, err := payments.ReadAttention(m.t.Context(), m.app.Store.DB())
	rig.Check(m.t, err)
	for _, r := range attention.Refunds {
		m.note("staff see refund %d, which is %s", r.ID, r.State)
		if r.State == payments.RefundFailed && m.random.IntN(2) == 0 {
			m.check(m.desk().Payments().Retry(m.t.Context(), r.ID, "Ed"))
		} else {
			m.check(m.desk().Payments().PaidBack(m.t.Context(), r.ID, "Ed"))
		}
	}
}

// importFile changes a count and a price, as a day at the till would.
func (m *salesModel) importFile() {
	n := m.random.IntN(3)
	m.counts[n], m.prices[n] = m.random.IntN(4), pick(m.random, []string{"5.00", "6.99", "4.45"})
	m.note("the till has %v at %v", m.counts, m.prices)
	rows := strings.Split(till(m.counts...), "\n")
	for i, price := range m.prices {
		rows[i+1] = strings.Replace(rows[i+1], "5.00", price, 1)
	}
	m.run(strings.Join(rows, "\n"), "stock", "import", "--force", "-").says("")
	m.catchUp()
}

func (m *salesModel) wait() {
	length := pick(m.random, []time.Duration{10 * time.Second, 10 * time.Second, time.Minute, payments.TimeToPay - 2*time.Second, 2 * time.Hour, 5 * config.Day})
	m.note("wait %s", length)
	m.clock.Advance(length)
	if length >= time.Minute { // Stripe keeps them for a day
		m.stripe.ForgetKeys()
	}
}

func (m *salesModel) runJobs() {
	m.note("the jobs run")
	m.work()
}

func (m *salesModel) work() {
	ctx := m.t.Context()
	jobs := []func() (time.Time, error){
		func() (time.Time, error) { return m.desk().Payments().Work(ctx) },
		func() (time.Time, error) { return m.desk().Payments().Sweep(ctx, false) },
		func() (time.Time, error) { return m.desk().Lapse(ctx) },
	}
	for _, i := range m.random.Perm(len(jobs)) {
		_, err := jobs[i]()
		rig.Check(m.t, err)
	}
}

func (m *salesModel) breakProvider() {
	m.stripe.mend()
	m.stripe.SetRefundStatus("", pick(m.random, []string{"", "pending"}))
	if m.random.IntN(2) == 0 {
		call, afterEffect := pick(m.random, []string{"", "GET", "POST", "POST /v1/refunds"}), m.random.IntN(2) == 0
		m.note("the provider fails %q, after its effect: %t", call, afterEffect)
		m.stripe.fail(call, afterEffect)
	}
}

func (m *salesModel) useDashboard() {
	if refunds := m.stripe.Refunds(); len(refunds) > 0 && m.random.IntN(2) == 0 {
		if r := pick(m.random, refunds); m.clock.Now().Unix()-r.Created < 30*24*60*60 {
			m.note("a refund of %d fails", r.Amount)
			m.stripe.SetRefundStatus(r.ID, "failed")
		}
		return
	}
	m.withSession(func(s pretend.Session) bool { return s.Payment == pretend.Succeeded }, func(s pretend.Session) {
		amount := pick(m.random, []int64{100, s.Total})
		m.note("%d of %s is refunded in the dashboard", amount, s.Reference)
		m.stripe.Refund(s.ID, amount)
	})
}

func (m *salesModel) backUpOrRestore() {
	if m.backup == "" {
		m.note("back up")
		m.backup = m.backUp()
	} else if !m.restored {
		m.note("restore")
		m.restored = true
		m.replaceWith(m.backup)
	}
}
