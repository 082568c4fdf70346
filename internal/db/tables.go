package db

import "slices"

// Table says how a table is backed up, and how a customer is erased from it.
type Table struct {
	Name    string
	Backup  Backup
	Erasure Erasure
	// Personal lists the columns that may name a customer, or hold what one typed.
	Personal []string
	// Owner says whose a row is, unless the table is Impersonal. Tx.Erase finds the rows by it.
	Owner Owner
}

// Owner is the column that ties a table's rows to a customer. The table also needs the column "id" and, if the Key is Contact, a
// random "token" for its tombstones.
type Owner struct {
	Key    Key
	Column string
}

// Key is what an Owner's column holds.
type Key int

// The keys, with the time at which a row that has one is erased. Staff can erase a person sooner.
const (
	LineID  Key = iota + 1 // when the line has been closed for the time in the setting erase_after, or is joined into another
	OrderID                // with the last of the order's lines
	Contact                // an e-mail address, as orders.ContactKey spells it. The table's package decides how long to keep the row
	NoKey                  // the rows have no such column; a comment on the table says how they go
)

// Backup is what a backup and a restore do with a table.
type Backup int

// The zero value is none of these, so that a table must choose.
const (
	// Content is the shop's data. It is saved, and a restore overwrites it only if told to replace.
	Content Backup = iota + 1
	// State is saved too, but a database that has nothing else counts as empty.
	State
	// Temporary is not saved, and a restore empties it.
	Temporary
	// Bookkeeping belongs to one database, and both leave it alone.
	Bookkeeping
)

// Erasure is what erasing a customer does with a table.
type Erasure int

// The zero value is none of these, so that a table must choose.
const (
	// Impersonal tables never say who a customer is.
	Impersonal Erasure = iota + 1
	// Blanked tables keep the customer's rows, with the Personal columns emptied and the column "erased" set. Those columns must be
	// text. It is for rows that the shop still needs, such as amounts.
	Blanked
	// Deleted tables lose the customer's rows.
	Deleted
)

// Tables declares every table. A test fails for one that is missing here.
func Tables() []Table {
	return []Table{
		{Name: "users", Backup: Content, Erasure: Impersonal},
		{Name: "images", Backup: Content, Erasure: Impersonal},
		{Name: "books", Backup: Content, Erasure: Impersonal},
		{Name: "book_refs", Backup: Content, Erasure: Impersonal},
		{Name: "posts", Backup: Content, Erasure: Impersonal},
		{Name: "post_books", Backup: Content, Erasure: Impersonal},
		{Name: "post_tags", Backup: Content, Erasure: Impersonal},
		{Name: "post_slugs", Backup: Content, Erasure: Impersonal},
		{Name: "revisions", Backup: Content, Erasure: Impersonal},
		{Name: "observations", Backup: Content, Erasure: Impersonal},
		{Name: "book_stats", Backup: Content, Erasure: Impersonal},
		{Name: "supplier_days", Backup: Content, Erasure: Impersonal},
		{
			Name: "orders", Backup: Content, Erasure: Blanked, Owner: Owner{OrderID, "id"},
			Personal: []string{
				"name", "email", "phone", "network", "contact_key", "search_key",
				"recipient", "address", "city", "region", "postcode", "country", "message",
			},
		},
		{
			Name: "reservations", Backup: Content, Erasure: Blanked, Owner: Owner{LineID, "id"},
			Personal: []string{"description", "dedication", "note", "tracking", "search_key"},
		},
		{Name: "reservation_events", Backup: Content, Erasure: Deleted, Owner: Owner{LineID, "reservation_id"}},
		{Name: "payments", Backup: Content, Erasure: Impersonal},
		{Name: "refunds", Backup: Content, Erasure: Impersonal},
		{Name: "stock_alerts", Backup: Content, Erasure: Deleted, Owner: Owner{Contact, "contact_key"}, Personal: []string{"email", "contact_key", "search_key"}},
		// A mail server's error may quote an address. A message goes with the row that it is about: see Tx.Erase.
		{Name: "outbox", Backup: Content, Erasure: Deleted, Owner: Owner{Key: NoKey}, Personal: []string{"last_error"}},
		{Name: "stock_items", Backup: Content, Erasure: Impersonal},
		{Name: "stock_drops", Backup: Content, Erasure: Impersonal},
		{Name: "till_periods", Backup: Content, Erasure: Impersonal},
		{Name: "stock_imports", Backup: Content, Erasure: Impersonal},
		{Name: "stock_import_parts", Backup: Content, Erasure: Impersonal},
		{Name: "stock_layouts", Backup: Content, Erasure: Impersonal},
		{Name: "synced_books", Backup: Content, Erasure: Impersonal},
		{Name: "settings", Backup: Content, Erasure: Impersonal},
		{Name: "shared_values", Backup: State, Erasure: Impersonal},
		{Name: "tombstones", Backup: State, Erasure: Impersonal},

		// These two refer to users by id, and after a restore the same id may belong to someone else.
		{Name: "sessions", Backup: Temporary, Erasure: Impersonal},
		{Name: "password_links", Backup: Temporary, Erasure: Impersonal},
		{Name: "throttles", Backup: Temporary, Erasure: Deleted, Owner: Owner{Key: NoKey}, Personal: []string{"key_hash"}}, // rows expire
		{Name: "stock_upload_parts", Backup: Temporary, Erasure: Impersonal},
		{Name: "sync_states", Backup: Temporary, Erasure: Impersonal},
		{Name: "sync_pages", Backup: Temporary, Erasure: Impersonal},
		{Name: "unreported_changes", Backup: Temporary, Erasure: Impersonal},

		{Name: "counters", Backup: Bookkeeping, Erasure: Impersonal},
		{Name: "changes", Backup: Bookkeeping, Erasure: Impersonal},
		{Name: "goose_db_version", Backup: Bookkeeping, Erasure: Impersonal},
	}
}

// TableNames lists the tables that are backed up in one of some ways.
func TableNames(ways ...Backup) (names []string) {
	for _, table := range Tables() {
		if slices.Contains(ways, table.Backup) {
			names = append(names, table.Name)
		}
	}
	return names
}

func tablesOwnedBy(kind Key) []Table {
	return slices.DeleteFunc(Tables(), func(table Table) bool { return table.Owner.Key != kind })
}
