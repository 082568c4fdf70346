// Package mailer sends the mails that wait in the outbox, the table mails. Start at Mailer.Send.
package mailer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"strings"
	"sync"

	"github.com/wneessen/go-mail"

	"shelftalker/app/internal/publicnet"
	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/internal/contact"
	"shelftalker/lang"
	"shelftalker/views"
)

// Mailer empties the outbox.
type Mailer struct {
	client *mail.Client
	host   string // of APP_URL, as EHLO and Message-ID take it
	sender string // "" for the shop's own address
	hider  *strings.Replacer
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
	return NewFromEnv(config.Env{MailURL: mailURL}, store, shop, log)
}

// NewFromEnv is New for env.MailURL, and heeds env.MailPublicOnly.
func NewFromEnv(env config.Env, store *models.Store, shop *views.Shop, log *slog.Logger) (*Mailer, error) {
	public, err := url.Parse(shop.URL)
	if err != nil {
		return nil, err
	}
	host := ehloName(public.Hostname())
	var dial mail.DialContextFunc
	if env.MailPublicOnly {
		dial = publicnet.Dialer{}.DialContext
	}
	client, err := newClient(env.MailURL, dial, shop.Site, mail.WithHELO(host))
	if err != nil {
		return nil, err
	}
	return &Mailer{client: client, host: host, sender: senderIn(env.MailURL), hider: passwordHider(env.MailURL), store: store, shop: shop, log: log}, nil
}

// from is the sender's address, as a mail server needs it.
func (m *Mailer) from() string { return contact.ASCII(cmp.Or(m.sender, m.shop.Site.Email)) }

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
		if failure != nil && !errors.Is(failure, models.ErrMailOutdated) {
			m.log.Warn("a mail was not sent", "kind", queued.Kind, "reservation", queued.ReservationID, "error", failure)
			failure = m.translated(failure)
		}
		m.unrecorded = &attempt{queued, failure}
	}
}

func (m *Mailer) send(ctx context.Context, queued *models.Mail) error {
	text, err := m.compose(ctx, queued)
	if err != nil {
		return err
	}
	return m.deliver(ctx, queued, text)
}

// SendTest sends a mail that only shows that the settings work. It returns when ctx ends, though the mail may yet go.
func (m *Mailer) SendTest(ctx context.Context, to string) error {
	text := message{to: to, subject: m.shop.T("mail_test.subject", "Shop", m.shop.Site.Name), body: m.shop.T("mail_test.body", "Address", m.shop.URL)}
	text.since = m.store.Now()
	result := make(chan error, 1)
	go func() {
		result <- m.deliver(ctx, &models.Mail{Kind: models.MailToShop, ID: text.since.UnixMicro()}, text)
	}()
	select {
	case err := <-result:
		return err
	case <-ctx.Done(): // the library heeds ctx only while it connects
		return lang.Error("mail_error.silent")
	}
}

func (m *Mailer) deliver(ctx context.Context, queued *models.Mail, text message) error {
	site := m.shop.Site
	msg := mail.NewMsg()
	if msg.FromFormat(site.Name, m.from()) != nil {
		return lang.Error("mail_error.sender")
	}
	if public := contact.ASCII(site.Email); public != m.from() && msg.ReplyToFormat(site.Name, public) != nil {
		return lang.Error("mail_error.sender")
	}
	if msg.To(contact.ASCII(text.to)) != nil {
		return undeliverable{lang.M("mail_error.recipient")}
	}
	msg.Subject(text.subject)
	msg.SetBodyString(mail.TypeTextPlain, text.body+"\n")
	msg.SetGenHeader("Auto-Submitted", "auto-generated") // RFC 3834: so that no out-of-office reply comes back
	// The same id on every try lets a mailbox drop a repeat.
	msg.SetMessageIDWithValue(fmt.Sprintf("%s-%d-%d@%s", queued.Kind, queued.ID, text.since.Unix(), m.host))

	// Once the server has accepted the mail it is delivered, whatever becomes of RSET and QUIT.
	if err := m.client.DialAndSendWithContext(ctx, msg); err != nil && !msg.IsDelivered() && !accepted(err) {
		return m.explain(ctx, err, queued, text.to)
	}
	return nil
}
