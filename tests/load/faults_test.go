//go:build linux

package load

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

// traffic is visitors, an editor, reservers and the supplier's notices, with a record of all that was acknowledged.
type traffic struct {
	views, failedViews, writes, refusedWrites atomic.Int64

	mu           sync.Mutex
	edits        map[string]string // token: title
	reservations []string
	prices       map[book.ISBN]int64
	stops        []func()
}

func startTraffic(s *shop, server *process) *traffic {
	tr := &traffic{edits: map[string]string{}, prices: map[book.ISBN]int64{}}
	visitor, staff := server.client(), s.staff(server)
	write := func(client *rig.Client, path string, header http.Header, body []byte, landsAt string, record func()) {
		if page, err := client.Try(http.MethodPost, path, header, body); err != nil || page.Status != http.StatusOK || !strings.HasPrefix(page.Path, landsAt) {
			tr.refusedWrites.Add(1)
			return
		}
		tr.mu.Lock()
		defer tr.mu.Unlock()
		record()
		tr.writes.Add(1)
	}
	form := func(n int) http.Header {
		return http.Header{"Content-Type": {"application/x-www-form-urlencoded"}, "X-Forwarded-For": {fmt.Sprintf("10.0.%d.%d", n/256, n%256)}}
	}
	view := func(int) {
		if page, err := visitor.Try(http.MethodGet, "/posts/viewed", nil, nil); err != nil || !strings.Contains(page.Body, "Book 12") {
			tr.failedViews.Add(1)
		}
		tr.views.Add(1)
	}
	edit := func(n int) {
		token, title := rand.Text(), fmt.Sprint("Edit ", n)
		fields := url.Values{"token": {token}, "title": {title}, "action": {"save"}, "isbn": {string(rig.ISBN(1 + n%12)), string(rig.ISBN(13 + n%4))}}
		write(staff, "/admin/posts", form(n), []byte(fields.Encode()), "/admin/posts/", func() { tr.edits[token] = title })
	}
	reserve := func(n int) {
		token := rand.Text()
		fields := url.Values{"token": {token}, "name": {"A. Reader"}, "contact": {fmt.Sprint(n, "@home.example")}}
		write(visitor, "/books/"+string(rig.ISBN(1))+"/reserve", form(n), []byte(fields.Encode()), "/reservations/", func() {
			tr.reservations = append(tr.reservations, token)
		})
	}
	notify := func(n int) { // of books that nobody views, so only a notice can bring their price
		isbn := rig.ISBN(13 + n%4)
		s.supplier.Set(isbn, "price", fmt.Sprint(100+n))
		header, body := rig.SignedNotice(s.t, time.Now(), isbn)
		write(visitor, "/webhooks/books", header, body, "/webhooks/", func() { tr.prices[isbn] = int64(100+n) * 100 })
	}
	tr.stops = []func(){
		keepDoing(s.t, 5*time.Millisecond, view), keepDoing(s.t, 5*time.Millisecond, view),
		keepDoing(s.t, 100*time.Millisecond, edit), keepDoing(s.t, 100*time.Millisecond, reserve), keepDoing(s.t, 50*time.Millisecond, notify),
	}
	return tr
}

// TestFaults goes through every fault once, or as many times as FAULT_ROUNDS says.
func TestFaults(t *testing.T) {
	t.Parallel()
	t.Run("sqlite", func(t *testing.T) {
		t.Parallel()
		prlimit := tool(t, "prlimit")
		runFaults(t, rig.SQLite(t), func(server *process, broken bool) {
			// Unlike a change of permissions, this stops writes to open files too, and root's.
			limit := map[bool]string{true: "--fsize=1:", false: "--fsize=unlimited:"}[broken]
			rig.Check(t, exec.Command(prlimit, "--pid", strconv.Itoa(server.running.Process.Pid), limit).Run())
		})
	})
	t.Run("mysql", func(t *testing.T) {
		t.Parallel()
		mariadb, db := ownMariaDB(t)
		runFaults(t, db, func(_ *process, broken bool) {
			if broken {
				_ = mariadb.stop(syscall.SIGKILL)
			} else {
				mariadb.start()
			}
		})
	})
}

