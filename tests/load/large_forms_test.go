//go:build linux

package load

import (
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"strings"
	"sync"
	"testing"

	"shelftalker/tests/rig"
)

// peakMemory is the most that the process has had resident, in MB.
func (p *process) peakMemory() float64 {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", p.running.Process.Pid))
	rig.Check(p.t, err)
	return number(p.t, string(status), "VmHWM:") / 1024
}

func TestLargeFormsFromStrangersTakeBoundedMemory(t *testing.T) {
	t.Parallel()
	s := newShop(t, rig.SQLite(t), "")
	server := s.server().start()
	bookseller := s.staff(server)
	bookseller.Get("/admin").Form("header form").Press("") // signed out, and still known

	flood := "intro=" + strings.Repeat("x", 15<<20) + strings.Repeat(`"`, 1<<19)
	var strangers sync.WaitGroup
	for n := range 16 {
		strangers.Go(func() {
			path := []string{"/admin/posts", "/admin/login"}[n%2]
			reply, err := server.client().Client.Post("http://"+server.addr+path, "application/x-www-form-urlencoded", strings.NewReader(flood))
			if err == nil { // one that is turned away may find its connection closed
				_, _ = io.Copy(io.Discard, reply.Body)
				reply.Body.Close()
			}
		})
	}
	long := strings.Repeat("A long introduction. ", 20_000)
	bookseller.Post("/admin/posts", url.Values{"intro": {long}}).Is(http.StatusUnauthorized, long)
	strangers.Wait()

	if peak := server.peakMemory(); peak > 200 {
		t.Errorf("the server took %.0f MB", peak)
	}
	t.Logf("%.0f MB at the most", server.peakMemory())
}
