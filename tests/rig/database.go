package rig

import (
	"context"
	"crypto/rand"
	"database/sql"
	"net/url"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/go-sql-driver/mysql"
	"gorm.io/gorm"

	"shelftalker/database"
)

// Database is an empty database of a test's own: DATABASE_URL and STORAGE_DIR.
type Database struct{ URL, Dir string }

// EachDatabase runs a test on SQLite and on MySQL.
func EachDatabase(t *testing.T, test func(*testing.T, Database)) {
	t.Helper()
	t.Run("sqlite", func(t *testing.T) { test(t, SQLite(t)) })
	t.Run("mysql", func(t *testing.T) { test(t, MySQL(t)) })
}

// SQLite makes a database in a temporary folder.
func SQLite(t testing.TB) Database { return Database{Dir: t.TempDir()} }

// MySQL makes a database on the server that TEST_MYSQL_URL names, or skips the test.
func MySQL(t testing.TB) Database {
	t.Helper()
	NeedMySQL(t)
	return MySQLAt(t, os.Getenv("TEST_MYSQL_URL"))
}

// NeedMySQL skips the test unless this run includes the tests on MySQL.
func NeedMySQL(t testing.TB) {
	t.Helper()
	if os.Getenv("TEST_MYSQL_URL") == "" {
		Skip(t, "the tests on MySQL, because TEST_MYSQL_URL is not set; \"make test\" starts a MariaDB for them")
	}
}

// MySQLAt makes a database on a server, and drops it after the test.
func MySQLAt(t testing.TB, serverURL string) Database {
	t.Helper()
	address, err := url.Parse(serverURL)
	Check(t, err)
	settings := mysql.NewConfig()
	settings.Net = "tcp"
	settings.Addr = address.Host
	settings.User = address.User.Username()
	settings.Logger = &mysql.NopLogger{}
	settings.Passwd, _ = address.User.Password()
	name := "shelftalker_test_" + strings.ToLower(rand.Text())
	run := func(statement string) {
		connector, err := mysql.NewConnector(settings)
		Check(t, err)
		server := sql.OpenDB(connector)
		defer server.Close()
		_, err = server.Exec(statement)
		Check(t, err)
	}
	run("CREATE DATABASE " + name + " CHARACTER SET latin1") // the schema must not lean on a server's default
	t.Cleanup(func() { run("DROP DATABASE " + name) })
	address.Path = name
	return Database{URL: address.String(), Dir: t.TempDir()}
}

// Open migrates the database and connects to it until the test ends.
func (d Database) Open(t testing.TB) *gorm.DB {
	t.Helper()
	db, err := database.Open(context.Background(), d.URL, d.Dir)
	Check(t, err)
	t.Cleanup(func() { Check(t, database.Close(db)) })
	return db
}

// Statements records the SQL that goes through a connection.
type Statements struct {
	mu  sync.Mutex
	all []string
}

type countedKey struct{}

// Counted marks a context, so that Record can tell a request's statements from those of background jobs.
func Counted(ctx context.Context) context.Context { return context.WithValue(ctx, countedKey{}, true) }

// Record starts recording all statements, or only those whose context is Counted. The connection must be idle.
func Record(t testing.TB, db *gorm.DB, onlyCounted bool) *Statements {
	t.Helper()
	s := &Statements{}
	note := func(db *gorm.DB) {
		if db.DryRun || onlyCounted && db.Statement.Context.Value(countedKey{}) == nil {
			return
		}
		s.mu.Lock()
		defer s.mu.Unlock()
		s.all = append(s.all, strings.NewReplacer("`", "", `"`, "").Replace(db.Statement.SQL.String()))
	}
	callbacks := db.Callback()
	for _, kind := range []interface {
		Register(string, func(*gorm.DB)) error
	}{
		callbacks.Create().After("*"), callbacks.Query().After("*"), callbacks.Update().After("*"),
		callbacks.Delete().After("*"), callbacks.Raw().After("*"), callbacks.Row().After("*"),
	} {
		Check(t, kind.Register("record", note))
	}
	return s
}

// Take returns the statements since the last Take.
func (s *Statements) Take() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	all := s.all
	s.all = nil
	return all
}
