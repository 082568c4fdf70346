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
		return message{
			to:      m.shop.Site.Email,
			forShop: true,
			subject: m.words(order, "mail."+name+"_subject"),
			body:    paragraphs(m.words(order, "mail."+name+"_body"), m.list(lines, m.stateAndISBN), m.sums(order), m.shop.URL+adminviews.OrderPath(order.ID)),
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
		name := name
		if name == "reminder" && !slices.ContainsFunc(lines, func(l orders.Line) bool { return l.PaymentID == 0 }) {
			name = "still_here" // nothing will lapse
		}
		return m.aboutOrder(order, name, m.words(order, "mail_body."+name), m.list(lines, news), m.statusLink(order)), nil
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
	lead := m.words(order, "mail_body."+name)
	if !slices.ContainsFunc(lines, func(l orders.Line) bool { return !l.EventNow.Cancelled }) {
		lead = m.words(order, "mail_body.called_off")
	}
	books := m.list(lines, noDetail)
	if len(order.Open()) > 0 {
		return m.aboutOrder(order, "changed", lead, books, m.words(order, "mail.rest_stands")+" "+m.statusLink(order)), nil
	}
	return m.aboutOrder(order, name, lead, books, m.words(order, "mail.closed_link")), nil
}

func noDetail(*orders.Line) string { return "" }

// words returns a message as it suits an order, with the order's reference and the shop's name.
func (m *Mailer) words(order *orders.Order, id string) string {
	return m.shop.Internal().ForOrder(order, id, "Shop", m.shop.Site.Name, "Reference", views.Reference(order.ID))
}

// aboutOrder puts a visitor's mail together. subject names a message, and closing comes before the link to their page.
func (m *Mailer) aboutOrder(order *orders.Order, subject, lead, books, closing string) message {
	link := closing + "\n" + m.shop.URL + views.ReservationPath(order.Token)
	body := paragraphs(m.shop.T("mail.greeting"), lead, books, m.sums(order), link, m.howToPay(order), m.shop.WhereToCollect(), m.termsLink(order))
	return message{to: order.Email, subject: m.words(order, "mail_subject."+subject), body: body, since: order.CreatedAt}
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
		item := strconv.Itoa(l.Quantity) + " × " + m.shop.TitleInMail(&l)
		if l.Order.HasMoney() && l.Price().Known() {
			item += " · " + m.shop.Price(l.Cost())
		}
		items[i] = strings.TrimSpace(item + "\n    " + detail(&l))
	}
	return strings.Join(items, "\n")
}
