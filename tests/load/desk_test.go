//go:build linux

package load

import (
	"crypto/rand"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"gorm.io/gorm"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/internal/db"
	"shelftalker/internal/payments"
	"shelftalker/internal/upgrade"
	"shelftalker/tests/rig"
)

const deskLines = 50_000

// BenchmarkDesk measures the desk over HTTP, in milliseconds, after an upgrade with 50,000 reservations of release 1. None is
// erased, and a fifth of them are at each of the statuses new and ready, which is far more than a shop would leave open.
// Three in four have been paid for online in the last year, and those that are cancelled have been refunded.
func BenchmarkDesk(b *testing.B) {
	b.Run("sqlite", func(b *testing.B) { measureDesk(b, rig.SQLite(b)) })
	b.Run("mysql", func(b *testing.B) { measureDesk(b, rig.MySQL(b)) })
}

func measureDesk(b *testing.B, db rig.Database) {
	s, shelves := newShop(b, db, ""), rig.WholeShop(20_000, 0)
	s.run(rig.CSV(shelves), "stock", "import", "-")
	s.write("checkout.yaml", "postage: [{ countries: [IE], first: '3.50' }]\n")
	sql, rows := db.Open(b), make([]map[string]any, deskLines)
	for n := range rows {
		item, status := shelves[1+n*7%5003], []string{"new", "ready", "collected", "collected", "cancelled"}[n%5]
		rows[n] = map[string]any{
			"id": n + 1, "token": rand.Text(), "isbn": item[0], "title": item[1], "kind": []string{"shelf", "order", "confirm"}[n%3], "status": status,
			"name": shelves[1+n%9000][2], "email": fmt.Sprintf("reader%d@home.example", n%9000), "phone": "", "erased": 0,
			"seen_price": `{"minor":1250,"currency":"EUR"}`, "checked_price": "{}", "created_at": time.Now().UTC(), "closed_at": nil,
		}
		if n%5 >= 2 {
			rows[n]["closed_at"] = time.Now().UTC().Add(time.Duration(n-deskLines) * time.Second)
		}
	}
	var report strings.Builder
	note := func(what string, value float64) { fmt.Fprintf(&report, "%8.1f  %s\n", value, what) }
	note("converting the old reservations, as an upgrade does", milliseconds(func() {
		var old upgrade.Orders
		for _, row := range rows {
			rig.Check(b, old.Add("reservations", row))
		}
		rig.Check(b, sql.Transaction(old.Write))
	}))
	store, err := models.NewStore(b.Context(), sql, time.Now)
	rig.Check(b, err)
	var isbns []book.ISBN
	for _, item := range shelves[1:5004] {
		isbns = append(isbns, book.ISBN(item[0]))
	}
	for chunk := range slices.Chunk(isbns, 500) {
		rig.Check(b, store.AddStockedBooks(b.Context(), chunk))
	}

	server := s.server().start()
	note("giving the open ones their ends, in the background", milliseconds(func() {
		for left, pace := int64(1), time.Tick(250*time.Millisecond); left > 0; <-pace {
			rig.Check(b, sql.Table("reservations").Where("ends_at IS NULL AND closed_at IS NULL").Count(&left).Error)
		}
	}))
	payForMost(b, sql)
	staff := s.staff(server)
	measure := func(what string, send func(n int) (*http.Response, error)) {
		var times []float64
		for n := range 9 {
			times = append(times, milliseconds(func() {
				reply, err := send(n)
				rig.Check(b, err)
				defer reply.Body.Close()
				_, _ = io.Copy(io.Discard, reply.Body)
				rig.Equal(b, what, reply.StatusCode, http.StatusOK)
			}))
		}
		note(what, median(times))
	}
	const desk = "/admin/reservations"
	for _, path := range []string{
		"/admin", desk, desk + "?page=300", desk + "?status=ready", desk + "?status=missing", desk + "?status=collected", desk + "?status=collected&page=600",
		desk + "?q=nobody", desk + "?q=reader4321@home.example", desk + "?q=reader", desk + "?q=R-43210", desk + "?q=" + shelves[8][0],
		desk + "/43210", desk + "/pick-list", desk + "/to-order", desk + "/to-order.csv", desk + "/slips?id=1&id=6", desk + "/erase?q=reader4321", desk + "/erase?q=reader",
		desk + "?status=follow_up", desk + "/payments", desk + "/payments.csv",
	} {
		measure(path, func(int) (*http.Response, error) { return staff.Client.Get(staff.Base + path) })
	}
	measure("marking a line as ready, with the page after it", func(n int) (*http.Response, error) {
		return staff.PostForm(fmt.Sprint(staff.Base, desk, "/", 1+5*n), url.Values{"to": {"ready"}})
	})
	note("the next day's stock file", milliseconds(func() { s.run(rig.CSV(rig.WholeShop(20_000, 1)), "stock", "import", "-") }))
	fmt.Printf("\n%s\n%s", b.Name(), report.String())
}

// payForMost gives three orders in four a payment, and half of those go by post.
func payForMost(b *testing.B, sql *gorm.DB) {
	var paid []payments.Payment
	var refunded []payments.Refund
	amount := payments.Amount{Currency: "EUR", Goods: 1250}
	for id := int64(1); id <= deskLines; id++ {
		if id%4 == 0 {
			continue
		}
		at := time.Now().UTC().Add(time.Duration(id-deskLines) * 10 * time.Minute)
		paid = append(paid, payments.Payment{
			ID: id, OrderID: id, Token: rand.Text(), Method: payments.Online, State: payments.Paid, Amount: amount, CreatedAt: at, ClosesAt: at, PaidAt: &at,
		})
		if id%5 == 0 {
			refunded = append(refunded, payments.Refund{
				ID: id, PaymentID: id, OrderID: id, Token: rand.Text(), Method: payments.Online, State: payments.Done, Amount: amount, CreatedAt: at, SentAt: &at,
			})
		}
	}
	rig.Check(b, db.FirstError(
		sql.CreateInBatches(paid, 500),
		sql.CreateInBatches(refunded, 500),
		sql.Exec("UPDATE reservations SET sold = TRUE, paid = TRUE, payment_id = id WHERE id % 4 <> 0 AND id % 5 <> 0"),
		sql.Exec("UPDATE reservations SET sold = TRUE, refund_id = id WHERE id % 4 <> 0 AND id % 5 = 0"),
		sql.Exec("UPDATE orders SET currency = 'EUR', payment = 'online' WHERE id % 4 <> 0"),
		sql.Exec("UPDATE orders SET delivery = 'post', address = '1 Street', city = 'Town', country = 'IE' WHERE id % 4 <> 0 AND id % 8 < 4"),
	))
}
