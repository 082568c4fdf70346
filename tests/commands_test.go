package tests

import (
	"context"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"shelftalker/app/console"
	"shelftalker/tests/rig"
)

type outcome struct {
	t        testing.TB
	status   int
	out, err string
}

// run is a command line, with the shop's own settings.
func (s *shop) run(input string, args ...string) outcome {
	var out, err strings.Builder
	terminal := console.Terminal{In: strings.NewReader(input), Out: &out, Err: &err, Env: s.environment()}
	if s.clock != nil {
		terminal.Now = s.clock.Now
	}
	status := console.Run(s.t.Context(), args, terminal)
	return outcome{s.t, status, out.String(), err.String()}
}

func (o outcome) says(texts ...string) outcome  { o.t.Helper(); return o.check(0, o.out, texts) }
func (o outcome) warns(texts ...string) outcome { o.t.Helper(); return o.check(0, o.err, texts) }
func (o outcome) fails(texts ...string)         { o.t.Helper(); o.check(1, o.err, texts) }

func (o outcome) check(status int, output string, texts []string) outcome {
	o.t.Helper()
	if o.status != status || slices.ContainsFunc(texts, func(text string) bool { return !strings.Contains(output, text) }) {
		o.t.Errorf("want status %d and %q; got %d, %q and %q", status, texts, o.status, o.out, o.err)
	}
	return o
}

func TestMakingAndRefreshingPostsFromTheCommandLine(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		list := fmt.Sprintf("%s\n978-0-14-143951-9\n%s\n%s\n", rig.ISBN(2), rig.ISBN(99), rig.ISBN(1))
		create := []string{"post", "create", "--title", "Picks", "--slug", "picks", "--books", "-", "--publish"}
		rig.Equal(t, "books check", s.run(list, "books", "check", "-").warns("row 2", "check digit").out, fmt.Sprintf("%s\n%s\n%s\n", rig.ISBN(2), rig.ISBN(99), rig.ISBN(1)))
		s.run(list, create...).says("Published /posts/picks with 2 books").warns("978-0-14-143951-9", string(rig.ISBN(99))+": it is unknown")
		rig.Equal(t, "books", fmt.Sprint(s.post(1).Books[0].Title, s.post(1).Books[1].Title), "Book 2Book 1")
		s.run(list, create...).fails("Another post has")
		s.run("no books here", create...).fails("no ISBN was found")
		s.run("", "books", "check", "missing.csv").fails("missing.csv")

		s.supplier.Set(rig.ISBN(1), "price", "99.00")
		s.run("", "books", "refresh", string(rig.ISBN(1))).says("Refreshed 1 of 1 book.")
		rig.Equal(t, "price", s.post(1).Books[1].Price.Minor, 9900)
		s.run("", "books", "refresh").fails("--all")
		s.run("", "books", "refresh", string(rig.ISBN(5))).fails("no book with ISBN")
		s.run("", "supplier", "check", string(rig.ISBN(1))).says("Book 1", "99.00")
		s.supplier.Fail(rig.Reply(http.StatusBadGateway, ""))
		s.run("", "books", "refresh", "--all").fails("502", "keep the copies")
		s.run(string(rig.ISBN(7)), "post", "create", "--title", "Later", "--books", "-").says("draft with 1 book.").warns("fill them in")
	})
}

func TestAccountsFromTheCommandLine(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		s.run("short\n", "user", "add", "first@shop.example").fails("from 8 to 200")
		s.run(password+"\r\n", "user", "add", "First@shop.example").says("as an admin")
		s.run(password, "user", "add", "second@shop.example").says("as an editor")
		s.run(password, "user", "add", "second@shop.example", "--role", "admin").fails("already an account")
		staff := s.signIn("first@shop.example")
		s.run("a new password\n", "user", "password", "first@shop.example").says("signed out everywhere")
		rig.Equal(t, "the old session lands at", staff.Get("/admin").Path, "/admin/login")
		s.guess("", "first@shop.example", "a new password").Is(http.StatusOK, "Needs attention")
		s.run(password, "user", "password", "nobody@shop.example").fails("no account")
	})
}

// start runs a command that serves, and returns its address.
func (s *shop) start(command string) (base string, output *rig.Log, stop func()) {
	output = &rig.Log{}
	ctx, cancel := context.WithCancel(context.Background())
	status := make(chan int)
	go func() {
		status <- console.Run(ctx, []string{command}, console.Terminal{Out: output, Err: output, Env: s.environment()})
	}()
	rig.Eventually(s.t, command+" serves", func() bool { return output.Has("msg=serving") || output.Has("shelftalker: ") })
	return regexp.MustCompile(`http://127\.0\.0\.1:\d+`).FindString(output.String()), output, func() {
		cancel()
		rig.Equal(s.t, "exit status after "+output.String(), <-status, 0)
	}
}

func TestCommandsWorkInAnEmptyFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	s := &shop{t: t, settings: settings{"APP_ADDR": "127.0.0.1:0"}}
	s.run("", "--version").says("shelftalker ")
	s.run("").says("post create")
	s.run("", "init").says("wrote config/cache.yaml", "wrote .env")
	s.run("", "config", "check").says("Older than 3 days, a book has a 40% chance", "SQLite", "The settings are valid")
	s.run("", "cache", "simulate", "--json").says(`"wrong_share_first_paint"`)

	base, output, stop := s.start("serve")
	rig.NewClient(t, base).Get("/").Is(http.StatusOK, "Our Bookshop")
	rig.Equal(t, "says how to set a supplier", output.Has("set offers in config/supplier.yaml"), true)
	stop()

	rig.Check(t, os.WriteFile("config/cache.yaml", []byte("policy: ttl\npolcy: x\n"), 0o600))
	s.run("", "init").says("kept  config/cache.yaml")
	s.run("", "serve").fails(`config/cache.yaml:2: unknown key "polcy"`)
	s.run("", "migrate").says("up to date")
}

func TestTheDemoKeepsItsEditsAndLeavesARealShopAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	s := &shop{t: t, settings: settings{"APP_ADDR": "127.0.0.1:0", "DATABASE_URL": "not a database", "MAIL_URL": "not a server"}}
	base, output, stop := s.start("demo")
	staff := rig.NewClient(t, base)
	printed := regexp.MustCompile(`password: (\S+)`).FindStringSubmatch(output.String())[1]
	staff.Get("/admin").Form("main form").Fill("email", "demo@shop.example", "password", printed).Press("").Is(http.StatusOK, "Needs attention")
	editPost(staff, 11).Fill("title", "Edited").Press("save").Is(http.StatusOK, "Saved")
	s.clock.Eventually(t, "a view refreshes", func() bool {
		return strings.Contains(staff.Get("/posts/twelve-books-for-the-long-nights").Body, "data-seen")
	})
	stop()

	base, _, stop = s.start("demo")
	defer stop()
	rig.Equal(t, "featured after a restart", rig.NewClient(t, base).Get("/").Words(".featured h2"), "Edited")
	made, err := filepath.Glob("storage/*")
	rig.Check(t, err)
	rig.Equal(t, "in storage", fmt.Sprint(made), "[storage/demo]")
}
