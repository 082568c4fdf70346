package mailer

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"shelftalker/internal/orders"
	"shelftalker/internal/outbox"
	"shelftalker/views"

	adminviews "shelftalker/views/admin"
)

// orderOf returns the order that a mail is about, and the lines that it tells of.
func (m *Mailer) orderOf(ctx context.Context, queued outbox.Batch) (*orders.Order, []orders.Line, error) {
	order, err := m.store.OrderStore().Order(ctx, queued.AboutID)
	if err != nil {
		return nil, nil, err
	}
	lines, err := m.store.OrderStore().LinesInMail(ctx, order, queued)
	return order, lines, err
}

// toShop writes a mail to the shop, with the messages mail.NAME_subject and mail.NAME_body. The visitor's name and contact are left
// out, because a copy in a mailbox could not be erased on time.
func (m *Mailer) toShop(name string) func(context.Context, outbox.Batch) (message, error) {
	return func(ctx context.Context, queued outbox.Batch) (message, error) {
		order, lines, err := m.orderOf(ctx, queued)
		if err != nil {
			return message{}, err
		}
		t := m.shop.T
		return message{
			to:      m.shop.Site.Email,
			forShop: true,
			subject: t("mail."+name+"_subject", "Reference", views.Reference(order.ID)),
			body:    paragraphs(t("mail."+name+"_body"), m.list(lines, m.stateAndISBN), m.shop.URL+adminviews.OrderPath(order.ID)),
			since:   order.CreatedAt,
		}, nil
	}
}

// toVisitor writes a mail about open lines, with the messages mail_subject.NAME and mail_body.NAME. news says how a line stands.
func (m *Mailer) toVisitor(name string, news func(*orders.Line) string) func(context.Context, outbox.Batch) (message, error) {
	return func(ctx context.Context, queued outbox.Batch) (message, error) {
		order, lines, err := m.orderOf(ctx, queued)
		if err != nil {
			return message{}, err
		}
		return m.aboutOrder(order, name, name, m.list(lines, news), m.shop.T("mail.status_link")), nil
	}
}

// newsOfDay is what a mail about a change of date says of a line.
func (m *Mailer) newsOfDay(l *orders.Line) string {
	if l.Unreleased() {
		return m.shop.NewsOfLine(l)
	}
	return m.shop.T("line_news.no_day") + " " + m.shop.NewsOfLine(l)
}

func (m *Mailer) cancelled(ctx context.Context, queued outbox.Batch) (message, error) {
	order, lines, err := m.orderOf(ctx, queued)
	if err != nil {
		return message{}, err
	}
	name := "lapsed"
	if slices.ContainsFunc(lines, func(l orders.Line) bool { return !l.Lapsed }) {
		name = "cancelled"
	}
	t := m.shop.T
	books := m.list(lines, func(*orders.Line) string { return "" })
	if len(order.Open()) > 0 {
		return m.aboutOrder(order, "changed", name, books, t("mail.rest_stands")+" "+t("mail.status_link")), nil
	}
	return m.aboutOrder(order, name, name, books, t("mail.closed_link")), nil
}

// aboutOrder puts a visitor's mail together. subject and lead name messages, and closing comes before the link to their page.
func (m *Mailer) aboutOrder(order *orders.Order, subject, lead, books, closing string) message {
	t := m.shop.T
	reference := views.Reference(order.ID)
	link := m.shop.URL + views.ReservationPath(order.Token)
	return message{
		to:      order.Email,
		subject: t("mail_subject."+subject, "Shop", m.shop.Site.Name, "Reference", reference),
		body:    paragraphs(t("mail.greeting"), t("mail_body."+lead, "Reference", reference), books, closing+"\n"+link, m.shop.WhereToCollect()),
		since:   order.CreatedAt,
	}
}

func (m *Mailer) stateAndISBN(l *orders.Line) string {
	state := m.shop.T("line_state." + l.State())
	if l.BookISBN() == "" || l.Title == "" {
		return state
	}
	return state + " · " + m.shop.T("book.isbn") + " " + string(l.BookISBN())
}

// list writes each line's book, and below it the line's detail.
func (m *Mailer) list(lines []orders.Line, detail func(*orders.Line) string) string {
	items := make([]string, len(lines))
	for i, l := range lines {
		items[i] = strings.TrimSpace(strconv.Itoa(l.Quantity) + " × " + m.shop.TitleInMail(&l) + "\n    " + detail(&l))
	}
	return strings.Join(items, "\n")
}
