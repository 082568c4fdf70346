// Package mailer writes and sends the mails that wait in the outbox. Start at letters, in compose.go, which lists their kinds.
package mailer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"strings"
	"time"

	"github.com/wneessen/go-mail"

	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/internal/contact"
	"shelftalker/internal/outbox"
	"shelftalker/internal/publicnet"
	"shelftalker/internal/setting"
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

	worker *outbox.Worker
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
	m := &Mailer{client: client, host: host, sender: setting.ParseMailURL(env.MailURL).From, hider: passwordHider(env.MailURL), store: store, shop: shop, log: log}
	m.worker = &outbox.Worker{DB: store.DB(), Send: m.send}
	for _, letter := range m.letters() {
		m.worker.Kinds = append(m.worker.Kinds, letter.kind)
	}
	return m, nil
}

// from is the sender's address, as a mail server needs it.
func (m *Mailer) from() string { return contact.ASCII(cmp.Or(m.sender, m.shop.Site.Email)) }

// Work sends the mails that are due, and returns when the next one is. One that fails stays in the outbox, and is tried again unless
// that cannot help.
func (m *Mailer) Work(ctx context.Context) (next time.Time, err error) { return m.worker.Work(ctx) }

func (m *Mailer) send(ctx context.Context, queued outbox.Batch) error {
	text, err := m.compose(ctx, queued)
	if err == nil {
		err = m.deliver(ctx, queued.Message, text)
	}
	if err == nil || errors.Is(err, outbox.ErrOutdated) {
		return err
	}
	m.log.Warn("a mail was not sent", "kind", queued.Kind, "about", queued.AboutID, "error", err)
	return m.translated(err)
}

// SendTest sends a mail that only shows that the settings work. It returns when ctx ends, though the mail may yet go.
func (m *Mailer) SendTest(ctx context.Context, to string) error {
	text := message{to: to, forShop: true, subject: m.shop.T("mail_test.subject", "Shop", m.shop.Site.Name), body: m.shop.T("mail_test.body", "Address", m.shop.URL)}
	text.since = m.store.Now()
	result := make(chan error, 1)
	go func() {
		result <- m.deliver(ctx, outbox.Message{Kind: "test", ID: text.since.UnixMicro()}, text)
	}()
	select {
	case err := <-result:
		return err
	case <-ctx.Done(): // the library heeds ctx only while it connects
		return lang.Error("mail_error.silent")
	}
}

func (m *Mailer) deliver(ctx context.Context, queued outbox.Message, text message) error {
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
		return m.explain(ctx, err, queued, text)
	}
	return nil
}
