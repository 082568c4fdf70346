//go:build linux

// Package load runs the built binary as real processes: several at once, behind nginx, under faults, and against the clock.
package load

import (
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"shelftalker/app/book"
	"shelftalker/tests/rig"
)

var binary string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "shelftalker")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir)
	binary = filepath.Join(dir, "shelftalker")
	if out, err := exec.Command("go", "build", "-ldflags=-w", "-o", binary, "shelftalker").CombinedOutput(); err != nil {
		panic(string(out))
	}
	rig.SetParallel(12)
	m.Run()
}

func tool(t testing.TB, name string) string {
	for _, candidate := range []string{name, "/usr/sbin/" + name} {
		if path, err := exec.LookPath(candidate); err == nil {
			return path
		}
	}
	rig.Skip(t, "the tests that need "+name+", because it is not installed")
	return ""
}

var portsTried atomic.Int64

// freeAddress returns a different port each time, from 10000 to 19999. Linux assigns ports from 32768 up, so
// no other test is given this one before its server starts, or while that is stopped.
func freeAddress(t testing.TB) string {
	first := int64(os.Getpid()) * 100 // so that two runs at once start far apart
	for range 100 {
		addr := fmt.Sprint("127.0.0.1:", 10000+(first+portsTried.Add(1))%10000)
		if listener, err := net.Listen("tcp", addr); err == nil {
			listener.Close()
			return addr
		}
	}
	t.Fatal("found no free port in 100 tries")
	return ""
}

// process is a server that can be stopped and started again at the same address.
type process struct {
	t       testing.TB
	addr    string
	command func() *exec.Cmd
	running *exec.Cmd
	log     rig.Log
	logFrom int // where the running process's part of the log begins
}

func newProcess(t testing.TB, addr string, command func() *exec.Cmd) *process {
	p := &process{t: t, addr: addr, command: command}
	t.Cleanup(func() {
		_ = p.stop(syscall.SIGTERM)
		if t.Failed() {
			text := p.log.String()
			t.Logf("the end of the log at %s:\n%s", addr, text[max(0, len(text)-2000):])
		}
	})
	return p
}

func (p *process) launch() *process {
	p.running, p.logFrom = p.command(), len(p.log.String())
	p.running.Stdout, p.running.Stderr = &p.log, &p.log
	rig.Check(p.t, p.running.Start())
	return p
}

func (p *process) ready() *process {
	p.t.Helper()
	rig.Eventually(p.t, p.running.Path+" listens", func() bool {
		if p.running.Path == binary { // it also listens for a moment before it starts, to see whether its address is free
			return strings.Contains(p.log.String()[p.logFrom:], "msg=serving")
		}
		connection, err := net.Dial("tcp", p.addr)
		return err == nil && connection.Close() == nil
	})
	return p
}

func (p *process) start() *process { p.t.Helper(); return p.launch().ready() }

// stop returns how the process ended.
func (p *process) stop(signal syscall.Signal) error {
	if p.running == nil {
		return nil
	}
	defer func() { p.running = nil }()
	_ = p.running.Process.Signal(signal) // it may have ended by itself
	return p.running.Wait()
}

func (p *process) client() *rig.Client { return rig.NewClient(p.t, "http://"+p.addr) }

func (p *process) metric(name string) float64 {
	client := p.client()
	defer client.CloseIdleConnections()
	return number(p.t, client.Send(http.MethodGet, "/metrics", http.Header{"Authorization": {"Bearer watcher"}}, nil).Body, name)
}

// number is the value on the line of a report that starts with label.
func number(t testing.TB, report, label string) float64 {
	t.Helper()
	line := regexp.MustCompile(`(?m)^` + label + `\s+(\S+)`).FindStringSubmatch(report)
	if line == nil {
		t.Fatalf("no %s in %s", label, report)
	}
	value, err := strconv.ParseFloat(line[1], 64)
	rig.Check(t, err)
	return value
}

// shop is the settings that its servers and commands share.
type shop struct {
	t        testing.TB
	db       rig.Database
	supplier *rig.Supplier
}

