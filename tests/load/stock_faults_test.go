//go:build linux

package load

import (
	"fmt"
	"net/http"
	"os"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"shelftalker/app/models"
	"shelftalker/database"
	"shelftalker/tests/rig"
)

func putStock(server *process, file string) *rig.Page {
	client := server.client()
	defer client.CloseIdleConnections()
	client.Timeout = 5 * time.Minute
	return client.Send(http.MethodPut, "/stock", http.Header{"Authorization": {"Bearer till"}}, []byte(file))
}

// killImport kills a server, and then a command, each in the middle of repricing the whole stock. Some of the stock is in
// a post, whose copies runFaults checks at the end.
func killImport(s *shopUnderLoad) {
	const first, last = 9, 4008
	db, err := database.Open(s.t.Context(), s.db.URL, s.db.Dir)
	rig.Check(s.t, err)
	defer database.Close(db) //nolint:errcheck // closed now, because a later fault would break its connections
	store, err := models.NewStore(s.t.Context(), db, time.Now)
	rig.Check(s.t, err)
	// Books 13 to 16 are left out, because checkNothingLost expects the supplier's prices for them.
	file := func(euros int) string {
		price := fmt.Sprint(euros, ".00")
		_, rest, _ := strings.Cut(rig.Till(17, last, price), "\n")
		return rig.Till(first, 12, price) + rest
	}
	// halfWay returns the price of an import that it has seen half way. If one ends unseen, it starts another.
	halfWay := func(start func(file string) (wait func())) (euros int) {
		for range 5 {
			s.imports++
			euros = 20 + s.imports
			var ended atomic.Bool
			wait := start(file(euros))
			go func() { wait(); ended.Store(true) }()
			for !ended.Load() { // without a pause, or the import might end first
				if imp, err := store.RunningImport(s.t.Context()); err == nil && imp != nil && imp.PartsDone > 0 {
					return euros
				}
			}
		}
		s.t.Fatal("no import was seen half way")
		return 0
	}
	isWhole := func(euros int) {
		rig.Eventually(s.t, "the import is finished", func() bool {
			imp, err := store.RunningImport(s.t.Context())
			return err == nil && imp == nil
		})
		var repriced int64
		rig.Check(s.t, db.Table("stock_items").Where("price_minor = ?", euros*100).Count(&repriced).Error)
		rig.Equal(s.t, "books at the new price", repriced, last-first+1-4)
		visitor := s.server.client()
		defer visitor.CloseIdleConnections()
		for _, path := range []string{"/posts/viewed", "/search?q=title+4008"} {
			rig.Eventually(s.t, path+" has the new price", func() bool { return strings.Contains(visitor.Get(path).Body, fmt.Sprint("€", euros, ".00")) })
		}
	}

	client := s.server.client()
	euros := halfWay(func(file string) func() {
		return func() { // its server is killed
			_, _ = client.Try(http.MethodPut, "/stock", http.Header{"Authorization": {"Bearer till"}}, []byte(file))
		}
	})
	_ = s.server.stop(syscall.SIGKILL)
	s.server.start()
	s.forgiveViews()
	isWhole(euros)
	grows(s.t, "the page is viewed", &s.views, 10)

	var running *os.Process
	euros = halfWay(func(file string) func() {
		command := s.command("", "stock", "import", "-")
		command.Stdin = strings.NewReader(file)
		rig.Check(s.t, command.Start())
		running = command.Process
		return func() { _ = command.Wait() } // it is killed
	})
	_ = running.Kill() // it may just have ended
	isWhole(euros)
}
