package mailer

import "context"

// Send sends the mails that are due.
//
// Deprecated: use Work.
func (m *Mailer) Send(ctx context.Context) error {
	_, err := m.Work(ctx)
	return err
}
