package database_test

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"shelftalker/app/backup"
	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/database"
	"shelftalker/internal/orders"
	"shelftalker/internal/outbox"
	"shelftalker/lang"
	"shelftalker/tests/rig"
)

type row = map[string]any

var (
	placedAt = time.Date(2026, time.March, 1, 10, 30, 0, 0, time.UTC)
	endsAt   = placedAt.AddDate(100, 0, 0)
)

// oldShop is what a release stored, and how that must read afterwards.
type oldShop struct {
	schema       int64
	lines, mails []row
	want         string
}

var oldShops = map[string]oldShop{
	"release 1": {
		schema: 4,
		lines: []row{
			{"id": 1, "name": "Åsa Öberg", "email": "Asa@home.example"},
			{"id": 2, "status": "ready", "kind": "order", "name": "Bob", "phone": "020 7946 0000"},
			{"id": 3, "status": "collected", "name": "Cy", "email": "cy@home.example", "closed_at": placedAt},
			{"id": 5, "status": "cancelled", "erased": true, "closed_at": placedAt},
		},
		mails: []row{{"id": 8, "reservation_id": 2, "kind": "visitor"}},
		want: `R-1 token-1 "Åsa Öberg" "Asa@home.example" asa@home.example
  1: 1 × Emma €12.50 shelf new [counted] told held "" ""
R-2 token-2 "Bob" "020 7946 0000" 79460000
  2: 1 × Emma €12.50 order ready [] told ready "" ""
R-3 token-3 "Cy" "cy@home.example" cy@home.example
  3: 1 × Emma €12.50 shelf collected [taken] told ready "" ""
R-5 token-5 "" "" erased
  5: 1 × Emma €12.50 shelf cancelled [] told cancelled "" "" erased
mail 8: visitor, priority 0, about reservations 2, in group 2, 1 try: down
`,
	},
	"release 2": {
		schema: 12,
		lines: []row{
			{"id": 1, "order_id": 1, "status": "cancelled", "erased": true, "closed_at": placedAt},
			{"id": 2, "order_id": 1, "quantity": 3, "hold": "missing", "name": "Åsa Öberg", "email": "asa@home.example", "note": "Ring\nfirst", "ends_at": endsAt},
			{"id": 3, "order_id": 3, "kind": "confirm", "description": "A book of walks", "name": "Bob"},
			{"id": 4, "order_id": 1, "status": "ordered", "kind": "order", "hold": "partial", "name": "Åsa Öberg", "email": "asa@home.example"},
			{"id": 6, "name": "From an old server", "email": "old@home.example"},
			{"id": 7, "order_id": 7, "status": "cancelled", "erased": true, "note": "Half erased", "contact_key": "dee@home.example", "closed_at": placedAt},
		},
		mails: []row{
			{"id": 1, "reservation_id": 4, "kind": "reminder"},
			{"id": 2, "alert_id": 9, "kind": "back"},
			{"id": 3, "user_id": 5, "kind": "password"},
		},
		want: `R-1 token-1 "Åsa Öberg" "asa@home.example" asa@home.example
  1: 1 × Emma €12.50 shelf cancelled [] told cancelled "" "" erased
  2: 3 × Emma €12.50 shelf new [missing] told held "" "Ring\nfirst" ends
  4: 1 × Emma €12.50 order ordered [partial] told awaited "" ""
R-3 token-3 "Bob" ""
  3: 1 × Emma €12.50 confirm new [] told awaited "A book of walks" ""
R-6 token-6 "From an old server" "old@home.example" old@home.example
  6: 1 × Emma €12.50 shelf new [counted] told held "" ""
R-7 token-7 "" "" erased
  7: 1 × Emma €12.50 shelf cancelled [] told cancelled "" "" erased
mail 1: reminder, priority 0, about reservations 4, in group 1, 1 try: down
mail 2: back, priority 1, about stock_alerts 9, in group 0, 1 try: down
mail 3: password, priority -1, about users 5, in group 0, 1 try: down
`,
	},
}

func (old oldShop) store(t *testing.T, at rig.Database) {
	conn, err := database.OpenAt(t.Context(), at.URL, at.Dir, old.schema)
	rig.Check(t, err)
	insert := func(table string, usual, own row) {
		maps.Copy(usual, own)
		rig.Check(t, conn.Table(table).Create(usual).Error)
	}
	for _, line := range old.lines {
		insert("reservations", row{
			"token": fmt.Sprint("token-", line["id"]), "isbn": string(rig.ISBN(1)), "title": "Emma", "kind": "shelf", "status": "new", "name": "", "email": "", "phone": "",
			"seen_price": `{"minor":1250,"currency":"EUR"}`, "checked_price": "{}", "created_at": placedAt, "erased": false,
		}, line)
	}
	for _, mail := range old.mails {
		insert("mails", row{"reservation_id": 0, "attempts": 1, "due_at": placedAt, "last_error": "down"}, mail)
	}
	rig.Check(t, database.Close(conn))
}

