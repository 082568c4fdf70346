package db_test

import (
	"regexp"
	"slices"
	"testing"

	"gorm.io/gorm"

	"shelftalker/internal/db"
	"shelftalker/tests/rig"
)

func TestEveryTableSaysHowItIsBackedUpAndErased(t *testing.T) {
	rig.EachDatabase(t, func(t *testing.T, stored rig.Database) {
		schema := stored.Open(t).Migrator()
		undeclared, err := schema.GetTables()
		rig.Check(t, err)
		for _, table := range db.Tables() {
			switch {
			case !slices.Contains(undeclared, table.Name):
				t.Errorf("%s is declared twice, or is in no migration", table.Name)
			case table.Backup == 0, table.Erasure == 0:
				t.Errorf("%s must say both how it is backed up and how it is erased", table.Name)
			case table.Erasure == db.Impersonal && len(table.Personal) > 0:
				t.Errorf("%s has personal columns, and so must be erased", table.Name)
			case (table.Erasure == db.Impersonal) != (table.Owner.Key == 0):
				t.Errorf("%s must have an Owner if it is erased, and not otherwise", table.Name)
			case table.Erasure == db.Blanked && len(table.Personal) == 0:
				t.Errorf("%s is blanked, and so needs personal columns", table.Name)
			default:
				checkColumns(t, schema, table)
			}
			undeclared = slices.DeleteFunc(undeclared, func(name string) bool { return name == table.Name || name == "sqlite_sequence" })
		}
		for _, name := range undeclared {
			t.Errorf("the table %s is not declared in db.Tables", name)
		}
	})
}

var textType = regexp.MustCompile(`(?i)char|text|binary`)

func checkColumns(t *testing.T, schema gorm.Migrator, table db.Table) {
	columns, err := schema.ColumnTypes(table.Name)
	rig.Check(t, err)
	types := map[string]string{}
	for _, column := range columns {
		types[column.Name()] = column.DatabaseTypeName()
	}
	needed := slices.Clone(table.Personal)
	if table.Owner.Key != 0 && table.Owner.Key != db.NoKey {
		needed = append(needed, "id", table.Owner.Column)
	}
	if table.Owner.Key == db.Contact {
		needed = append(needed, "token")
	}
	if table.Erasure == db.Blanked {
		needed = append(needed, "erased")
	}
	for _, name := range needed {
		if types[name] == "" {
			t.Errorf("%s needs the column %q in order to be erased", table.Name, name)
		}
	}
	for _, name := range table.Personal {
		if table.Erasure == db.Blanked && !textType.MatchString(types[name]) {
			t.Errorf("%s.%s is not text, and so cannot be blanked", table.Name, name)
		}
	}
}
