package database_test

import (
	"crypto/md5"
	"fmt"
	"path"
	"strings"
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
		err := conn.QueryRowContext(t.Context(), "SELECT CONCAT('shelftalker.', MD5(DATABASE()))").Scan(&want)
		if err != nil && strings.Contains(err.Error(), "MD5 does not exist") { // as in MySQL 9.6
			want, err = fmt.Sprintf("shelftalker.%x", md5.Sum([]byte(strings.Trim(name, "`")))), nil
		}
		rig.Check(t, err)
		got, err := database.MigrationLockName(t.Context(), conn)
		rig.Check(t, err)
		rig.Equal(t, "the lock of "+name, got, want)
	}
}