// describe reads the orders as the shop does.
func describe(t *testing.T, at rig.Database) string {
	conn := at.Open(t)
	store, err := models.NewStore(t.Context(), conn, time.Now)
	rig.Check(t, err)
	all, err := store.OrderStore().Orders(t.Context(), []int64{1, 2, 3, 4, 5, 6, 7})
	rig.Check(t, err)
	var text string
	write := func(erased bool, format string, values ...any) {
		text += strings.TrimRight(fmt.Sprintf(format, values...), " ") + map[bool]string{true: " erased"}[erased] + "\n"
	}
	for _, order := range all {
		write(order.Erased, "R-%d %s %q %q %s", order.ID, order.Token, order.Name, order.Contact(), order.ContactKey)
		rig.Equal(t, "its date", order.CreatedAt.Equal(placedAt), true)
		for _, l := range order.Lines {
			ends := map[bool]string{true: "ends"}[l.EndsAt != nil && l.EndsAt.Equal(endsAt)]
			write(l.Erased, "  %d: %d × %s %s %s %s [%s] told %s %q %q %s", l.ID, l.Quantity, l.Title, lang.English().Price(l.Price()), l.Kind, l.Status, l.Hold, l.Told, l.Description, l.Note, ends)
		}
	}
	var messages []outbox.Message
	rig.Check(t, conn.Order("id").Find(&messages).Error)
	for _, m := range messages {
		write(false, "mail %d: %s, priority %d, about %s %d, in group %d, %d try: %s", m.ID, m.Kind, m.Priority, m.About, m.AboutID, m.GroupID, m.Attempts, m.LastError)
	}
	found, err := store.OrderStore().Search(t.Context(), orders.Search{Words: "oberg emma"}, 1, 10)
	rig.Check(t, err)
	rig.Equal(t, "Åsa's lines are found", len(found.Items) > 0, true)
	return text
}

func TestTheOrdersOfEachReleaseMigrateWhole(t *testing.T) {
	for name, old := range oldShops {
		t.Run(name, func(t *testing.T) {
			rig.EachDatabase(t, func(t *testing.T, at rig.Database) {
				old.store(t, at)
				rig.Equal(t, "the orders", describe(t, at), old.want)
			})
		})
	}
}

// MySQL cannot roll a step back, so a server that dies may leave it done and unrecorded.
func TestAnUpgradeOfTheOrdersGoesOnAfterAnyStep(t *testing.T) {
	old := oldShops["release 2"]
	for step := int64(15); step <= 18; step++ {
		t.Run(fmt.Sprint(step), func(t *testing.T) {
			rig.EachDatabase(t, func(t *testing.T, at rig.Database) {
				old.store(t, at)
				conn, err := database.OpenAt(t.Context(), at.URL, at.Dir, step)
				rig.Check(t, err)
				byOldServer := conn.Exec("UPDATE reservations SET name = 'Lost'").Error
				rig.Equal(t, "a server of release 2 can no longer store a name", byOldServer != nil, true)
				rig.Check(t, errors.Join(conn.Exec("DELETE FROM goose_db_version WHERE version_id = ?", step).Error, database.Close(conn)))
				rig.Equal(t, "the orders", describe(t, at), old.want)
			})
		})
	}
}

func TestTheOrdersOfEachReleaseAreRestoredWhole(t *testing.T) {
	for name, old := range oldShops {
		t.Run(name, func(t *testing.T) {
			from, folder := rig.SQLite(t), t.TempDir()
			old.store(t, from)
			upgraded, err := backup.OpenDatabase(t.Context(), config.Env{StorageDir: from.Dir, Backups: config.Backups{Auto: true, Dir: folder}}, placedAt)
			rig.Check(t, errors.Join(err, database.Close(upgraded)))
			rig.EachDatabase(t, func(t *testing.T, at rig.Database) {
				_, err := backup.Restore(t.Context(), at.Open(t), filepath.Join(folder, "shop-2026-03-01-103000-before-upgrade.backup"), false)
				rig.Check(t, err)
				// A new database cannot know which mails have gone since.
				rig.Equal(t, "the orders", describe(t, at), strings.ReplaceAll(old.want, ": down", ": "+outbox.InDoubt))
			})
		})
	}
}
