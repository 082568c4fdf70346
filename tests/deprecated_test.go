//nolint:staticcheck // the old names are the subject
package tests

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"shelftalker/app/models"
	"shelftalker/config"

	oldorders "shelftalker/app/orders"
	"shelftalker/views"

	"github.com/a-h/templ"

	"shelftalker/tests/rig"
	adminviews "shelftalker/views/admin"
)

func TestTheStoresFirstMethodsForReservationsStillWork(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		s.publish("Picks", rig.ISBN(1))
		ctx, store := t.Context(), s.app.Store
		r := models.Reservation{Token: "token", ISBN: rig.ISBN(1), Title: "Book 1", Kind: models.FromShelf, Name: "Ann", Email: "ann@home.example"}
		for range 2 {
			rig.Check(t, store.Reserve(ctx, r, true))
			rig.Check(t, store.MoveReservation(ctx, 1, models.ReservationReady, true))
		}
		rig.Equal(t, "a move that may not follow", fmt.Sprint(store.MoveReservation(ctx, 1, models.ReservationNew, true)), "That reservation is already ready.")
		for _, want := range []models.MailKind{models.MailToShop, models.MailToVisitor} {
			mail, err := store.ClaimMail(ctx)
			rig.Check(t, err)
			rig.Equal(t, "the mail", mail.Kind, want)
		}
		s.work()
		s.Get("/reservations/token").Is(http.StatusOK, "1 copy", "until 16 March 2026")
		s.stockIs(1, "2 in stock")
	})
}

// This is what a program written against release 2 might do with an order.
func TestTheSecondReleasesOrdersMailsAndViewsStillWork(t *testing.T) {
	eachShop(t, ordering, func(t *testing.T, s *shop) {
		s.publish("Picks", rig.ISBNs(2)...)
		ctx, store := t.Context(), s.app.Store
		desk := oldorders.Desk{Store: store, Books: s.app.Cache, Site: config.DefaultSite(), Mail: true}
		books, err := oldorders.ParseBooks("2 x " + string(rig.ISBN(1)) + "\n" + string(rig.ISBN(2)))
		rig.Check(t, err)
		rig.Check(t, desk.Place(ctx, models.NewOrder{Token: "token", Name: "Ann", Email: "ann@home.example", Books: books}, "192.0.2.1"))

		order, err := store.OrderByToken(ctx, "token")
		rig.Check(t, err)
		rig.Equal(t, "the order", fmt.Sprintln(order.Number(), order.Token(), order.Person().Name, len(order.Open())), "1 token Ann 2\n")
		second, err := store.ReservationByToken(ctx, order[1].Token)
		rig.Check(t, err)
		rig.Equal(t, "its second line", fmt.Sprintln(second.ID, second.Number(), second.Email, second.Title, second.OnHold()), "2 1 ann@home.example Book 2 true\n")
		_, err = store.Reservation(ctx, 9)
		rig.Equal(t, "a line that is not there", err, models.ErrNotFound)

		for _, kind := range []models.MailKind{models.MailToShop, "receipt"} {
			mail, err := store.ClaimMail(ctx)
			rig.Check(t, err)
			lines, err := store.MailLines(ctx, mail)
			rig.Check(t, errors.Join(err, store.FinishMail(ctx, mail, fmt.Errorf("no mailbox: %w", models.ErrUndeliverable))))
			rig.Equal(t, "the mail", fmt.Sprintln(mail.Kind, mail.ReservationID, lines, mail.GivenUp()), string(kind)+" 1 [1] true\n")
		}
		moved, err := store.MoveReservations(ctx, models.Move{IDs: []int64{2}, Action: models.ActionReady, By: "Bo"}, desk.Terms())
		rig.Check(t, err)
		step, stepErr := store.Step(ctx, moved.Step)
		page, pageErr := store.Reservations(ctx, models.ReservationNew, 1, 10)
		counts, countsErr := store.DeskCounts(ctx)
		history, historyErr := store.OrderHistory(ctx, order)
		shop, shopErr := views.NewShop(config.DefaultSite(), s.Base)
		rig.Check(t, errors.Join(stepErr, pageErr, countsErr, historyErr, shopErr))
		rig.Equal(t, "the counts", counts, models.DeskCounts{New: 1, Ready: 1})
		rig.Equal(t, "the failed mail", page.Items[0].FailedMail.ReservationID, 1)

		pages := adminviews.Desk{Page: adminviews.Page{Shop: shop, User: &models.User{}, Done: "ready"}, LastMove: adminviews.LastMove{Moved: step}}
		for want, view := range map[string]templ.Component{
			"/reservations/token/cancel": shop.Order(order),
			"Book 2":                     shop.Reservation(second),
			"no mailbox":                 pages.List(adminviews.DeskList{Page: page, Tab: "new", Counts: counts}),
			"Bo":                         pages.Order(order, history, adminviews.LineForm{}),
			"ann@home.example":           pages.Slips([]models.Order{order}),
			"Book 1":                     pages.PickList(page, models.Page[models.Reservation]{}),
		} {
			var html strings.Builder
			rig.Check(t, view.Render(ctx, &html))
			rig.Equal(t, "a page has "+want, strings.Contains(html.String(), want), true)
		}
	})
}
