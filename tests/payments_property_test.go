package tests

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	mathrand "math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/config"
	"shelftalker/internal/checkout"
	"shelftalker/internal/orders"
	"shelftalker/internal/payments"
	"shelftalker/internal/payments/pretend"
	"shelftalker/internal/payments/stripe"
	"shelftalker/lang"
	"shelftalker/tests/rig"
	"shelftalker/views"
)

// salesModel plays customers, staff, the provider and its faults against two servers of one shop. It runs their jobs itself, so a seed
// always plays out the same way.
type salesModel struct {
	*saleShop
	random *mathrand.Rand
	note   func(string, ...any)
	desks  [2]orders.Desk
	words  *views.Shop

	tokens   []string // of the orders, some of which a restore may have lost
	steps    []string
	backup   string
	restored bool
	counts   []int
	prices   []string
}

// errKilled ends a step as the death of its server would.
var errKilled = errors.New("killed")

// mortal is a provider whose caller may die just before a call that changes something, or just after it.
type mortal struct {
	payments.Provider
	m *salesModel
}

func mayDie[T any](m *salesModel, call func() (T, error)) (T, error) {
	fate := m.random.IntN(12)
	if fate == 0 && m.note != nil {
		panic(errKilled)
	}
	result, err := call()
	if fate == 1 && m.note != nil {
		panic(errKilled)
	}
	return result, err
}

func (p mortal) Open(ctx context.Context, r payments.Request) (payments.Session, error) {
	return mayDie(p.m, func() (payments.Session, error) { return p.Provider.Open(ctx, r) })
}

func (p mortal) Session(ctx context.Context, id string) (payments.Session, error) {
	return mayDie(p.m, func() (payments.Session, error) { return p.Provider.Session(ctx, id) })
}

func (p mortal) SendRefund(ctx context.Context, id string, r *payments.Refund) (payments.RefundReport, error) {
	return mayDie(p.m, func() (payments.RefundReport, error) { return p.Provider.SendRefund(ctx, id, r) })
}

func TestTheRecordAgreesWithTheProviderInAnyOrder(t *testing.T) {
	playSequences(t, func(t *testing.T, random *mathrand.Rand, note func(string, ...any)) {
		db := rig.SQLite
		if random.IntN(3) == 0 && os.Getenv("TEST_MYSQL_URL") != "" {
			db = rig.MySQL
		}
		m := &salesModel{saleShop: openSaleShop(t, db(t), selling+"tax_rate: 8.875%\n"), random: random, note: note, counts: []int{3, 1, 0, 200}, prices: []string{"5.00", "5.00", "5.00", "5.00"}}
		for i, server := range []*shop{m.shop, m.startServer(nil)} {
			server.stopServing()
			in := server.app.Settings.InForce()
			m.desks[i] = orders.Desk{
				Store: server.app.Store.OrderStore(), Cache: server.app.Cache, Site: in.Site, Mail: true, Rules: in.Checkout.Rules("EUR", "IE"),
				Provider: mortal{stripe.New(in.Checkout.Stripe), m}, Locale: lang.English(), Log: slog.New(slog.DiscardHandler),
			}
		}
		var err error
		m.words, err = views.NewShop(config.DefaultSite(), m.Base)
		rig.Check(t, err)

		steps := []func(){
			m.order, m.order, m.order, m.openPage, m.openPage, m.usePage, m.usePage, m.usePage, m.endSlowPayment, m.comeBack, m.notice,
			m.move, m.move, m.move, m.undo, m.split, m.withdraw, m.markPaid, m.waive, m.erase, m.dealWithRefund,
			m.importFile, m.wait, m.wait, m.runJobs, m.runJobs, m.runJobs, m.breakProvider, m.useDashboard, m.backUpOrRestore,
		}
		m.survive(m.order)
		for i := 0; i < 120 && !t.Failed(); i++ {
			m.clock.Advance(time.Second)
			m.survive(pick(random, steps))
			m.checkOrders()
		}
		m.finish()
	})
}

func (m *salesModel) survive(step func()) {
	defer func() {
		if cause := recover(); cause == errKilled { //nolint:errorlint // it is the very value
			m.note("  its server is killed")
		} else if cause != nil {
			panic(cause)
		}
	}()
	step()
}

func (m *salesModel) desk() orders.Desk {
	desk := m.desks[m.random.IntN(2)]
	rig.Check(m.t, desk.Payments().DB.PollChanges(m.t.Context()))
	return desk
}

