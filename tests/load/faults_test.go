//go:build linux

package load

import (
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"shelftalker/tests/rig"
)

// shopUnderLoad is a running server and its traffic, for a fault to act on.
type shopUnderLoad struct {
	*shop
	*traffic
	server         *process
	breakDatabase  func(broken bool)
	imports, races int
}

// faults each break something, check how the shop behaves, and mend it.
var faults = []struct {
	name  string
	cause func(*shopUnderLoad)
}{
	{"server killed", killServer},
	{"supplier hangs and fails", func(s *shopUnderLoad) { hangSupplier(s); failSupplier(s, rig.Reply(500, "")) }},
	{"supplier answers rubbish", func(s *shopUnderLoad) { failSupplier(s, rig.Reply(200, `{"books": [{"isbn": 1, "pri`)) }},
	{"database fails", failDatabase},
	{"import killed", killImport},
	{"race for the last copies", raceForCopies},
}

// TestFaults gives each fault a shop of its own, so that the waits for leases and the circuit breaker overlap.
// With FAULT_ROUNDS, one shop goes through all the faults that many times.
func TestFaults(t *testing.T) {
	t.Parallel()
	for _, database := range []string{"sqlite", "mysql"} {
		run := func(name string, causes ...func(*shopUnderLoad)) {
			t.Run(database+"/"+name, func(t *testing.T) {
				t.Parallel()
				runFaults(t, database, causes)
			})
		}
		var all []func(*shopUnderLoad)
		rounds, inRounds := os.LookupEnv("FAULT_ROUNDS")
		for _, fault := range faults {
			all = append(all, fault.cause)
			if !inRounds {
				run(fault.name, fault.cause)
			}
		}
		if inRounds {
			count, err := strconv.Atoi(rounds)
			rig.Check(t, err)
			run("all", slices.Repeat(all, count)...)
		}
	}
}

func killServer(s *shopUnderLoad) {
	for range 3 {
		_ = s.server.stop(syscall.SIGKILL)
		s.server.start()
		grows(s.t, "writes are taken after a kill", &s.writes, 15)
	}
	s.forgiveViews() // from here on the server is up, and no view may fail
	grows(s.t, "the page is viewed", &s.views, 10)
}

func hangSupplier(s *shopUnderLoad) {
	release := s.supplier.Hold()
	grows(s.t, "writes are taken while the supplier hangs", &s.writes, 60)
	release()
}

func failSupplier(s *shopUnderLoad, reply http.HandlerFunc) {
	s.supplier.Fail(reply)
	s.awaitHealth(http.StatusOK, `"supplier":"failing"`)
	grows(s.t, "writes are taken while the supplier fails", &s.writes, 30)
	s.supplier.Fail(nil)
	s.awaitHealth(http.StatusOK, `"supplier":"ok"`)
}

func failDatabase(s *shopUnderLoad) {
	s.breakDatabase(true)
	s.awaitHealth(http.StatusServiceUnavailable, `"database":"failing"`)
	grows(s.t, "writes are refused", &s.refusedWrites, 30)
	grows(s.t, "the page is viewed", &s.views, 200)
	s.breakDatabase(false)
	s.awaitHealth(http.StatusOK, `"database":"ok"`)
	grows(s.t, "writes are taken again", &s.writes, 30)
}

func (s *shopUnderLoad) awaitHealth(status int, text string) {
	s.t.Helper()
	monitor := s.server.client()
	defer monitor.CloseIdleConnections()
	rig.Eventually(s.t, fmt.Sprint("/healthz is ", status, " with ", text), func() bool {
		page := monitor.Get("/healthz")
		return page.Status == status && strings.Contains(page.Body, text)
	})
}

// newBreakableShop returns a shop whose server is running, without traffic as yet.
func newBreakableShop(t *testing.T, database string) *shopUnderLoad {
	const cacheYAML = "policy: ttl\nttl: { refresh_after: 500ms }\nmax_wait: 300ms\n"
	s := &shopUnderLoad{}
	if database == "sqlite" {
		prlimit := tool(t, "prlimit")
		s.shop = newShop(t, rig.SQLite(t), cacheYAML)
		s.breakDatabase = func(broken bool) {
			// Unlike a change of permissions, this stops writes to open files too, and root's.
			limit := map[bool]string{true: "--fsize=1:", false: "--fsize=unlimited:"}[broken]
			rig.Check(t, exec.Command(prlimit, "--pid", strconv.Itoa(s.server.running.Process.Pid), limit).Run())
		}
	} else {
		rig.NeedMySQL(t)
		mariadb, db := ownMariaDB(t)
		s.shop = newShop(t, db, cacheYAML)
		s.breakDatabase = func(broken bool) {
			if broken {
				_ = mariadb.stop(syscall.SIGKILL)
			} else {
				mariadb.start()
			}
		}
	}
	s.publish("viewed", rig.ISBNs(12))
	s.publish("noticed", rig.ISBNs(16)[12:])
	s.server = s.shop.server().start()
	return s
}

func runFaults(t *testing.T, database string, causes []func(*shopUnderLoad)) {
	s := newBreakableShop(t, database)
	goroutines := s.server.metric("go_goroutines")
	s.traffic = startTraffic(s.shop, s.server)
	grows(t, "writes are taken", &s.writes, 30)
	for _, cause := range causes {
		cause(s)
		rig.Equal(t, "failed views", s.failedViews.Load(), 0)
	}
	for _, stop := range s.stops {
		stop()
	}
	s.checkNothingLost(t, s.db)

	// Idle connections hold goroutines: up to 16 for the database, 32 for the supplier, and one for each of the traffic's.
	const idle = 60
	rig.Eventually(t, "goroutines return to their level", func() bool { return s.server.metric("go_goroutines") <= goroutines+idle })
	// The goal follows the live heap of the last collection, which may have been in the middle of an import.
	rig.Eventually(t, "the heap's goal is under 64 MB", func() bool { return s.server.metric("go_memstats_next_gc_bytes") <= 64<<20 })
	t.Logf("%d views, %d writes acknowledged and %d refused; goroutines %.0f, then %.0f; %.0f MB resident", s.views.Load(), s.writes.Load(),
		s.refusedWrites.Load(), goroutines, s.server.metric("go_goroutines"), s.server.metric("process_resident_memory_bytes")/1e6)
}
