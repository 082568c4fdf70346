package database_test

import (
	"path"
	"testing"

	"shelftalker/database"
	"shelftalker/tests/rig"
)

func TestMigrationLockNameMatchesTheServersMD5(t *testing.T) {
	db := rig.MySQL(t)
	pool, err := db.Open(t).DB()
	rig.Check(t, err)
	conn, err := pool.Conn(t.Context())
	rig.Check(t, err)
	defer conn.Close()
	run := func(statement string) {
		_, err := conn.ExecContext(t.Context(), statement)
		rig.Check(t, err)
	}
	accented := "`" + path.Base(db.URL) + "_Été本`"
	run("CREATE DATABASE " + accented)
	defer run("DROP DATABASE " + accented)
	for _, name := range []string{path.Base(db.URL), accented} {
		run("USE " + name)
		var want string
		rig.Check(t, conn.QueryRowContext(t.Context(), "SELECT CONCAT('shelftalker.', MD5(DATABASE()))").Scan(&want))
		got, err := database.MigrationLockName(t.Context(), conn)
		rig.Check(t, err)
		rig.Equal(t, "the lock of "+name, got, want)
	}
}
