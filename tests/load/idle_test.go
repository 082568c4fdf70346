//go:build linux

package load

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"shelftalker/tests/rig"
)

// BenchmarkIdle counts the statements that MariaDB gets from a server that nobody visits. It then times how long a new post
// takes to show on a second server.
func BenchmarkIdle(b *testing.B) {
	_, stored := ownMariaDB(b)
	s := newShop(b, stored, "")
	s.publish("picks", rig.ISBNs(12))
	first := s.server().start()
	conn := stored.Open(b)
	statements := func() float64 {
		var status struct{ Value float64 }
		rig.Check(b, conn.Raw("SHOW GLOBAL STATUS LIKE 'Questions'").Scan(&status).Error)
		return status.Value
	}
	time.Sleep(10 * time.Second) // every job runs once at the start
	before := statements()
	time.Sleep(time.Minute)
	b.ReportMetric((statements()-before)/time.Minute.Seconds(), "statements/s")

	staff := s.staff(first)
	visitor := s.server().start().client()
	var delays []time.Duration
	for n := range 20 {
		title := fmt.Sprint("Round ", n, " of news")
		visitor.Get("/").Is(http.StatusOK) // now it is cached
		staff.Get("/admin/posts/new").Form("#editor").Fill("title", title).Press("publish").Is(http.StatusOK)
		saved := time.Now()
		rig.Eventually(b, "the other server shows the post", func() bool { return strings.Contains(visitor.Get("/").Body, title) })
		delays = append(delays, time.Since(saved))
	}
	b.ReportMetric(float64(slices.Max(delays).Milliseconds()), "ms-to-other-server")
}
