package db

import "slices"

// tombstone is the random token of a row that is gone for good, such as an erased customer's. A restore keeps the tombstones of both
// the backup and the content that it replaces, and so cannot bring such a row back.
type tombstone struct {
	Token string `gorm:"primaryKey"`
}

// HasTombstone is the condition that selects a table's rows that have one.
const HasTombstone = "token IN (SELECT token FROM tombstones)"

// Tombstones returns them all.
func (tx *Tx) Tombstones() (tokens []string, err error) {
	err = tx.Model(&tombstone{}).Pluck("token", &tokens).Error
	return tokens, err
}

// AddTombstones stores those that are new.
func (tx *Tx) AddTombstones(tokens ...string) error {
	for chunk := range slices.Chunk(tokens, MaxInList) {
		rows := make([]tombstone, len(chunk))
		for i, token := range chunk {
			rows[i].Token = token
		}
		if err := InsertNew(tx, rows); err != nil {
			return err
		}
	}
	return nil
}

// AddTombstonesWhere gives one to each row of a table that meets a condition.
func (tx *Tx) AddTombstonesWhere(table, condition string, values ...any) error {
	var tokens []string
	if err := tx.Table(table).Where(condition, values...).Pluck("token", &tokens).Error; err != nil {
		return err
	}
	return tx.AddTombstones(tokens...)
}

// DeleteTombstone is for a token that is in use again.
func (tx *Tx) DeleteTombstone(token string) error {
	return tx.Delete(&tombstone{}, "token = ?", token).Error
}

// EraseContactsAgain follows a restore. It erases the rows that have a tombstone, in every table whose Owner is a Contact.
func (tx *Tx) EraseContactsAgain() error {
	for _, table := range tablesOwnedBy(Contact) {
		if err := tx.eraseFrom(table, HasTombstone); err != nil {
			return err
		}
	}
	return tx.NeedScrub()
}
