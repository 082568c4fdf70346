//go:build linux

package load

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"shelftalker/tests/rig"
)

// syncedShop has a supplier of many books, with a list and a feed.
func syncedShop(t testing.TB, db rig.Database, books int, callsPerSecond, cacheYAML string) *shop {
	s := newShop(t, db, cacheYAML)
	s.supplier = rig.NewSupplier(t, books)
	s.supplier.SetLists(func(l *rig.Lists) { l.Now = time.Now })
	settings := strings.Replace(s.supplier.SettingsWithLists(), "1000\n", callsPerSecond+"\n", 1) + "whole_stock: true\n"
	rig.Check(t, os.WriteFile(filepath.Join(db.Dir, "supplier.yaml"), []byte(settings), 0o600))
	return s
}

// killAtThirdPage calls kill while the third page of a path is on its way. The result is closed once that is done.
func (s *shop) killAtThirdPage(path string, kill func()) <-chan struct{} {
	killed := make(chan struct{})
	s.supplier.SetLists(func(l *rig.Lists) {
		l.Intercept = func(_ http.ResponseWriter, r *http.Request, _ map[string]any) bool {
			if r.URL.Path == path && r.FormValue("from") == string(rig.ISBN(201)) {
				s.supplier.SetLists(func(l *rig.Lists) { l.Intercept = nil })
				kill()
				close(killed)
			}
			return false
		}
	})
	return killed
}

func TestAPassAndAPollGoOnAfterACrash(t *testing.T) {
	t.Parallel()
	rig.EachDatabase(t, func(t *testing.T, db rig.Database) {
		s := syncedShop(t, db, 500, "1000", "poll_changes: 1s\n")
		command := s.command("", "books", "sync")
		started := make(chan struct{})
		killed := s.killAtThirdPage("/list", func() {
			<-started
			_, _ = command.Process.Kill(), command.Wait()
		})
		rig.Check(t, command.Start())
		close(started)
		<-killed
		s.run("", "books", "sync")
		pages := s.supplier.Pages()
		rig.Equal(t, "requests, and different ones", fmt.Sprint(len(pages), len(slices.Compact(pages))), "6 5")

		server := s.server().start()
		killed = s.killAtThirdPage("/changes", func() { _ = server.stop(syscall.SIGKILL) })
		for _, isbn := range rig.ISBNs(500) {
			s.supplier.Set(isbn, "price", "20.00")
		}
		<-killed
		server.start()
		rig.Eventually(t, "every book has its new price", func() bool {
			export, err := s.command("", "stock", "export", "-").Output()
			return err == nil && strings.Count(string(export), ",20.00,") == 500
		})
		rig.Equal(t, "look-ups", len(s.supplier.Calls()), 0)
	})
}

// BenchmarkSync reads a source's whole list, and then times a change on its way to a page that is open on a second server.
func BenchmarkSync(b *testing.B) {
	for name, open := range map[string]func(testing.TB) rig.Database{"sqlite": rig.SQLite, "mysql": rig.MySQL} {
		for _, books := range []int{20_000, 99_000} {
			b.Run(fmt.Sprint(name, "/", books), func(b *testing.B) {
				s := syncedShop(b, open(b), books, "1000", "poll_changes: 1s\n")
				timed := func(do func()) float64 {
					began := time.Now()
					do()
					return time.Since(began).Seconds()
				}
				b.ReportMetric(timed(func() { s.run("", "books", "sync") }), "s/first-pass")
				b.ReportMetric(timed(func() { s.run("", "books", "sync") }), "s/unchanged-pass")

				s.server().start()
				visitor := s.server().start().client()
				var delays []float64
				for n := 1; n <= 15; n++ {
					seen := visitor.Get("/books/"+string(rig.ISBN(n))).Find("[data-seen]").First().AttrOr("data-seen", "")
					<-time.After(time.Duration(n) * time.Second / 15) // so that the changes fall evenly between two polls
					s.supplier.Set(rig.ISBN(n), "price", "20.00")
					delays = append(delays, timed(func() {
						visitor.Get(fmt.Sprintf("/live?follow&books=%s.%s", rig.ISBN(n), seen)).Is(http.StatusOK, "€20.00")
					}))
				}
				slices.Sort(delays)
				b.ReportMetric(delays[len(delays)/2], "s/change-median")
				b.ReportMetric(delays[len(delays)-1], "s/change-longest")
			})
		}
	}
}
