package backup

import (
	"database/sql"
	"fmt"
	"slices"
	"strings"

	"gorm.io/gorm"

	"shelftalker/app/words"
	"shelftalker/internal/payments"
)

// maxNamed is how many references or titles a warning lists.
const maxNamed = 20

// inventory is what a backup has of the work that staff and visitors do between two backups.
type inventory struct {
	statuses map[string]string // of the reservations, by token
	notes    map[string]string // the same
	versions map[int64]int64   // of the posts, by id
	alerts   map[string]alert  // by token
	money    map[string]string // the states of the payments and refunds, by token
}

// alert is a visitor's wish to be told when a book is back.
type alert struct {
	Token, Email, ISBN string
	Queued             bool // its mail is waiting to go
}

// readInventory reads a whole backup, and so also finds any damage in it.
func readInventory(path string) (inventory, error) {
	held := inventory{
		statuses: map[string]string{}, notes: map[string]string{}, versions: map[int64]int64{}, alerts: map[string]alert{}, money: map[string]string{},
	}
	_, err := readAll(path, func(table string, row map[string]any) {
		switch table {
		case "reservations":
			held.statuses[valueOf[string](row["token"])] = valueOf[string](row["status"])
			held.notes[valueOf[string](row["token"])] = valueOf[string](row["note"])
		case "stock_alerts":
			token := valueOf[string](row["token"])
			held.alerts[token] = alert{token, valueOf[string](row["email"]), valueOf[string](row["isbn"]), valueOf[int64](row["queued"]) != 0}
		case "payments", "refunds":
			held.money[valueOf[string](row["token"])] = valueOf[string](row["state"])
		case "posts":
			held.versions[valueOf[int64](row["id"])] = valueOf[int64](row["version"])
		}
	})
	return held, err
}

// valueOf returns a value that readRow gave, or zero for NULL.
func valueOf[T any](value any) (plain T) {
	if pointer, _ := value.(*T); pointer != nil {
		return *pointer
	}
	return plain
}

// losses says, a line for each kind, what the database has that the backup lacks.
func (held inventory) losses(db *gorm.DB) (lines []string, err error) {
	var reservations []struct {
		OrderID             int64
		Token, Status, Note string
	}
	var posts []struct {
		ID, Version int64
		Title       string
	}
	if err := db.Table("reservations").Order("order_id, id").Find(&reservations).Error; err != nil {
		return nil, err
	}
	if err := db.Table("posts").Order("id").Find(&posts).Error; err != nil {
		return nil, err
	}
	var alerts []alert
	if err := db.Table("stock_alerts").Order("email, isbn").Find(&alerts).Error; err != nil {
		return nil, err
	}
	byHand, err := held.moneyByHandSince(db)
	if err != nil {
		return nil, err
	}
	var newer, moved, noted, edited, waiting []string
	for _, alert := range alerts {
		if _, known := held.alerts[alert.Token]; !known {
			waiting = append(waiting, alert.Email+" for "+alert.ISBN)
		}
	}
	inBackup := map[int64]bool{} // by order
	for _, r := range reservations {
		reference := fmt.Sprint("R-", r.OrderID)
		status, known := held.statuses[r.Token]
		inBackup[r.OrderID] = inBackup[r.OrderID] || known
		switch {
		case !inBackup[r.OrderID]:
			newer = append(newer, reference)
		case !known, status != r.Status: // a line that the backup lacks has been split off since
			moved = append(moved, reference)
		case held.notes[r.Token] != r.Note:
			noted = append(noted, reference)
		}
	}
	for _, post := range posts {
		if post.Version != held.versions[post.ID] {
			edited = append(edited, fmt.Sprintf("%q", post.Title))
		}
	}
	add := func(names []string, noun, what string) {
		names = slices.Compact(names)
		if len(names) == 0 {
			return
		}
		named := strings.Join(names[:min(len(names), maxNamed)], ", ")
		if len(names) > maxNamed {
			named += ", and more"
		}
		lines = append(lines, fmt.Sprintf("%s %s: %s", words.Count(len(names), noun), what, named))
	}
	add(newer, "reservation", "made since the backup")
	add(moved, "reservation", "moved on since then")
	add(noted, "reservation", "with a newer note")
	add(byHand, "order", "paid or refunded since then by transfer or at the counter")
	add(waiting, "request", "to be told when a book is back")
	add(edited, "post", "written or changed since then")
	return lines, nil
}

// moneyByHandSince returns the references of the orders with a payment or a refund that the backup lacks, and that no provider can tell of.
func (held inventory) moneyByHandSince(db *gorm.DB) (references []string, err error) {
	var rows []struct {
		OrderID      int64
		Token, State string
	}
	const both = `SELECT order_id, token, state FROM payments WHERE method IN @byHand
		UNION ALL SELECT order_id, token, state FROM refunds WHERE method IN @byHand ORDER BY order_id`
	err = db.Raw(both, sql.Named("byHand", []payments.Method{payments.Transfer, payments.Counter})).Scan(&rows).Error
	for _, row := range rows {
		if held.money[row.Token] != row.State {
			references = append(references, fmt.Sprint("R-", row.OrderID))
		}
	}
	return references, err
}

// alertsInDoubt names, after the restore, the people whose "it is back" mail it has dropped without knowing that it had gone.
func (held inventory) alertsInDoubt(db *gorm.DB) (lines []string, err error) {
	for _, alert := range held.alerts {
		if !alert.Queued {
			continue
		}
		var known []string
		const waitingOrEnded = "SELECT token FROM stock_alerts WHERE token = ? UNION SELECT token FROM tombstones WHERE token = ?"
		if err := db.Raw(waitingOrEnded, alert.Token, alert.Token).Scan(&known).Error; err != nil {
			return nil, err
		}
		if len(known) == 0 {
			lines = append(lines, alert.Email+": "+alert.ISBN)
		}
	}
	slices.Sort(lines)
	return slices.Compact(lines), nil
}
