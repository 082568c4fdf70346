// Package upgrade converts stored rows whose shape has changed. A migration and the restore of an older backup both use it, so
// that they give the same result. Like a migration it names its columns itself, and is never edited once it is released.
package upgrade

import (
	"cmp"
	"encoding/json"
	"slices"
	"time"

	"gorm.io/gorm"

	"shelftalker/internal/orders"
)

// OrdersSchema is the first schema that has the tables orders and outbox. Before it, each row of reservations named its
// customer, and the table mails had a column for each thing that a mail could be about.
const OrdersSchema = 15

// rowsInInsert keeps a statement within SQLite's limit on bound variables.
const rowsInInsert = 200

// Orders gathers the old rows of reservations and mails, and writes the new ones.
type Orders struct {
	lines []oldLine
	mails []oldMail
}

// flag is a boolean as both databases and a backup hold it.
type flag int

// Line is a new row of reservations. It is exported only because GORM ignores other embedded structs.
type Line struct {
	ID           int64      `json:"id"`
	OrderID      int64      `json:"order_id"` // 0 in a row of release 1, which is an order by itself
	Token        string     `json:"token"`
	ISBN         string     `json:"isbn"`
	Title        string     `json:"title"`
	TitleVetted  flag       `json:"title_vetted"`
	Description  string     `json:"description"`
	Quantity     int        `json:"quantity"`
	SeenPrice    string     `json:"seen_price"`
	CheckedPrice string     `json:"checked_price"`
	Note         string     `json:"note"`
	SearchKey    string     `json:"-"`
	Kind         string     `json:"kind"`
	Status       string     `json:"status"`
	Hold         string     `json:"hold"`
	EndsAt       *time.Time `json:"ends_at"`
	RemindAt     *time.Time `json:"remind_at"`
	ClosedAt     *time.Time `json:"closed_at"`
	Lapsed       flag       `json:"lapsed"`
	Erased       flag       `json:"erased"`
	Told         string     `json:"told"`
	MustTell     flag       `json:"must_tell"`
	ReadyMailed  flag       `json:"ready_mailed"`
}

type oldLine struct {
	Line
	Name      string    `json:"name"`
	Email     string    `json:"email"`
	Phone     string    `json:"phone"`
	Network   string    `json:"network"`
	CreatedAt time.Time `json:"created_at"`
}

type order struct {
	ID                                 int64
	Token, Name, Email, Phone, Network string
	ContactKey, SearchKey              string
	CreatedAt                          time.Time `gorm:"autoCreateTime:false"`
	Erased                             flag
}

// ReadTables takes the old rows from two tables.
func (o *Orders) ReadTables(conn *gorm.DB, reservations, mails string) error {
	return cmp.Or(conn.Table(reservations).Find(&o.lines).Error, conn.Table(mails).Find(&o.mails).Error)
}

// Takes reports whether Add wants the rows of one of a backup's tables.
func (*Orders) Takes(table string) bool { return table == "reservations" || table == "mails" }

// Add takes an old row from a backup.
func (o *Orders) Add(table string, row map[string]any) error {
	if table == "mails" {
		return appendRow(&o.mails, row)
	}
	return appendRow(&o.lines, row)
}

func appendRow[T any](rows *[]T, columns map[string]any) error {
	text, err := json.Marshal(columns)
	if err != nil {
		return err
	}
	var row T
	err = json.Unmarshal(text, &row)
	*rows = append(*rows, row)
	return err
}

// Write inserts the new rows. Ids and tokens stay as they were, and so do references and links.
func (o *Orders) Write(tx *gorm.DB) error {
	slices.SortFunc(o.lines, func(a, b oldLine) int { return cmp.Compare(a.ID, b.ID) })
	var all []*order
	var lines []Line
	byID := map[int64]*order{}
	orderOfLine := map[int64]int64{}
	for _, old := range o.lines {
		l := old.converted()
		lines = append(lines, l)
		orderOfLine[l.ID] = l.OrderID
		if byID[l.OrderID] == nil {
			byID[l.OrderID] = &order{ID: l.OrderID, Token: l.Token, CreatedAt: old.CreatedAt, Erased: 1}
			all = append(all, byID[l.OrderID])
		}
		if l.Erased == 0 {
			byID[l.OrderID].setPerson(old)
		}
	}
	var messages []message
	for _, mail := range o.mails {
		messages = append(messages, mail.converted(orderOfLine))
	}
	return cmp.Or(insert(tx, "orders", all), insert(tx, "reservations", lines), insert(tx, "outbox", messages))
}

func insert[T any](tx *gorm.DB, table string, rows []T) error {
	for chunk := range slices.Chunk(rows, rowsInInsert) {
		if err := tx.Table(table).Create(chunk).Error; err != nil {
			return err
		}
	}
	return nil
}

func (o *order) setPerson(l oldLine) {
	o.Erased = 0
	o.Name, o.Email, o.Phone, o.Network = l.Name, l.Email, l.Phone, l.Network
	o.ContactKey = orders.ContactKey(cmp.Or(l.Email, l.Phone))
	o.SearchKey = orders.PersonKey(l.Name, l.Email, l.Phone)
}

func (old oldLine) converted() Line {
	l := old.Line
	l.Quantity = max(1, l.Quantity)
	if l.OrderID == 0 {
		l.completeRelease1()
	}
	l.Told = cmp.Or(l.Told, l.assumedNews())
	l.SearchKey = orders.BookKey(l.Title, l.Description)
	if l.Erased != 0 { // a server of release 1 erased only the columns that it knew
		l.Description, l.Note, l.SearchKey = "", "", ""
	}
	return l
}

// completeRelease1 sets what such a row lacks, apart from its end: see orders.Store.SetMissingEnds.
func (l *Line) completeRelease1() {
	l.OrderID = l.ID
	if l.Status == "ready" || l.Status == "collected" {
		l.ReadyMailed = 1
	}
	if l.Kind != "shelf" || l.Hold != "" {
		return
	}
	switch l.Status {
	case "new", "ready":
		l.Hold = "counted"
	case "collected":
		l.Hold = "taken"
	}
}

// assumedNews is what the customer is taken to have heard, where that was not stored: whatever was last true.
func (l *Line) assumedNews() string {
	switch {
	case l.Status == "cancelled":
		return "cancelled"
	case l.Status == "ready", l.Status == "collected":
		return "ready"
	case l.Status == "new" && l.Kind == "shelf":
		return "held"
	}
	return "awaited"
}
