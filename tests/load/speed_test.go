//go:build linux

package load

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"shelftalker/tests/rig"
)

// BenchmarkCachedPost loads a post of 12 books, and in turn two servers that only send its bytes: a bare
// net/http handler with the same headers, and nginx. The short page fits net/http's write buffer, and the usual one does not.
func BenchmarkCachedPost(b *testing.B) {
	b.Run("short", func(b *testing.B) { compareServers(b, 0) })
	b.Run("usual", func(b *testing.B) { compareServers(b, 40) })
}

// compareServers gives each book a note of noteWords random words.
func compareServers(b *testing.B, noteWords int) {
	s, dice := newShop(b, rig.SQLite(b), ""), rand.New(rand.NewPCG(1, 1))
	list := "ISBN,Shelf talker\n"
	for _, isbn := range rig.ISBNs(12) {
		list += string(isbn) + ","
		for range noteWords {
			list += fmt.Sprintf("%x ", dice.Uint32())
		}
		list += "\n"
	}
	s.run(list, "post", "create", "--title", "picks", "--books", "-", "--publish")
	ours := s.server().start()
	page := ours.client().Send(http.MethodGet, "/posts/picks", http.Header{"Accept-Encoding": {"gzip"}}, nil).Is(http.StatusOK)
	dir := b.TempDir()
	rig.Check(b, os.WriteFile(filepath.Join(dir, "picks.html.gz"), []byte(page.Body), 0o600))
	urls := []string{
		"http://" + ours.addr + "/posts/picks",
		bareServer(b, page) + "/posts/picks",
		"http://" + nginx(b, "", "root "+dir+"; gzip_static on;").addr + "/picks.html",
	}

	var rates, toBare, toNginx []float64
	for range 9 {
		rate, bare, static := viewsASecond(b, urls[0]), viewsASecond(b, urls[1]), viewsASecond(b, urls[2])
		rates, toBare, toNginx = append(rates, rate), append(toBare, rate/bare), append(toNginx, rate/static)
	}
	if counted := ours.metric("shelftalker_displays_total") / 12; counted < slices.Min(rates)*9 {
		b.Errorf("only %.0f views were counted", counted)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(len(page.Body)), "bytes")
	b.ReportMetric(median(rates), "views/s")
	b.ReportMetric(median(toBare), "x-bare")
	b.ReportMetric(median(toNginx), "x-nginx")
}

// bareServer sends a page's headers and body, and does nothing else. Its garbage collector is set as the shop's is.
func bareServer(b *testing.B, page *rig.Page) (url string) {
	percent := debug.SetGCPercent(400)
	header, body := page.Header.Clone(), []byte(page.Body)
	header.Del("Date") // net/http adds its own
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	rig.Check(b, err)
	go http.Serve(listener, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { //nolint:errcheck // it ends when the listener closes
		maps.Copy(w.Header(), header)
		_, _ = w.Write(body)
	}))
	b.Cleanup(func() {
		listener.Close()
		debug.SetGCPercent(percent)
	})
	return "http://" + listener.Addr().String()
}

func viewsASecond(b *testing.B, url string) float64 {
	const browser = "User-Agent: Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0"
	report, err := exec.Command(tool(b, "wrk"), "-t1", "-c32", "-d2s", "-H", "Accept-Encoding: gzip", "-H", browser, url).Output()
	if err != nil || strings.Contains(string(report), "Non-2xx") || strings.Contains(string(report), "Socket errors") {
		b.Fatalf("%v: %s", err, report)
	}
	return number(b, string(report), "Requests/sec:")
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
