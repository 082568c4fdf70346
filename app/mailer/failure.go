package mailer

import (
	"crypto/tls"
	"errors"
	"regexp"
	"strings"

	"github.com/wneessen/go-mail"

	"shelftalker/app/internal/publicnet"
	"shelftalker/app/models"
	"shelftalker/lang"
)

// undeliverable is a failure after which the mail must not be tried again.
type undeliverable struct{ error }

func (u undeliverable) Unwrap() []error { return []error{u.error, models.ErrUndeliverable} }

// translated returns a failure in the shop's language, since staff read it as it is stored.
func (m *Mailer) translated(failure error) error {
	text := errors.New(m.shop.Text(failure))
	if errors.Is(failure, models.ErrUndeliverable) {
		return undeliverable{text}
	}
	return text
}

var (
	// badMailbox matches RFC 3463's enhanced codes, and the usual words, for a recipient who does not exist or takes no mail.
	// 5.1.7 and 5.1.8 are about the sender.
	badMailbox = regexp.MustCompile(`(?i)\b5\.(1\.(10|[1-46])|2\.[12])\b|user unknown|unknown user|no such (user|mailbox|recipient)|mailbox (unavailable|not found)`)
	// aboutTheShop matches a refusal of the shop's own set-up or reputation; 5.7 is "security or policy".
	// Servers such as Postfix hold these back until the recipient is named.
	aboutTheShop = regexp.MustCompile(`(?i)\b5\.(1\.[78]|7\.\d+)\b|relay|rcpthosts|bl[ao]ck ?list|blocked|\b(dns|r)bl\b|auth|log ?in|\b(helo|ehlo)\b|sender|client host|hostname|tls|encrypt|\bspf\b|quota|limit`)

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
// It wraps models.ErrUndeliverable if trying again is pointless, or could deliver the mail once too often.
func (m *Mailer) explain(err error, queued *models.Mail, to string) error {
	text, _, _ := strings.Cut(m.hider.Replace(err.Error()), ", affected ") // the library appends the recipient and the message's id
	if queued.Kind != models.MailToShop {
		text = privateLink.ReplaceAllString(m.withoutAddress(text, to), "/$1/…")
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
	case queued.Kind != models.MailToShop && refusesRecipient(refusal.Reason, refusal.ErrorCode(), text):
		return undeliverable{inWords(text)}
	}
	return inWords(text)
}

// inWords quotes the server's reply, if the library's error has one, and otherwise the error itself.
func inWords(text string) error {
	if found := serverReply.FindStringSubmatch(text); found != nil {
		return lang.Error("mail_error.refused", "Reply", found[1])
	}
	return lang.Error("mail_error.unreachable", "Detail", text)
}

// refusesRecipient tells a lasting refusal of one address from one that mending the shop's settings would cure.
func refusesRecipient(step mail.SendErrReason, code int, text string) bool {
	switch {
	case code < 500, step == mail.ErrSMTPMailFrom:
		return false
	case badMailbox.MatchString(text):
		return true
	}
	// RFC 5321 and RFC 4954: 503 is a command out of turn, 504 an unknown parameter, and 53x a want of authentication.
	return step == mail.ErrSMTPRcptTo && code != 503 && code != 504 && code/10 != 53 && !aboutTheShop.MatchString(text)
}

// withoutAddress takes a visitor's address out of a server's reply, which is logged and so outlives the erasing of their details.
func (m *Mailer) withoutAddress(text, visitor string) string {
	text = mailAddress.ReplaceAllStringFunc(text, func(address string) string {
		if strings.EqualFold(address, m.shop.Site.Email) {
			return address
		}
		return "…"
	})
	mailbox, _, _ := strings.Cut(visitor, "@")
	return regexp.MustCompile(`(?i)(^|[\s<"'])`+regexp.QuoteMeta(mailbox)+`($|[\s>"':,.])`).ReplaceAllString(text, "$1…$2")
}
