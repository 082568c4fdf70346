package mailer

import (
	"context"

	"shelftalker/config"
	"shelftalker/internal/outbox"

	adminviews "shelftalker/views/admin"
)

// passwordLink makes its link only now, so that the outbox holds no secret and a delay does not use up the link's time.
func (m *Mailer) passwordLink(ctx context.Context, queued outbox.Batch) (message, error) {
	user, err := m.store.User(ctx, queued.AboutID)
	if err != nil {
		return message{}, err
	}
	token, err := m.store.NewPasswordLink(ctx, user, 0)
	if err != nil {
		return message{}, err
	}
	t, name, shop := m.shop.T, "reset", m.shop.Site.Name
	if user.Invited() {
		name = "invitation"
	}
	body := paragraphs(t("mail.greeting"), t("mail_body."+name, "Shop", shop)+"\n"+m.shop.URL+adminviews.PasswordLinkPath(token),
		t("password_link.life", "Length", config.Duration(user.LinkLife()).Message()))
	return message{to: user.Email, subject: t("mail_subject."+name, "Shop", shop), body: body, since: user.CreatedAt}, nil
}
