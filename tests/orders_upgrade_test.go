package tests

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"shelftalker/config"
	"shelftalker/internal/upgrade"
	"shelftalker/tests/rig"
)

func TestReservationsOfTheFirstReleaseCarryOn(t *testing.T) {
	t.Parallel()
	rig.EachDatabase(t, func(t *testing.T, db rig.Database) {
		s := openMailShop(t, db)
		s.stop() // first, or it might give the restored line an end before the clock has moved
		s.run("", "restore", "--replace", "testdata/release-1/shop.backup").says("1 reservation")
		mails, stored := s.mail.String(), db.Open(t)
		token := func(id int) string { return strings.Repeat(string(rune('A'+id)), 26) }
		var old upgrade.Orders
		for i, status := range []string{"ready", "collected", "cancelled"} { // with only the columns that release 1 knows
			var closedAt *time.Time
			if status != "ready" {
				closedAt = new(s.clock.Now().Add(399 * config.Day))
			}
			rig.Check(t, old.Add("reservations", map[string]any{
				"id": i + 2, "token": token(i + 2), "isbn": string(rig.ISBN(1)), "title": "Book 1", "kind": "shelf", "status": status, "name": "Old " + status,
				"email": "old@home.example", "phone": "", "seen_price": "{}", "checked_price": "{}", "created_at": s.clock.Now(), "closed_at": closedAt, "erased": 0,
			}))
		}
		rig.Check(t, old.Write(stored))
		s.clock.Advance(400 * config.Day)
		s.shop = s.startServer(nil)
		s.settle()
		rig.Equal(t, "mails", s.mail.String(), mails)
		s.Get("/reservations/"+token(2)).Is(http.StatusOK, "ready to collect", "until 20 April 2027", "Reference R-2", "Old ready")
		s.Get("/reservations/"+token(3)).Is(http.StatusOK, "You have collected")
		s.Get("/reservations/"+token(4)).Is(http.StatusOK, "is cancelled")
		s.app.Cache.Refresh(t.Context(), rig.ISBNs(1), nil)
		s.stockIs(1, "1 in stock")
		staff := s.signIn("admin@shop.example")
		rig.Equal(t, "found by name", staff.Get("/admin/reservations?q=old").Find("[data-kind]").Length(), 3)
		undo(move(staff, "collected", 2))
		s.settle()
		rig.Equal(t, "mails to one who was told before the upgrade", s.subjects("old@home.example"), "")
	})
}
