package tests

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	mathrand "math/rand/v2"
	"os"
	"slices"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/config"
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
			var postage int64
			if order.Postage.PaymentID == p.ID {
				postage = p.Postage
			}
			excess := order.Ledger.Excess(p, worth, postage)
			refundFailedOutside := slices.ContainsFunc(order.Ledger.Refunds, func(r *payments.Refund) bool { return r.PaymentID == p.ID && r.NeedsStaff() })
			if p.State == payments.Paid && excess.Some() && p.Doubt == "" && !refundFailedOutside {
				m.t.Errorf("R-%d: payment %d keeps %v for nothing, in silence", order.ID, p.ID, excess)
			}
		}
		rig.Equal(m.t, fmt.Sprint("R-", order.ID, " has at most one page open"), open <= 1, true)
		for _, l := range order.Lines {
			rig.Equal(m.t, fmt.Sprint("line ", l.ID, " is paid if its payment is"), l.Paid, l.Payment().State == payments.Paid)
			rig.Equal(m.t, fmt.Sprint("line ", l.ID, " has money though it does not stand"), l.PaymentID != 0 && !l.Stands() && !l.Payment().UnderWay(), false)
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
