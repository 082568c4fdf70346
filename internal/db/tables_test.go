package db_test

import (
	"slices"
	"testing"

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
			case table.Owner.Key != 0 && table.Owner.Key != db.NoKey && (!schema.HasColumn(table.Name, table.Owner.Column) || !schema.HasColumn(table.Name, "id")):
				t.Errorf("%s needs its Owner's column %q, and the column id", table.Name, table.Owner.Column)
			case table.Erasure == db.Blanked && (len(table.Personal) == 0 || !schema.HasColumn(table.Name, "erased")):
				t.Errorf("%s needs personal columns, and the column erased", table.Name)
			}
			for _, column := range table.Personal {
				rig.Equal(t, table.Name+" has the column "+column, schema.HasColumn(table.Name, column), true)
			}
			undeclared = slices.DeleteFunc(undeclared, func(name string) bool { return name == table.Name || name == "sqlite_sequence" })
		}
		for _, name := range undeclared {
			t.Errorf("the table %s is not declared in db.Tables", name)
		}
	})
}
