package models

import (
	"cmp"
	"context"
	"slices"

	"gorm.io/gorm"
)

// failedMail selects the mails that have failed at least once, newest first.
func failedMail(db *gorm.DB) *gorm.DB {
	return db.Model(&Mail{}).Where("last_error <> ''").Order("id DESC")
}

// loadFailedMail sets each reservation's FailedMail.
func (s *Store) loadFailedMail(ctx context.Context, reservations []Reservation) error {
	var mails []Mail
	err := failedMail(s.read(ctx)).Find(&mails, "kind NOT IN ? AND reservation_id IN ?", shopMails(), reservationIDs(reservations)).Error
	latest := map[int64]Mail{}
	for _, mail := range slices.Backward(mails) {
		latest[mail.ReservationID] = mail
	}
	for i := range reservations {
		reservations[i].FailedMail = latest[reservations[i].ID]
	}
	return err
}

// countFailedMail sets UnsentMail, MailError, Unreached and Uninvited.
func (s *Store) countFailedMail(ctx context.Context, a *Attention) error {
	var mails []Mail
	err := failedMail(s.read(ctx)).Find(&mails).Error
	counted := map[int64]bool{}
	for _, mail := range mails {
		message := cmp.Or(mail.BatchID, mail.ID)
		switch {
		case counted[message]:
		case !mail.GivenUp():
			a.UnsentMail, a.MailError = a.UnsentMail+1, cmp.Or(a.MailError, mail.LastError)
		case mail.Kind == MailToVisitor, mail.Kind == MailCancelled:
			a.Unreached++
		case mail.Kind == MailPasswordLink:
			a.Uninvited++
		}
		counted[message] = true
	}
	return err
}
