package mailer

import (
	"context"
	"slices"
	"strings"
	"time"

	"shelftalker/app/models"
	"shelftalker/internal/orders"
	"shelftalker/internal/outbox"
	"shelftalker/internal/payments"
	"shelftalker/views"

	adminviews "shelftalker/views/admin"
)

// customerOf returns the order of a payment or a refund, or outbox.ErrOutdated if it has nobody to write to.
func (m *Mailer) customerOf(ctx context.Context, orderID int64) (*orders.Order, error) {
	order, err := m.store.OrderStore().Order(ctx, orderID)
	if err == nil && order.Email == "" {
		return nil, outbox.ErrOutdated
	}
	return order, err
}

// aboutPayment writes a mail with the messages mail_subject.NAME and mail_body.NAME, if its payment is still in a state.
func (m *Mailer) aboutPayment(name string, state payments.State) func(context.Context, outbox.Batch) (message, error) {
	return func(ctx context.Context, queued outbox.Batch) (message, error) {
		_, p, err := payments.Find(ctx, m.store.DB(), queued.AboutID)
		if err != nil {
			return message{}, err
		}
		order, err := m.customerOf(ctx, p.OrderID)
		if err != nil {
			return message{}, err
		}
		if p.State != state {
			return message{}, outbox.ErrOutdated
		}
		lines, err := m.store.OrderStore().WithSafeTitles(ctx, order.Where(func(l *orders.Line) bool { return l.Status.Open() || l.PaymentID == p.ID }))
		lead := m.shop.T("mail_body."+name, "Reference", views.Reference(order.ID), "Price", m.shop.Price(p.Total()))
		if p.Test {
			lead += " " + m.shop.T("mail.test_payment")
		}
		return m.aboutOrder(order, name, lead, m.list(lines, m.shop.NewsOfLine), m.statusLink(order)), err
	}
}

func (m *Mailer) refunded(ctx context.Context, queued outbox.Batch) (message, error) {
	r, err := payments.FindRefund(ctx, m.store.DB(), queued.AboutID)
	if err != nil {
		return message{}, err
	}
	order, err := m.customerOf(ctx, r.OrderID)
	if err != nil {
		return message{}, err
	}
	if r.State != payments.Done {
		return message{}, outbox.ErrOutdated
	}
	lines, err := m.store.OrderStore().WithSafeTitles(ctx, order.Where(func(l *orders.Line) bool { return l.RefundID == r.ID }))
	lead := m.shop.T("mail_body.refunded", "Reference", views.Reference(order.ID), "Price", m.shop.Price(r.Total()))
	if r.Method == payments.Online {
		lead += " " + m.shop.T("sums.refund_note")
	}
	return m.aboutOrder(order, "refunded", lead, m.list(lines, noDetail), m.words(order, "mail.closed_link")), err
}

// withdrawal acknowledges one, with the time at which it was made.
func (m *Mailer) withdrawal(ctx context.Context, queued outbox.Batch) (message, error) {
	order, lines, err := m.orderOf(ctx, queued)
	if err != nil {
		return message{}, err
	}
	asked, err := time.Parse(time.RFC3339, queued.Payload)
	lead := m.shop.T("mail_body.withdrawal", "Reference", views.Reference(order.ID), "When", m.shop.DateTime(asked))
	outcome := func(l *orders.Line) string {
		if l.Stands() {
			return m.shop.T("line_news.withdrawing")
		}
		return m.shop.T("line_state." + l.State())
	}
	return m.aboutOrder(order, "withdrawal", lead, m.list(lines, outcome), m.words(order, "mail.closed_link")), err
}

func (m *Mailer) newsOfParcel(l *orders.Line) string {
	if l.Tracking == "" {
		return ""
	}
	return m.shop.T("status.tracking", "Number", l.Tracking)
}

// sums is what an order comes to, and what is paid. It is "" for a plain reservation.
func (m *Mailer) sums(order *orders.Order) string {
	if !order.HasSums() {
		return ""
	}
	var sums []string
	for _, line := range m.shop.Internal().Sums(order) {
		sums = append(sums, m.shop.T("admin.action_on", "Action", line.Label, "Title", line.Amount))
	}
	return strings.Join(sums, "\n")
}

func (m *Mailer) howToPay(order *orders.Order) string {
	if !order.IsSale() || !order.Bill().Some() {
		return ""
	}
	return m.shop.Internal().HowToPay(order)
}

func (m *Mailer) termsLink(order *orders.Order) string {
	if !order.HasMoney() || m.shop.Checkout.Terms == "" {
		return ""
	}
	return m.shop.T("admin.action_on", "Action", m.shop.T("checkout.terms"), "Title", m.shop.URL+"/terms")
}

// statusLink introduces the link to an order's page, which is also the link to pay by.
func (m *Mailer) statusLink(order *orders.Order) string {
	if order.IsSale() && order.Bill().Some() && m.shop.Checkout.Online {
		return m.shop.T("mail.pay_link")
	}
	return m.words(order, "mail.status_link")
}

// newAccount tells an admin who has changed where the money goes. Its payload is the time, a space and that colleague's address.
func (m *Mailer) newAccount(ctx context.Context, queued outbox.Batch) (message, error) {
	users, err := m.store.Users(ctx)
	if err != nil {
		return message{}, err
	}
	at := slices.IndexFunc(users, func(user models.User) bool { return user.ID == queued.AboutID })
	if at < 0 {
		return message{}, outbox.ErrOutdated
	}
	when, who, _ := strings.Cut(queued.Payload, " ")
	changed, err := time.Parse(time.RFC3339, when)
	t := m.shop.T
	body := t("mail_body.new_account", "Name", who, "When", m.shop.DateTime(changed)) + "\n" + m.shop.URL + adminviews.SettingsPath + "/checkout"
	return message{to: users[at].Email, subject: t("mail_subject.new_account", "Shop", m.shop.Site.Name), body: paragraphs(t("mail.greeting"), body), since: changed}, err
}
