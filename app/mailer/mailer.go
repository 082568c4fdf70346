// Package mailer sends the mails that wait in the outbox, the table mails. Start at Mailer.Send.
package mailer

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"strconv"
	"strings"
	"sync"

	"github.com/wneessen/go-mail"

	"shelftalker/app/models"
	"shelftalker/lang"
	"shelftalker/views"
)

// Mailer empties the outbox.
type Mailer struct {
	client *mail.Client
	host   string // of APP_URL, as EHLO and Message-ID take it
	store  *models.Store
	shop   *views.Shop
	log    *slog.Logger

	mu         sync.Mutex
	unrecorded *attempt // the last attempt, while the database has not taken its result
}

type attempt struct {
	mail    *models.Mail
	failure error
}

// New checks mailURL, and connects to nothing yet.
func New(mailURL string, store *models.Store, shop *views.Shop, log *slog.Logger) (*Mailer, error) {
	public, err := url.Parse(shop.URL)
	if err != nil {
		return nil, err
	}
	host := ehloName(public.Hostname())
	client, err := newClient(mailURL, shop.Site, mail.WithHELO(host))
	if err != nil {
		return nil, err
	}
	return &Mailer{client: client, host: host, store: store, shop: shop, log: log}, nil
}

// Send sends the mails that are due. One that fails stays in the outbox, and is tried again unless that cannot help.
func (m *Mailer) Send(ctx context.Context) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	for {
		// Nothing is claimed until the last result is stored, or a delivered mail would come round again.
		if last := m.unrecorded; last != nil {
			if err := m.store.FinishMail(context.WithoutCancel(ctx), last.mail, last.failure); err != nil {
				return err
			}
			m.unrecorded = nil
		}
		queued, err := m.store.ClaimMail(ctx)
		if errors.Is(err, models.ErrNotFound) {
			return nil
		} else if err != nil {
			return err
		}
		failure := m.send(ctx, queued)
		if failure != nil {
			m.log.Warn("a mail was not sent", "reservation", queued.ReservationID, "error", failure)
		}
		m.unrecorded = &attempt{queued, m.translated(failure)}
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
	if message.FromFormat(site.Name, site.Email) != nil {
		return lang.Error("mail_error.sender")
	}
	if message.To(to) != nil {
		return undeliverable{lang.M("mail_error.recipient")}
	}
	message.Subject(subject)
	message.SetBodyString(mail.TypeTextPlain, body)
	// The same id on every try lets a mailbox drop a repeat.
	message.SetMessageIDWithValue(fmt.Sprintf("reservation-%d-%s-%d@%s", r.ID, queued.Kind, r.CreatedAt.Unix(), m.host))

	// Once the server has accepted the mail it is delivered, whatever becomes of RSET and QUIT.
	if err := m.client.DialAndSendWithContext(ctx, message); err != nil && !message.IsDelivered() && !accepted(err) {
		return m.explain(err, queued, to)
	}
	return nil
}

// compose writes a mail. Nothing that the visitor typed goes into it, so the form cannot be used to send strangers spam.
func (m *Mailer) compose(kind models.MailKind, r *models.Reservation) (to, subject, body string) {
	site := m.shop.Site
	if kind == models.MailToVisitor {
		lines := append([]string{
			m.shop.T("mail.ready_body", "Title", r.Title, "Link", m.shop.URL+views.ReservationPath(r.Token)), "", site.Name, site.Address,
		}, site.OpeningHours...)
		return r.Email, m.shop.T("mail.ready_subject", "Shop", site.Name), strings.Join(lines, "\n")
	}
	// The visitor's name and contact are left out, because a copy in a mailbox could not be erased on time.
	return site.Email, m.shop.T("mail.new_subject", "Number", strconv.FormatInt(r.ID, 10)),
		m.shop.T("mail.new_body", "Title", r.Title, "ISBN", r.ISBN, "Link", m.shop.URL+"/admin/reservations") + "\n"
}
