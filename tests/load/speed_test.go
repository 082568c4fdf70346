//go:build linux

package load

import (
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"shelftalker/tests/rig"
)

// BenchmarkBesideNginx loads a post of 12 books, and nginx serving the same bytes from a file, in turn.
func BenchmarkBesideNginx(b *testing.B) {
	wrk, dir := tool(b, "wrk"), b.TempDir()
	s := newShop(b, rig.SQLite(b), "")
	s.publish("picks", rig.ISBNs(12))
	ours := s.server().start()
	page := ours.client().Send(http.MethodGet, "/posts/picks", http.Header{"Accept-Encoding": {"gzip"}}, nil).Is(http.StatusOK)
	rig.Check(b, os.WriteFile(filepath.Join(dir, "picks.html.gz"), []byte(page.Body), 0o600))
	static := nginx(b, "", "root "+dir+"; gzip_static on;")

	viewsASecond := func(url string) float64 {
		report, err := exec.Command(wrk, "-t1", "-c32", "-d3s", "-H", "Accept-Encoding: gzip", url).Output()
		if err != nil || strings.Contains(string(report), "Non-2xx") || strings.Contains(string(report), "Socket errors") {
			b.Fatalf("%v: %s", err, report)
		}
		return number(b, string(report), "Requests/sec:")
	}
	var mine, theirs, ratios []float64
	for round := range 5 {
		mine, theirs = append(mine, viewsASecond("http://"+ours.addr+"/posts/picks")), append(theirs, viewsASecond("http://"+static.addr+"/picks.html"))
		ratios = append(ratios, mine[round]/theirs[round])
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(mine), "views/s")
	b.ReportMetric(median(theirs), "nginx-views/s")
	b.ReportMetric(median(ratios), "x-nginx")
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