const password = "a long enough password"

func newShop(t testing.TB, db rig.Database, cacheYAML string) *shop {
	s := &shop{t, db, rig.NewSupplier(t, 30)}
	s.write("supplier.yaml", s.supplier.Settings())
	s.write("cache.yaml", cacheYAML)
	s.write("site.yaml", "reservations: { requests_per_day: 1000000 }\n")
	return s
}

func (s *shop) write(name, content string) {
	rig.Check(s.t, os.WriteFile(filepath.Join(s.db.Dir, name), []byte(content), 0o600))
}

func (s *shop) command(addr string, args ...string) *exec.Cmd {
	command := exec.Command(binary, args...)
	command.Dir = s.db.Dir
	command.Env = []string{
		"CONFIG_DIR=.", "STORAGE_DIR=.", "DATABASE_URL=" + s.db.URL, "APP_ADDR=" + addr,
		"WEBHOOK_SECRET=" + rig.WebhookSecret, "METRICS_TOKEN=watcher", "STOCK_TOKEN=till", "TRUSTED_PROXIES=127.0.0.1",
		"AUTO_BACKUP=off", // it would fall into some measurements and not into others
	}
	return command
}

func (s *shop) run(input string, args ...string) {
	s.t.Helper()
	command := s.command("", args...)
	command.Stdin = strings.NewReader(input)
	if out, err := command.CombinedOutput(); err != nil {
		s.t.Fatalf("%v: %v: %s", args, err, out)
	}
}

func (s *shop) publish(slug string, isbns []book.ISBN) {
	s.t.Helper()
	s.run(strings.Trim(fmt.Sprint(isbns), "[]"), "post", "create", "--title", slug, "--books", "-", "--publish")
}

func (s *shop) server() *process {
	addr := freeAddress(s.t)
	return newProcess(s.t, addr, func() *exec.Cmd { return s.command(addr, "serve") })
}

func (s *shop) staff(server *process) *rig.Client {
	s.run(password, "user", "add", "staff@shop.example")
	client := server.client()
	client.Get("/admin/login").Form("main form").Fill("email", "staff@shop.example", "password", password).Press("").Is(http.StatusOK, "Today")
	return client
}

// nginx serves one server block, given what goes before it and in it.
func nginx(t testing.TB, before, inside string) *process {
	path, dir, addr := tool(t, "nginx"), t.TempDir(), freeAddress(t)
	user := ""
	if os.Geteuid() == 0 {
		user = "user root;" // or its workers could not read the test's folders
	}
	settings := fmt.Sprintf(`%s daemon off; worker_processes auto; pid nginx.pid; events {}
		http {
			client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
			access_log off; sendfile on; tcp_nopush on; keepalive_requests 1000000; open_file_cache max=10;
			%s
			server { listen %s; %s }
		}`, user, before, addr, inside)
	rig.Check(t, os.WriteFile(filepath.Join(dir, "nginx.conf"), []byte(settings), 0o600))
	return newProcess(t, addr, func() *exec.Cmd { return exec.Command(path, "-p", dir, "-c", "nginx.conf", "-e", "stderr") }).start()
}

// ownMariaDB is a server that a test may stop.
func ownMariaDB(t testing.TB) (*process, rig.Database) {
	path, dir, addr := tool(t, "mariadbd"), t.TempDir(), freeAddress(t)
	options := []string{"--no-defaults", "--datadir=" + dir, "--tmpdir=" + t.TempDir()}
	if os.Geteuid() == 0 {
		options = append(options, "--user=root")
	}
	if out, err := exec.Command("mariadb-install-db", append(options, "--auth-root-authentication-method=normal")...).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	_, port, _ := net.SplitHostPort(addr)
	server := newProcess(t, addr, func() *exec.Cmd {
		return exec.Command(path, append(options, "--socket=socket", "--bind-address=127.0.0.1", "--port="+port)...)
	}).start()
	return server, rig.MySQLAt(t, "mysql://root@"+addr)
}
