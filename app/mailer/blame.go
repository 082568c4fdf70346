package mailer

import (
	"context"
	"regexp"
	"strings"

	"github.com/wneessen/go-mail"

	"shelftalker/internal/contact"
)

// A mail is given up only if its recipient is at fault. Servers such as Postfix and Exim hold a refusal of the sender back until the
// recipient is named, and may word it "user unknown". To blame the visitor for that would throw away everybody's mail.

// blame is whose fault a refusal is, going by its words.
type blame int

const (
	theShop blame = iota // or nobody: trying again may help
	theRecipient
	eitherOne
)

var (
	// aboutTheSender matches a refusal of the shop's own address or mailbox. 5.1.7 and 5.1.8 are RFC 3463's codes for that.
	aboutTheSender = regexp.MustCompile(`(?i)\b5\.1\.[078]\b|sender|absender|exp[eé]diteur|remitente|mittente|afzender|from[ :-]?address|mail from|` +
		`return.path|reverse.path|callout|verification failed|submission|send ?as`)
	// noSuchMailbox matches the codes, and the usual words, for a recipient who does not exist.
	noSuchMailbox = regexp.MustCompile(`(?i)\b5\.1\.(10|[1-46])\b|user unknown|unknown user|no such (user|mailbox|recipient)|mailbox (unavailable|not found)`)
	// closedMailbox matches one that is full or disabled. After the mail's text, that may be the sender's own.
	closedMailbox = regexp.MustCompile(`\b5\.2\.[12]\b`)
	// aboutTheShop matches a refusal of the shop's set-up or reputation; 5.7 is "security or policy".
	aboutTheShop = regexp.MustCompile(`(?i)\b5\.7\.\d+\b|relay|rcpthosts|bl[ao]ck ?list|blocked|\b(dns|r)bl\b|auth|log ?in|\b(helo|ehlo)\b|client host|` +
		`hostname|tls|encrypt|\bspf\b|quota|limit`)
)

// judge reads a refusal. The recipient's address has been taken out of text, and sender is the shop's.
func judge(step mail.SendErrReason, code int, text, sender string) blame {
	switch {
	case code < 500, step == mail.ErrSMTPMailFrom:
		return theShop
	case aboutTheSender.MatchString(text), strings.Contains(strings.ToLower(text), strings.ToLower(sender)):
		return theShop
	case noSuchMailbox.MatchString(text), step == mail.ErrSMTPRcptTo && closedMailbox.MatchString(text):
		return theRecipient
	// RFC 5321 and RFC 4954: 503 is a command out of turn, 504 an unknown parameter, and 53x a want of authentication.
	case step != mail.ErrSMTPRcptTo, code == 503, code == 504, code/10 == 53, aboutTheShop.MatchString(text):
		return theShop
	case strings.Contains(text, "…"): // it names the recipient
		return theRecipient
	}
	return eitherOne
}

// blamesRecipient settles a doubt by asking the server whether it would take a mail to the shop itself. It sends none.
func (m *Mailer) blamesRecipient(ctx context.Context, refusal *mail.SendError, text string) bool {
	if verdict := judge(refusal.Reason, refusal.ErrorCode(), text, m.from()); verdict != eitherOne {
		return verdict == theRecipient
	}
	session, err := m.client.DialToSMTPClientWithContext(ctx)
	if err != nil {
		return false
	}
	defer m.client.CloseWithSMTPClient(session) //nolint:errcheck // the answer is known by then
	return session.Mail("<"+m.from()+">") == nil && session.Rcpt("<"+contact.ASCII(m.shop.Site.Email)+">") == nil
}
