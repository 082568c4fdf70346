package mailer

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/views"
	adminviews "shelftalker/views/admin"
)

// message is a mail's text. Nothing that a visitor typed goes into it, so the forms cannot be used to send strangers spam.
type message struct {
	to, subject, body string
	since             time.Time // a time that is the same on every try, and unlike that of a mail in another database
}

// compose writes a mail from the state of things now. The error is models.ErrMailOutdated if nothing is left to say.
func (m *Mailer) compose(ctx context.Context, queued *models.Mail) (text message, err error) {
	switch queued.Kind {
	case models.MailBackInStock:
		text, err = m.backInStock(ctx, queued)
	case models.MailPasswordLink:
		text, err = m.passwordLink(ctx, queued)
	default:
		text, err = m.aboutOrder(ctx, queued)
	}
	if errors.Is(err, models.ErrNotFound) {
		err = models.ErrMailOutdated
	}
	return text, err
}

func (m *Mailer) aboutOrder(ctx context.Context, queued *models.Mail) (message, error) {
	order, err := m.store.Order(ctx, queued.ReservationID)
	if err != nil {
		return message{}, err
	}
	ids, err := m.store.MailLines(ctx, queued)
	if err != nil {
		return message{}, err
	}
	lines := slices.DeleteFunc(slices.Clone(order), func(r models.Reservation) bool { return !tells(queued.Kind, &r, slices.Contains(ids, r.ID)) })
	if len(lines) == 0 {
		return message{}, models.ErrMailOutdated
	}
	if err := m.hideUnvettedTitles(ctx, queued.Kind, lines); err != nil {
		return message{}, err
	}
	t, reference := m.shop.T, views.Reference(order.Number())
	if queued.Kind.ForShop() {
		subject, lead := t("mail.new_subject", "Reference", reference), t("mail.new_body")
		if queued.Kind == models.MailWithdrawn {
			subject, lead = t("mail.withdrawn_subject", "Reference", reference), t("mail.withdrawn_body")
		}
		// The visitor's name and contact are left out, because a copy in a mailbox could not be erased on time.
		body := paragraphs(lead, m.list(lines, m.forShop), m.shop.URL+adminviews.OrderPath(order.Number()))
		return message{m.shop.Site.Email, subject, body, order[0].CreatedAt}, nil
	}

	name, detail, closing := string(queued.Kind), m.shop.LineNews, t("mail.status_link")
	subject := name
	switch queued.Kind {
	case models.MailToVisitor:
		name, subject = "ready", "ready"
	case models.MailCancelled:
		if !slices.ContainsFunc(lines, func(r models.Reservation) bool { return !r.Lapsed }) {
			name = "lapsed"
		}
		subject, closing, detail = name, t("mail.closed_link"), func(*models.Reservation) string { return "" }
		if len(order.Open()) > 0 {
			subject, closing = "changed", t("mail.rest_stands")+" "+t("mail.status_link")
		}
	}
	body := paragraphs(t("mail.greeting"), t("mail_body."+name, "Reference", reference), m.list(lines, detail),
		closing+"\n"+m.shop.URL+views.ReservationPath(order.Token()), m.shop.WhereToCollect())
	return message{lines[0].Email, t("mail_subject."+subject, "Shop", m.shop.Site.Name, "Reference", reference), body, order[0].CreatedAt}, nil
}

// hideUnvettedTitles leaves only the ISBN of a book that is not on the site, unless staff have chosen it or made it ready. Its title comes
// from a catalogue that anybody may be able to write in.
func (m *Mailer) hideUnvettedTitles(ctx context.Context, kind models.MailKind, lines []models.Reservation) error {
	if kind.ForShop() {
		return nil
	}
	public, err := m.store.PublicBooks(ctx, models.ReservedISBNs(lines))
	for i, r := range lines {
		if public[r.ISBN] == nil && !r.TitleVetted && r.Status != models.ReservationReady {
			lines[i].Title = ""
		}
	}
	return err
}

// tells reports whether a mail of a kind should tell of a line as it stands. queued means that it was queued for that line.
func tells(kind models.MailKind, r *models.Reservation, queued bool) bool {
	switch kind {
	case models.MailToVisitor:
		return queued && r.Status == models.ReservationReady
	case models.MailReminder:
		return queued && r.OnHold()
	case models.MailCancelled, models.MailWithdrawn:
		return queued && r.Status == models.ReservationCancelled
	}
	return r.Status.Open()
}

func (m *Mailer) forShop(r *models.Reservation) string {
	state := m.shop.T("line_state." + views.LineState(r))
	if r.ISBN == "" || r.Title == "" {
		return state
	}
	return state + " · " + m.shop.T("book.isbn") + " " + string(r.ISBN)
}

// list writes each line's book, and below it the line's detail.
func (m *Mailer) list(lines []models.Reservation, detail func(*models.Reservation) string) string {
	items := make([]string, len(lines))
	for i, r := range lines {
		items[i] = strings.TrimSpace(strconv.Itoa(r.Quantity) + " × " + m.shop.MailTitle(&r) + "\n    " + detail(&r))
	}
	return strings.Join(items, "\n")
}

func (m *Mailer) backInStock(ctx context.Context, queued *models.Mail) (message, error) {
	alert, err := m.store.StockAlert(ctx, queued.AlertID)
	if err != nil {
		return message{}, err
	}
	b, err := m.store.PublicBook(ctx, alert.ISBN)
	if err != nil {
		return message{}, err
	}
	t, c := m.shop.T, b.Copy()
	if c.Stock != book.InStock {
		return message{}, models.ErrMailOutdated
	}
	body := paragraphs(t("mail.greeting"), t("mail.back_body", "Title", c.Name())+"\n"+m.shop.URL+views.BookPath(c.ISBN), t("mail.back_once"), m.shop.WhereToCollect())
	return message{alert.Email, t("mail.back_subject", "Title", book.Clip(c.Name(), 80), "Shop", m.shop.Site.Name), body, alert.EndsAt}, nil
}

func paragraphs(texts ...string) string { return strings.Join(texts, "\n\n") }
