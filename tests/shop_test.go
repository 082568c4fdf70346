// Package tests drives the whole app, over HTTP and in a browser.
package tests

import (
	"context"
	"encoding/base64"
	"fmt"
	"log/slog"
	"maps"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"

	"golang.org/x/crypto/argon2"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/schedule"
	"shelftalker/bootstrap"
	"shelftalker/config"
	"shelftalker/database"
	"shelftalker/tests/rig"
)

const (
	password = "a long enough password"
	// dailyTTL makes refreshes certain, where a test is not about the dice.
	dailyTTL = "policy: ttl\nttl: { refresh_after: 1d }\n"
	// blocking makes pages wait for as long as a busy test machine needs.
	blocking = "mode: blocking\nmax_wait: 30s\n"
)

func TestMain(m *testing.M) {
	debug.SetGCPercent(400) // the heap is small, and collecting it took a tenth of the time
	rig.SetParallel(6)
	// The race detector makes these tests wait for the processor instead. More at once would then be no quicker, and would
	// only bring each request nearer to the server's own time limits.
	if build, ok := debug.ReadBuildInfo(); ok && slices.Contains(build.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		rig.SetParallel(3)
	}
	m.Run()
}

// settings holds files by their names, and environment variables by theirs.
type settings map[string]string

// shop is a running server, with a visitor's client.
type shop struct {
	*rig.Client
	t        testing.TB
	app      *bootstrap.App
	db       rig.Database
	clock    *rig.Clock
	ticker   schedule.Ticker
	roll     func() float64
	supplier *rig.Supplier
	settings settings
	log      *rig.Log
	sql      *rig.Statements // of requests made through counted
	stop     func()
	// stopServing ends the server and its jobs, and leaves the app open.
	stopServing func()
	// beforeServe changes the app of the next server while nothing else uses it.
	beforeServe func(*bootstrap.App)
}

// eachShop runs a test on a new shop for each database.
func eachShop(t *testing.T, given settings, test func(*testing.T, *shop)) {
	t.Parallel()
	rig.EachDatabase(t, func(t *testing.T, db rig.Database) { test(t, openShop(t, db, given)) })
}

func openShop(t testing.TB, db rig.Database, given settings) *shop {
	copyMigrated(t, db)
	s := &shop{t: t, db: db, clock: rig.NewClock(), roll: rig.Dice(1), supplier: rig.NewSupplier(t, 30)}
	s.ticker = s.clock.Ticker
	s.settings = settings{"supplier.yaml": s.supplier.Settings(), "CONFIG_DIR": t.TempDir(), "DATABASE_URL": db.URL, "STORAGE_DIR": db.Dir}
	return s.startServer(given)
}

// migrated is the file of an empty SQLite database. Copying it is far quicker than migrating for each test.
var migrated = sync.OnceValues(func() ([]byte, error) {
	dir, err := os.MkdirTemp("", "shelftalker")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	conn, err := database.Open(context.Background(), "", dir)
	if err != nil {
		return nil, err
	}
	if err := database.Close(conn); err != nil {
		return nil, err
	}
	return os.ReadFile(filepath.Join(dir, "shelftalker.db"))
})

// copyMigrated gives db that file, unless it is on MySQL or has a file already.
func copyMigrated(t testing.TB, db rig.Database) {
	path := filepath.Join(db.Dir, "shelftalker.db")
	if _, err := os.Stat(path); err == nil || db.URL != "" {
		return
	}
	content, err := migrated()
	rig.Check(t, err)
	rig.Check(t, os.WriteFile(path, content, 0o600))
}

