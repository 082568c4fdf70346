// Package mailer sends the mails in the outbox.
package mailer

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"strings"

	"github.com/wneessen/go-mail"

	"shelftalker/app/models"
	"shelftalker/views"
)

// Mailer empties the outbox.
type Mailer struct {
	client *mail.Client
	store  *models.Store
	shop   *views.Shop
	log    *slog.Logger
}

// New checks mailURL, and connects to nothing yet.
func New(mailURL string, store *models.Store, shop *views.Shop, log *slog.Logger) (*Mailer, error) {
	client, err := newClient(mailURL, shop.Site)
	if err != nil {
		return nil, err
	}
	return &Mailer{client, store, shop, log}, nil
}

// Send sends the mails that are due. One that fails stays in the outbox, and is tried again for as long as it matters.
func (m *Mailer) Send(ctx context.Context) error {
	for {
		queued, err := m.store.ClaimMail(ctx)
		if errors.Is(err, models.ErrNotFound) {
			return nil
		} else if err != nil {
			return err
		}
		failure := m.send(ctx, queued)
		if failure != nil {
			m.log.Warn("a mail was not sent, and will be tried again", "reservation", queued.ReservationID, "error", failure)
		}
		if err := m.store.FinishMail(context.WithoutCancel(ctx), queued, failure); err != nil {
			return err
		}
	}
}

func (m *Mailer) send(ctx context.Context, queued *models.Mail) error {
	r, err := m.store.Reservation(ctx, queued.ReservationID)
	if err != nil || !r.Status.Open() {
		return err // a closed reservation needs no mail
	}
	site := m.shop.Site
	to, subject, body := m.compose(queued.Kind, r)
	message := mail.NewMsg()
	if errors.Join(message.FromFormat(site.Name, site.Email), message.To(to)) != nil {
		return errors.New("an address cannot be put in a mail")
	}
	message.Subject(subject)
	message.SetBodyString(mail.TypeTextPlain, body)
	// The same id on every try lets a mailbox drop a repeat.
	public, _ := url.Parse(m.shop.URL) // checked with the settings
	message.SetMessageIDWithValue(fmt.Sprintf("reservation-%d-%s-%d@%s", r.ID, queued.Kind, r.CreatedAt.Unix(), public.Hostname()))

	ctx, cancel := context.WithTimeout(ctx, sendLimit)
	defer cancel()
	return withoutDetails(m.client.DialAndSendWithContext(ctx, message))
}

// compose puts nothing that the visitor typed in the visitor's mail, so the form is of no use for writing to strangers.
func (m *Mailer) compose(kind models.MailKind, r *models.Reservation) (to, subject, body string) {
	site := m.shop.Site
	if kind == models.MailToVisitor {
		lines := append([]string{
			m.shop.T("mail.ready_body", "Title", r.Title, "Link", m.shop.URL+views.ReservationPath(r.Token)), "", site.Name, site.Address,
		}, site.OpeningHours...)
		return r.Email, m.shop.T("mail.ready_subject", "Shop", site.Name), strings.Join(lines, "\n")
	}
	// The visitor's details stay in the database, where they are erased on time.
	return site.Email, fmt.Sprintf("New reservation %d", r.ID),
		fmt.Sprintf("A visitor has asked for “%s” (ISBN %s).\n\n%s/admin/reservations\n", r.Title, r.ISBN, m.shop.URL)
}

// withoutDetails drops the text of a server's refusal, which repeats the recipient's address.
func withoutDetails(err error) error {
	if refusal, ok := errors.AsType[*mail.SendError](err); ok {
		return fmt.Errorf("%s: the mail server answered %d", refusal.Reason, refusal.ErrorCode())
	}
	return err
}
