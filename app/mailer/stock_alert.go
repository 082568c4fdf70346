package mailer

import (
	"context"

	"shelftalker/app/book"
	"shelftalker/internal/outbox"
	"shelftalker/views"
)

func (m *Mailer) backInStock(ctx context.Context, queued outbox.Batch) (message, error) {
	alert, err := m.store.OrderStore().StockAlert(ctx, queued.AboutID)
	if err != nil {
		return message{}, err
	}
	b, err := m.store.PublicBook(ctx, alert.ISBN)
	if err != nil {
		return message{}, err
	}
	c := b.Copy()
	if c.Stock != book.InStock {
		return message{}, outbox.ErrOutdated
	}
	t := m.shop.T
	news := t("mail.back_body", "Title", c.Name()) + "\n" + m.shop.URL + views.BookPath(c.ISBN)
	return message{
		to:      alert.Email,
		subject: t("mail.back_subject", "Title", book.Clip(c.Name(), 80), "Shop", m.shop.Site.Name),
		body:    paragraphs(t("mail.greeting"), news, t("mail.back_once"), m.shop.WhereToCollect()),
		since:   alert.EndsAt,
	}, nil
}
