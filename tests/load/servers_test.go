//go:build linux

package load

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/tests/rig"
)

// age makes every copy twelve days old.
func (s *shop) age() {
	store, err := models.NewStore(s.t.Context(), s.db.Open(s.t), func() time.Time { return time.Now().Add(-12 * config.Day) })
	rig.Check(s.t, err)
	isbns, err := store.AllISBNs(s.t.Context())
	rig.Check(s.t, err)
	books, err := store.Books(s.t.Context(), isbns)
	rig.Check(s.t, err)
	var results []models.Fetched
	for isbn, b := range books {
		claim, err := store.AcquireLeases(s.t.Context(), models.LeaseRequest{Wants: []models.FetchRequest{{ISBN: isbn, Force: true}}})
		rig.Check(s.t, err)
		results = append(results, models.Fetched{Lease: claim.Leases[0], Book: new(b.Copy().Book)})
	}
	_, err = store.StoreFetched(s.t.Context(), results, false)
	rig.Check(s.t, err)
}

func TestFiftyVisitorsAtTwoProcessesMakeOneCallOrTwo(t *testing.T) {
	s := newShop(t, rig.MySQL(t), "probability: { steps: [{ after: 1d, chance: 100% }] }\n") // or a late visitor might pick a book that no other has
	s.publish("picks", rig.ISBNs(12))
	s.age()
	servers := []*process{s.server().start(), s.server().start()}
	s.supplier.Set(rig.ISBN(1), "price", "99.00")
	before, release := len(s.supplier.Calls()), s.supplier.Hold()

	// The visitors connect first, so that they really do ask at once.
	var visitors []net.Conn
	for i := range 50 {
		visitor, err := net.Dial("tcp", servers[i%2].addr)
		rig.Check(t, err)
		defer visitor.Close()
		visitors = append(visitors, visitor)
	}
	for _, visitor := range visitors {
		fmt.Fprint(visitor, "GET /posts/picks HTTP/1.0\r\n\r\n")
	}
	for _, visitor := range visitors {
		page, err := io.ReadAll(visitor)
		rig.Check(t, err)
		rig.Equal(t, "a page while the supplier is silent", strings.HasPrefix(string(page), "HTTP/1.0 200") && strings.Contains(string(page), "€12.50"), true)
	}
	release()
	for _, server := range servers {
		rig.Eventually(t, "the queue empties", func() bool { return server.metric("shelftalker_queue_depth") == 0 })
	}
	if calls := s.supplier.Calls()[before:]; len(calls) < 1 || len(calls) > 2 {
		t.Errorf("calls: %v", calls)
	}
	for _, server := range servers {
		visitor := server.client()
		rig.Eventually(t, "the new price shows", func() bool { return strings.Contains(visitor.Get("/posts/picks").Body, "€99.00") })
	}
}

// keepDoing repeats work, paced so that several such leave the servers some processor, until stop is called.
func keepDoing(t testing.TB, every time.Duration, work func(n int)) (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() {
		for n, pace := 0, time.Tick(every); ctx.Err() == nil; n++ {
			work(n)
			<-pace
		}
	})
	stop = func() {
		cancel()
		running.Wait()
	}
	t.Cleanup(stop)
	return stop
}

func grows(t testing.TB, what string, count *atomic.Int64, by int64) {
	t.Helper()
	target := count.Load() + by
	rig.Eventually(t, what, func() bool { return count.Load() >= target })
}

func TestTwoServersStartAtOnceAndRestartInTurnWithoutDroppingARequest(t *testing.T) {
	s := newShop(t, rig.MySQL(t), "policy: ttl\nttl: { refresh_after: 200ms }\n")
	servers := []*process{s.server().launch(), s.server().launch()}
	proxy := nginx(t, fmt.Sprintf("upstream shop { server %s max_fails=0; server %s max_fails=0; }", servers[0].ready().addr, servers[1].ready().addr),
		"location / { proxy_pass http://shop; proxy_set_header Host $http_host; }")
	s.publish("picks", rig.ISBNs(12))
	staff := s.staff(proxy)

	var served atomic.Int64
	var stops []func()
	for _, path := range []string{"/posts/picks", "/posts/picks", "/", "/search?q=book", "/admin/posts"} {
		stops = append(stops, keepDoing(t, 2*time.Millisecond, func(int) {
			if page, err := staff.Try(http.MethodGet, path, nil, nil); err != nil || page.Status != http.StatusOK || page.Path == "/admin/login" {
				t.Errorf("%s was dropped: %v, %.100v", path, err, page)
			}
			served.Add(1)
		}))
	}
	for _, server := range append(servers, servers...) {
		grows(t, "requests are served", &served, 100)
		rig.Check(t, server.stop(syscall.SIGTERM))
		grows(t, "one server serves them", &served, 100)
		server.start()
	}
	for _, stop := range stops {
		stop()
	}
	t.Logf("%d requests", served.Load())
}

func TestSlowClientsAndOversizedRequestsAreCutOff(t *testing.T) {
	t.Parallel()
	server := newShop(t, rig.SQLite(t), "").server().start()
	const form = "POST /admin/login HTTP/1.1\r\nHost: shop\r\nContent-Type: application/x-www-form-urlencoded\r\n"
	var clients sync.WaitGroup
	for sent, want := range map[string]string{
		"GET / HTTP/1.1\r\nHost: sh":                                            "",
		form + "Content-Length: 100\r\n\r\nemail=":                              "HTTP/1.1 400",
		form + "Content-Length: 999999999\r\n\r\n":                              "HTTP/1.1 413",
		"GET / HTTP/1.1\r\nCookie: " + strings.Repeat("c", 40_000) + "\r\n\r\n": "HTTP/1.1 431",
	} {
		client, err := net.Dial("tcp", server.addr)
		rig.Check(t, err)
		defer client.Close()
		rig.Check(t, client.SetDeadline(time.Now().Add(time.Minute)))
		clients.Go(func() {
			fmt.Fprint(client, sent)
			if answer, err := io.ReadAll(client); err != nil || !strings.HasPrefix(string(answer), want) {
				t.Errorf("%.40q got %.40q, %v", sent, answer, err)
			}
		})
	}
	clients.Wait()
}