func runFaults(t *testing.T, db rig.Database, breakDatabase func(server *process, broken bool)) {
	rounds, err := strconv.Atoi(cmp.Or(os.Getenv("FAULT_ROUNDS"), "1"))
	rig.Check(t, err)
	s := newShop(t, db, "policy: ttl\nttl: { refresh_after: 500ms }\nmax_wait: 300ms\n")
	s.publish("viewed", rig.ISBNs(12))
	s.publish("noticed", rig.ISBNs(16)[12:])
	server := s.server().start()
	monitor := server.client()
	health := func(status int, text string) {
		t.Helper()
		rig.Eventually(t, fmt.Sprint("/healthz is ", status, " with ", text), func() bool {
			page := monitor.Get("/healthz")
			return page.Status == status && strings.Contains(page.Body, text)
		})
	}
	goroutines := server.metric("go_goroutines")
	tr := startTraffic(s, server)
	grows(t, "writes are taken", &tr.writes, 30)

	for range rounds {
		for range 3 {
			_ = server.stop(syscall.SIGKILL)
			server.start()
			grows(t, "writes are taken after a kill", &tr.writes, 15)
		}
		grows(t, "the page is viewed", &tr.views, 10)
		tr.failedViews.Store(0) // from here on the server is up, and no view may fail

		release := s.supplier.Hold()
		grows(t, "writes are taken while the supplier hangs", &tr.writes, 60)
		release()
		for _, fault := range []http.HandlerFunc{rig.Reply(500, ""), rig.Reply(200, `{"books": [{"isbn": 1, "pri`)} {
			s.supplier.Fail(fault)
			health(http.StatusOK, `"supplier":"failing"`)
			grows(t, "writes are taken while the supplier fails", &tr.writes, 30)
			s.supplier.Fail(nil)
			health(http.StatusOK, `"supplier":"ok"`)
		}

		breakDatabase(server, true)
		health(http.StatusServiceUnavailable, `"database":"failing"`)
		grows(t, "writes are refused", &tr.refusedWrites, 30)
		grows(t, "the page is viewed", &tr.views, 200)
		breakDatabase(server, false)
		health(http.StatusOK, `"database":"ok"`)
		grows(t, "writes are taken again", &tr.writes, 30)
		rig.Equal(t, "failed views", tr.failedViews.Load(), 0)
	}
	for _, stop := range tr.stops {
		stop()
	}
	tr.checkNothingLost(t, db)

	// Idle connections, ours and the database's, each hold a goroutine or two.
	rig.Eventually(t, "goroutines return to their level", func() bool { return server.metric("go_goroutines") <= goroutines+25 })
	if live := server.metric("go_memstats_next_gc_bytes"); live > 64<<20 {
		t.Errorf("the heap's goal has grown to %.0f MB", live/1e6)
	}
	t.Logf("%d views, %d writes acknowledged and %d refused; goroutines %.0f, then %.0f; %.0f MB resident", tr.views.Load(), tr.writes.Load(),
		tr.refusedWrites.Load(), goroutines, server.metric("go_goroutines"), server.metric("process_resident_memory_bytes")/1e6)
}

func (tr *traffic) checkNothingLost(t *testing.T, db rig.Database) {
	store, err := models.NewStore(t.Context(), db.Open(t), time.Now)
	rig.Check(t, err)
	for token, title := range tr.edits {
		if post, err := store.PostByToken(t.Context(), token); err != nil || post.Title != title || len(post.Books) != 2 {
			t.Errorf("%s was lost: %v", title, err)
		}
	}
	for _, token := range tr.reservations {
		_, err := store.ReservationByToken(t.Context(), token)
		rig.Check(t, err)
	}
	for isbn, price := range tr.prices {
		rig.Eventually(t, "the last notice for "+string(isbn)+" is acted on", func() bool {
			b, err := store.Book(t.Context(), isbn)
			return err == nil && b.Offer.Price.Minor >= price
		})
	}
	outdated, err := store.OutdatedPosts(t.Context())
	rig.Check(t, err)
	rig.Equal(t, "posts that differ from their rebuild", len(outdated), 0)
	rig.Equal(t, "every kind of write was acknowledged", min(len(tr.edits), len(tr.reservations), len(tr.prices)) > 0, true)
}
