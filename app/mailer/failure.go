package mailer

import (
	"context"
	"crypto/tls"
	"errors"
	"regexp"
	"strings"

	"github.com/wneessen/go-mail"

	"shelftalker/internal/outbox"
	"shelftalker/internal/publicnet"
	"shelftalker/lang"
)

// undeliverable is a failure after which the mail must not be tried again.
type undeliverable struct{ error }

func (u undeliverable) Unwrap() []error { return []error{u.error, outbox.ErrUndeliverable} }

// translated returns a failure in the shop's language, since staff read it as it is stored.
func (m *Mailer) translated(failure error) error {
	text := errors.New(m.shop.Text(failure))
	if errors.Is(failure, outbox.ErrUndeliverable) {
		return undeliverable{text}
	}
	return text
}

var (
	// privateLink matches the secret end of a link, which a spam filter may quote in its refusal.
	privateLink = regexp.MustCompile(`(?i)/(reset|reservations)/\S+`)

	serverReply = regexp.MustCompile(`(?s): ([45]\d\d .*)`)
	mailAddress = regexp.MustCompile(`[^\s<>"',;:()]+@[^\s<>"',;:()]+`)
)

// accepted reports that the server took the mail with a reply such as 251, which the library treats as an error.
func accepted(err error) bool {
	refusal, ok := errors.AsType[*mail.SendError](err)
	return ok && refusal.Reason == mail.ErrSMTPDataClose && strings.HasPrefix(refusal.Error(), refusal.Reason.String()+": 2")
}

// explain turns the mail library's error into one for staff, with the server's own words.
// It wraps outbox.ErrUndeliverable if trying again is pointless, or could deliver the mail once too often.
func (m *Mailer) explain(ctx context.Context, err error, queued outbox.Message, sent message) error {
	text, _, _ := strings.Cut(m.hider.Replace(err.Error()), ", affected ") // the library appends the recipient and the message's id
	if !sent.forShop {
		text = privateLink.ReplaceAllString(m.withoutAddress(text, sent.to), "/$1/…")
	}
	refusal, ok := errors.AsType[*mail.SendError](err)
	certificate, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	switch {
	case errors.Is(err, publicnet.ErrPrivate):
		return lang.Error("request_error.private", "Detail", text)
	case errors.As(err, new(tls.RecordHeaderError)):
		return lang.Error("mail_error.not_tls")
	case untrusted:
		return lang.Error("mail_error.certificate", "Detail", certificate.Err.Error())
	case strings.Contains(text, "does not support STARTTLS"): // the library has no error value for it
		return lang.Error("mail_error.no_starttls")
	case !ok:
	case refusal.Reason == mail.ErrSMTPDataClose && refusal.ErrorCode() == 0:
		// The mail was sent whole but got no reply, so it may have been delivered.
		// One more try makes a lost mail unlikely. More would flood a visitor whose server always does this.
		unconfirmed := lang.M("mail_error.unconfirmed")
		if queued.LastError == m.shop.Text(unconfirmed) {
			return undeliverable{unconfirmed}
		}
		return unconfirmed
	case !sent.forShop && m.blamesRecipient(ctx, refusal, text):
		return undeliverable{inWords(text)}
	}
	return withAdvice(inWords(text), text)
}

// inWords quotes the server's reply, if the library's error has one, and otherwise the error itself.
func inWords(text string) error {
	if found := serverReply.FindStringSubmatch(text); found != nil {
		return lang.Error("mail_error.refused", "Reply", found[1])
	}
	return lang.Error("mail_error.unreachable", "Detail", text)
}

var (
	refusedPassword = regexp.MustCompile(`(?i)\b53[45]\b|\b5\.7\.(8|9|30|57|139)\b|basic auth|SMTP AUTH failed`)
	refusedDomain   = regexp.MustCompile(`(?i)\b(spf|dkim|dmarc)\b|\b5\.7\.(2[0-7]|60|509|515)\b|send ?as|not owned|sender`)
)

// withAdvice adds what usually mends a refusal of the shop's password or of its sender.
func withAdvice(failure error, text string) error {
	switch {
	case refusedPassword.MatchString(text):
		return lang.Error("mail_error.advise_password", "Cause", failure)
	case refusedDomain.MatchString(text):
		return lang.Error("mail_error.advise_sender", "Cause", failure)
	}
	return failure
}

// withoutAddress takes a visitor's address out of a server's reply, which is logged and so outlives the erasing of their details.
func (m *Mailer) withoutAddress(text, visitor string) string {
	text = mailAddress.ReplaceAllStringFunc(text, func(address string) string {
		if strings.EqualFold(address, m.from()) {
			return address
		}
		return "…"
	})
	mailbox, _, _ := strings.Cut(visitor, "@")
	return regexp.MustCompile(`(?i)(^|[\s<"'])`+regexp.QuoteMeta(mailbox)+`($|[\s>"':,.])`).ReplaceAllString(text, "$1…$2")
}