// check lets through the errors that a page would explain.
func (m *salesModel) check(err error) {
	m.t.Helper()
	_, limited := errors.AsType[*orders.LimitError](err)
	expected := []error{orders.ErrChanged, orders.ErrCopyGone, orders.ErrPriceChanged, orders.ErrNothingToPay, payments.ErrChanged, payments.ErrUnavailable}
	if !limited && !slices.ContainsFunc(expected, func(kind error) bool { return errors.Is(err, kind) }) {
		rig.Check(m.t, err)
	}
}

func (m *salesModel) orders() (all []*orders.Order) {
	for _, token := range m.tokens {
		if order, err := m.desks[0].Store.OrderByToken(m.t.Context(), token); err == nil {
			all = append(all, order)
		}
	}
	return all
}

// withOrder calls do for one of the latest orders.
func (m *salesModel) withOrder(do func(*orders.Order, orders.Line) error) {
	if all := m.orders(); len(all) > 0 {
		order := pick(m.random, all[max(0, len(all)-4):])
		m.check(do(order, pick(m.random, order.Lines)))
	}
}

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
		return m.desk().MarkPaid(m.t.Context(), order.ID, order.WholeBill().Total().Minor, payments.Counter, "Ed")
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
		if r.State == payments.Refused && m.random.IntN(2) == 0 {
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
	m.stripe.ForgetKeys()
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

// checkOrders checks what must hold after every step.
func (m *salesModel) checkOrders() {
	held := map[string]int{}
	for _, order := range m.orders() {
		open := 0
		for _, p := range order.Ledger.Payments {
			if p.State == payments.Open && !p.Outdated {
				open++
			}
			lines := order.Where(func(l *orders.Line) bool { return l.PaymentID == p.ID })
			var worth int64
			for _, l := range lines {
				worth += l.Cost().Minor
			}
			excess := order.Ledger.Excess(p, worth, order.Postage.PaymentID == p.ID)
			refundFailedOutside := slices.ContainsFunc(order.Ledger.Refunds, func(r *payments.Refund) bool { return r.PaymentID == p.ID && r.NeedsStaff() })
			if p.State == payments.Paid && excess.Some() && p.Doubt == "" && !refundFailedOutside {
				m.t.Errorf("R-%d: payment %d keeps %v for nothing, in silence", order.ID, p.ID, excess)
			}
		}
		rig.Equal(m.t, fmt.Sprint("R-", order.ID, " has at most one page open"), open <= 1, true)
		for _, l := range order.Lines {
			rig.Equal(m.t, fmt.Sprint("line ", l.ID, " is paid if its payment is"), l.Paid, l.Payment().State == payments.Paid)
			rig.Equal(m.t, fmt.Sprint("line ", l.ID, " has money though it does not stand"), l.PaymentID != 0 && !l.Stands(), false)
			if l.Paid && l.Kind == orders.FromShelf && l.Status.Open() && l.Hold == orders.HoldCounted {
				held[string(l.ISBN)] += l.Quantity
			}
		}
	}
	// Every copy that is paid for is there, or is flagged as missing.
	for isbn, copies := range held {
		b, err := m.desks[0].Store.Seats(m.t.Context(), book.ISBN(isbn))
		rig.Check(m.t, err)
		rig.Equal(m.t, fmt.Sprintf("%d copies of %s are paid for, of %+v less %+v", copies, isbn, b.Shelf, b.Claims), copies <= b.Shelf.Copies-b.Claims.Collected, true)
	}
}

// finish mends everything and lets the jobs catch up. The record must then agree with the provider.
func (m *salesModel) finish() {
	m.note("finish")
	m.note = nil // nobody dies any more
	m.stripe.mend()
	m.stripe.SetRefundStatus("", "")
	for _, s := range m.stripe.Sessions() {
		if s.Payment == pretend.Processing {
			m.stripe.Pay(s.ID, pretend.Succeeded)
		}
	}
	for range 4 {
		m.clock.Advance(2 * time.Hour)
		m.work()
	}
	m.checkOrders()
	provider, record := m.stripe.Kept(), keptBy(m.t, m.shop)
	for reference, kept := range provider {
		if _, known := record[reference]; !known && m.restored { // the payment is then on Today, without an order
			provider["R-0"] += kept
			delete(provider, reference)
		}
	}
	rig.Equal(m.t, "what the shop keeps", fmt.Sprint(record), fmt.Sprint(provider))
	var unfinished int64
	rig.Check(m.t, m.app.DB.Table("refunds").Where("state = ?", payments.Queued).Count(&unfinished).Error)
	rig.Equal(m.t, "refunds that are still queued", unfinished, 0)
}
