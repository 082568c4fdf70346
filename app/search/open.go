package search

import (
	"crypto/rand"
	"database/sql"
	_ "embed"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"time"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

const (
	fileName      = "search.db"
	schemaVersion = 3
	maxReaders    = 4
)

//go:embed schema.sql
var schema string

var errOtherVersion = errors.New("the index was made by another release")

// database is the open index. The writer has a larger page cache, because it inserts all over each of the orders.
type database struct {
	reader, writer *sql.DB
	path           string // empty in memory
	opened         time.Time
}

// database opens the index if that has not been done.
func (x *Index) database() (db *database, err error) {
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.db != nil {
		return x.db, nil
	}
	if x.Dir != "" {
		x.db, err = openFile(x.Dir)
		if err == nil {
			return x.db, nil
		}
		x.Log.Warn("the search index cannot be stored, so it is kept in memory and built at every start", "error", err)
	}
	x.db, err = open("file:/" + rand.Text() + "?vfs=memdb")
	return x.db, err
}

// openFile opens the index in dir. One that is damaged, or of another version, is replaced by an empty one.
func openFile(dir string) (*database, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	path := filepath.Join(dir, fileName)
	// With synchronous(NORMAL) a power cut may lose the last updates, which are then made again.
	address := "file:" + (&url.URL{Path: filepath.ToSlash(path)}).EscapedPath() + "?_pragma=synchronous(NORMAL)&_pragma=journal_size_limit(8000000)"
	db, err := open(address)
	if isDamage(err) {
		removeFiles(path)
		db, err = open(address)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	db.path = path
	return db, nil
}

func open(address string) (*database, error) {
	address += "&_txlock=immediate&_pragma=busy_timeout(60000)"
	// Open fails only if there is no such driver.
	reader, _ := sql.Open("sqlite", address+"&_pragma=cache_size(-2000)")
	writer, _ := sql.Open("sqlite", address+"&_pragma=cache_size(-20000)")
	reader.SetMaxOpenConns(maxReaders)
	reader.SetMaxIdleConns(maxReaders)
	writer.SetMaxOpenConns(1)
	db := &database{reader: reader, writer: writer, opened: time.Now()}

	// A second try is for another process that creates the same file at the same moment.
	err := db.prepare()
	for tries := 1; hasCode(err, sqlite3.SQLITE_BUSY) && tries < 20; tries++ {
		time.Sleep(50 * time.Millisecond)
		err = db.prepare()
	}
	if err != nil {
		return nil, errors.Join(err, db.close())
	}
	return db, nil
}

// prepare creates the tables in a new file, and checks the version of an old one.
func (db *database) prepare() error {
	var version int
	if err := db.writer.QueryRow("PRAGMA user_version").Scan(&version); err != nil || version == schemaVersion {
		return err
	} else if version != 0 {
		return errOtherVersion
	}
	if _, err := db.writer.Exec("PRAGMA journal_mode = WAL"); err != nil {
		return err
	}
	tx, err := db.writer.Begin()
	if err != nil {
		return err
	}
	defer tx.Rollback() //nolint:errcheck // it fails after Commit
	if err := tx.QueryRow("PRAGMA user_version").Scan(&version); err != nil || version != 0 {
		return err
	}
	if _, err := tx.Exec(fmt.Sprintf("%s INSERT INTO progress VALUES ('{}'); PRAGMA user_version = %d", schema, schemaVersion)); err != nil {
		return err
	}
	return tx.Commit()
}

func (db *database) close() error { return errors.Join(db.reader.Close(), db.writer.Close()) }

// discardIfDamaged deletes the index if err says that it is damaged. The next use builds another.
func (x *Index) discardIfDamaged(db *database, err error) {
	if !isDamage(err) {
		return
	}
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.db != db {
		return
	}
	x.Log.Warn("the search index is damaged, and will be built again", "error", errors.Join(err, db.close()))
	if db.path != "" {
		removeFiles(db.path)
	}
	x.db = nil
	x.vocabulary.forget()
	x.complete.Store(false)
	x.stale.Store(true)
}

func isDamage(err error) bool {
	return errors.Is(err, errOtherVersion) || hasCode(err, sqlite3.SQLITE_CORRUPT) || hasCode(err, sqlite3.SQLITE_NOTADB)
}

func hasCode(err error, code int) bool {
	failure, ok := errors.AsType[*sqlite.Error](err)
	return ok && failure.Code()&0xff == code
}

// removeFiles ignores failures, which show when the index is opened again.
func removeFiles(path string) {
	for _, suffix := range []string{"", "-wal", "-shm"} {
		_ = os.Remove(path + suffix)
	}
}
