package mailer

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"shelftalker/internal/db"
	"shelftalker/internal/orders"
	"shelftalker/internal/outbox"
	"shelftalker/internal/payments"
)

// message is a mail's text. Nothing that a visitor typed goes into it, so the forms cannot be used to send strangers spam.
type message struct {
	to, subject, body string
	forShop           bool      // it goes to the shop's own address, so a refusal is never the recipient's fault
	since             time.Time // a time that is the same on every try, and unlike that of a mail in another database
}

// letter is how one kind of mail is written. write goes by the state of things now, and fails with outbox.ErrOutdated or
// db.ErrNotFound if nothing is left to say.
type letter struct {
	kind  outbox.Kind
	write func(context.Context, outbox.Batch) (message, error)
}

// letters lists every kind of mail.
func (m *Mailer) letters() []letter {
	return []letter{
		{orders.MailNewOrder, m.toShop("new")},
		{orders.MailWithdrawn, m.toShop("withdrawn")},
		{orders.MailReceipt, m.toVisitor("receipt", m.shop.NewsOfLine)},
		{orders.MailReady, m.toVisitor("ready", m.shop.NewsOfLine)},
		{orders.MailReminder, m.toVisitor("reminder", m.shop.NewsOfLine)},
		{orders.MailDayMoved, m.toVisitor("day_moved", m.newsOfDay)},
		{orders.MailCancelled, m.cancelled},
		{orders.MailPosted, m.toVisitor("posted", m.newsOfParcel)},
		{orders.MailPleasePay, m.toVisitor("please_pay", m.shop.NewsOfLine)},
		{orders.MailEventMoved, m.toVisitor("event_moved", m.shop.NewsOfLine)},
		{orders.MailWithdrawal, m.withdrawal},
		{orders.MailWithdrawalForShop, m.toShop("withdrawal")},
		{payments.MailPaid, m.aboutPayment("paid", payments.Paid)},
		{payments.MailFailed, m.aboutPayment("payment_failed", payments.Failed)},
		{payments.MailRefunded, m.refunded},
		{payments.MailNewAccount, m.newAccount},
		{orders.MailBackInStock, m.backInStock},
		{outbox.PasswordLink, m.passwordLink},
	}
}

func (m *Mailer) compose(ctx context.Context, queued outbox.Batch) (message, error) {
	letters := m.letters()
	at := slices.IndexFunc(letters, func(l letter) bool { return queued.Is(l.kind) }) // the worker claims no other kind
	text, err := letters[at].write(ctx, queued)
	if errors.Is(err, db.ErrNotFound) {
		err = outbox.ErrOutdated
	}
	return text, err
}

// paragraphs leaves out those that are empty.
func paragraphs(texts ...string) string {
	return strings.Join(slices.DeleteFunc(texts, func(text string) bool { return text == "" }), "\n\n")
}