// startServer starts a further server on the same database, clock and supplier.
func (s shop) startServer(changes settings) *shop {
	t := s.t
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	rig.Check(t, err)
	s.settings, s.log = maps.Clone(s.settings), &rig.Log{}
	maps.Copy(s.settings, changes)
	s.settings["APP_ADDR"] = listener.Addr().String()
	for name, content := range s.settings {
		if strings.HasSuffix(name, ".yaml") {
			s.write(name, content)
		}
	}
	dotEnv, lookup := filepath.Join(s.db.Dir, ".env"), s.environment()
	loadEnv := func() (config.Env, error) { return config.LoadEnv(dotEnv, lookup) }
	env, err := loadEnv()
	rig.Check(t, err)
	loaded, err := config.LoadFiles(env, loadEnv)
	rig.Check(t, err)
	s.app, err = bootstrap.New(t.Context(), bootstrap.Options{
		Settings: loaded, Now: s.clock.Now, Ticker: s.ticker, Roll: s.roll, Log: slog.New(slog.NewTextHandler(s.log, nil)), SampleStock: []byte(rig.Till(1, 3, "5")),
	})
	rig.Check(t, err)
	s.sql = rig.Record(t, s.app.DB, true)
	if s.beforeServe != nil {
		s.beforeServe(s.app)
		s.beforeServe = nil
	}

	ctx, cancel := context.WithCancel(context.Background())
	served := make(chan error)
	go func() { served <- s.app.Serve(ctx, listener) }()
	s.stopServing = sync.OnceFunc(func() {
		cancel()
		rig.Check(t, <-served)
	})
	s.stop = sync.OnceFunc(func() {
		s.stopServing()
		rig.Check(t, s.app.Close())
	})
	t.Cleanup(s.stop)
	s.Client = rig.NewClient(t, "http://"+listener.Addr().String())
	s.Get("/healthz") // it answers only once it has done what it does at its start
	return &s
}

// environment returns the variables as they are now. Like a process, a server or a command sees no later change.
func (s *shop) environment() func(name string) (string, bool) {
	variables := settings{"GOGC": "400"} // so that "serve" leaves this process's garbage collector alone
	maps.Copy(variables, s.settings)
	return func(name string) (string, bool) {
		value, set := variables[name]
		return value, set
	}
}

func (s *shop) write(name, content string) {
	rig.Check(s.t, os.WriteFile(filepath.Join(s.settings["CONFIG_DIR"], name), []byte(content), 0o600))
}

// publish makes a post of books that have just been fetched.
func (s *shop) publish(title string, isbns ...book.ISBN) *models.Post {
	return s.save(models.Content{Title: title, Picks: picks(isbns...), PublishedAt: new(s.clock.Now())})
}

func (s *shop) save(content models.Content) *models.Post {
	s.t.Helper()
	ctx := s.t.Context()
	rig.Check(s.t, s.app.Store.AddBooks(ctx, content.ISBNs()))
	s.app.Cache.Refresh(ctx, content.ISBNs(), nil)
	post, err := s.app.Store.SavePost(ctx, models.Edit{Content: content})
	rig.Check(s.t, err)
	return post
}

func picks(isbns ...book.ISBN) (all []models.Pick) {
	for i, isbn := range isbns {
		all = append(all, models.Pick{ISBN: isbn, Note: fmt.Sprint("Note ", i+1)})
	}
	return all
}

func (s *shop) post(id int64) *models.Post {
	s.t.Helper()
	post, err := s.app.Store.Post(s.t.Context(), id)
	rig.Check(s.t, err)
	return post
}

// shows waits until a page has a text.
func (s *shop) shows(path, text string) {
	s.t.Helper()
	s.clock.Eventually(s.t, path+" shows "+text, func() bool { return strings.Contains(s.Get(path).Body, text) })
}

// cheapHash is password at the lowest cost that Argon2 has. At the real cost, signing in takes a third of these tests' time.
var cheapHash = "$argon2id$v=19$m=8,t=1,p=1$c2FsdHNhbHQ$" + base64.RawStdEncoding.EncodeToString(argon2.IDKey([]byte(password), []byte("saltsalt"), 1, 8, 1, 32))

func (s *shop) addUser(email string, role models.Role) {
	rig.Check(s.t, s.app.Store.AddUser(s.t.Context(), &models.User{Email: email, Role: role, PasswordHash: cheapHash}))
}

// staff signs a new account in, on a client of its own.
func (s *shop) staff(email string, role models.Role) *rig.Client {
	s.addUser(email, role)
	return s.signIn(email)
}

func (s *shop) signIn(email string) *rig.Client {
	s.t.Helper()
	client := rig.NewClient(s.t, s.Base)
	client.Get("/admin/login").Form("main form").Fill("email", email, "password", password).Press("").Is(http.StatusOK, "Needs attention")
	return client
}

func (s *shop) editor() *rig.Client { return s.staff("editor@shop.example", models.Editor) }

func bookPath(n int) string { return "/books/" + string(rig.ISBN(n)) }
