package backup

import (
	"slices"
	"strings"
	"testing"

	"shelftalker/tests/rig"
)

// A table or column would be lost in a move between databases if only one of them had it.
func TestBothSchemasMatch(t *testing.T) {
	describe := func(database rig.Database) string {
		db := database.Open(t)
		tables, err := db.Migrator().GetTables()
		rig.Check(t, err)
		var schema []string
		for _, table := range tables {
			if !slices.Contains(clearedTables(), table) {
				continue
			}
			columns, err := db.Migrator().ColumnTypes(table)
			rig.Check(t, err)
			for _, c := range columns {
				schema = append(schema, table+"."+c.Name()+" "+string(kindOf(strings.ToUpper(c.DatabaseTypeName()))))
			}
		}
		slices.Sort(schema)
		return strings.Join(schema, "\n")
	}
	inSQLite := describe(rig.SQLite(t))
	rig.Equal(t, "MySQL's columns", describe(rig.MySQL(t)), inSQLite)
}
