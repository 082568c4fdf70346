package db

// A tombstone is the random token of a row that is gone for good, such as an erased customer's. A restore leaves tombstones alone,
// so no backup can bring such a row back into this database.

// HasTombstone is the condition that selects a table's rows that have one.
const HasTombstone = "token IN (SELECT token FROM tombstones)"

// AddTombstones gives one to each row of a table that meets a condition.
func (tx *Tx) AddTombstones(table, condition string, values ...any) error {
	// It is a join because MySQL allows no subquery on the table that is being filled.
	lacking := " LEFT JOIN tombstones ON tombstones.token = " + table + ".token WHERE tombstones.token IS NULL"
	return tx.Exec("INSERT INTO tombstones (token) SELECT DISTINCT "+table+".token FROM "+table+lacking+" AND ("+condition+")", values...).Error
}

// DeleteTombstone is for a token that is in use again.
func (tx *Tx) DeleteTombstone(token string) error {
	return tx.Exec("DELETE FROM tombstones WHERE token = ?", token).Error
}

// EraseAgain follows a restore. It erases the rows that have a tombstone, in every table whose Owner is a Contact.
func (tx *Tx) EraseAgain() error {
	for _, table := range tablesOwnedBy(Contact) {
		if err := tx.eraseFrom(table, HasTombstone); err != nil {
			return err
		}
	}
	return tx.NeedScrub()
}
