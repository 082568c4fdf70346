package database_test

import (
	"strings"
	"sync"
	"testing"

	"shelftalker/database"
	"shelftalker/tests/rig"
)

func TestProcessesThatMigrateSQLiteAtOnceLeaveTheSameSchemaAsOne(t *testing.T) {
	t.Parallel()
	schemaOf := func(stored rig.Database) string {
		var parts []string
		const tablesAndVersions = "SELECT sql FROM sqlite_master WHERE sql IS NOT NULL UNION SELECT version_id FROM goose_db_version ORDER BY 1"
		rig.Check(t, stored.Open(t).Raw(tablesAndVersions).Scan(&parts).Error)
		return strings.Join(parts, "\n")
	}
	migrateWith := func(processes int) rig.Database {
		stored := rig.Database{Dir: t.TempDir()}
		var all sync.WaitGroup
		for range processes {
			all.Go(func() {
				connection, err := database.Open(t.Context(), "", stored.Dir)
				if err == nil {
					err = database.Close(connection)
				}
				if err != nil {
					t.Error(err)
				}
			})
		}
		all.Wait()
		return stored
	}
	want := schemaOf(migrateWith(1))
	for range 3 {
		rig.Equal(t, "schema", schemaOf(migrateWith(4)), want)
	}
}
