package tests

import (
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"testing"
	"time"

	"shelftalker/app/models"
	"shelftalker/bootstrap"
	"shelftalker/config"
	"shelftalker/tests/rig"
)

const wholeStock = "whole_stock: true\n"

func (s *shop) awaitPass() {
	s.t.Helper()
	s.clock.Eventually(s.t, "a pass has ended", func() bool { return s.syncState().Pass.LastEnded.Equal(s.clock.Now()) })
}

func (s *shop) nextNight() {
	s.t.Helper()
	s.clock.Advance(config.Day)
	s.awaitPass()
}

// eachSyncedShop has the supplier's 30 books on its site.
func eachSyncedShop(t *testing.T, cacheYAML string, test func(*testing.T, *shop)) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		s.supplier.Set(rig.ISBN(2), "section", "Poetry", "url", "https://shop.example/2")
		s = s.withLists(wholeStock, cacheYAML)
		s.awaitPass()
		test(t, s)
	})
}

func (s *shop) soldOut() int {
	return strings.Count(s.run("", "stock", "export", "-").out, ",0,")
}

func TestTheWholeStockComesFromTheSource(t *testing.T) {
	eachSyncedShop(t, "", func(t *testing.T, s *shop) {
		s.shows("/books", "30 books")
		s.shows("/search?q=author+17", "Book 17")
		s.Get("/sections/poetry").Is(http.StatusOK, "Book 2")
		s.Get(bookPath(2)).Is(http.StatusOK, "€12.50", "worth reading", "https://shop.example/2")
		s.Get("/sitemap.xml").Is(http.StatusOK, bookPath(30))
		s.run("", "stock", "export", "-").says(fmt.Sprint(rig.ISBN(2), ",Book 2,Author 2,12.50,EUR,3,Poetry"))
		rig.Equal(t, "look-ups", len(s.supplier.Calls()), 0)
		s.reserveForm(3).Press("").Is(http.StatusOK, "Book 3")
		s.editor().Get("/admin/stock").Is(http.StatusOK, "Books: 30. New: 30.")

		s.supplier.Set(rig.ISBN(31), "title", "Just in", "price", "5.00", "stock", 1)
		s.supplier.Set(rig.ISBN(32), "title", "Unreadable", "price", "free")
		s.supplier.Set(rig.ISBN(2), "price", "9.00")
		s.signIn("editor@shop.example").Get("/admin/stock").Form(`form[action$="sync"]`).Press("")
		s.shows("/", "Just in")
		s.shows(bookPath(2), "€9.00")
		s.Get(bookPath(32)).Is(http.StatusNotFound)
	})
}

func TestAPassWritesNothingForUnchangedBooksAndStillDatesThem(t *testing.T) {
	eachSyncedShop(t, "expire_after: 2d\nmax_wait: 30s\n", func(t *testing.T, s *shop) {
		s.publish("Picks", rig.ISBN(1))
		s.clock.Eventually(t, "the post's book has been looked up", func() bool { return s.app.Cache.Idle() })
		calls := len(s.supplier.Calls())
		s.stop()
		var statements *rig.Statements
		s.beforeServe = func(app *bootstrap.App) { statements = rig.Record(t, app.DB, false) }
		all := s.startServer(nil)
		for range 3 {
			all.nextNight()
		}
		written, target := map[string]bool{}, regexp.MustCompile(`^(?:INSERT INTO|UPDATE|DELETE FROM) (\w+)`)
		for _, statement := range statements.Take() {
			if match := target.FindStringSubmatch(statement); match != nil {
				written[match[1]] = true
			}
		}
		for table, want := range map[string]bool{"sync_states": true, "books": false, "synced_books": false, "posts": false, "book_refs": false, "observations": false} {
			rig.Equal(t, "a pass wrote to "+table, written[table], want)
		}
		all.Get(bookPath(5)).Is(http.StatusOK, "€12.50", "Checked 5 Mar")
		rig.Equal(t, "look-ups for a book that the pass has dated", len(s.supplier.Calls()), calls)
		all.Get("/posts/picks")
		rig.Equal(t, "look-ups for a post's book, which keeps its own age", len(s.supplier.Calls()), calls+1)
	})
}

func TestAPassThatIsCutShortSellsNothingOut(t *testing.T) {
	eachSyncedShop(t, "", func(t *testing.T, s *shop) {
		for want, fault := range map[string]intercept{
			"500": func(w http.ResponseWriter, r *http.Request, _ map[string]any) bool {
				if r.URL.Query().Has("from") {
					w.WriteHeader(http.StatusInternalServerError)
				}
				return r.URL.Query().Has("from")
			},
			"has no books": func(_ http.ResponseWriter, _ *http.Request, page map[string]any) bool {
				page["books"], page["next"] = []any{}, nil
				return false
			},
			"ended after 5 of its 30": func(_ http.ResponseWriter, _ *http.Request, page map[string]any) bool {
				page["total"], page["next"] = 30, nil
				return false
			},
		} {
			s.intercept(fault)
			s.clock.Advance(2 * config.Day)
			s.clock.Eventually(t, "the pass fails with "+want, func() bool { return strings.Contains(s.syncState().Pass.Error, want) })
		}
		// This one does not show that it is incomplete.
		s.intercept(func(_ http.ResponseWriter, _ *http.Request, page map[string]any) bool {
			page["next"] = nil
			return false
		})
		s.clock.Advance(2 * config.Day) // in one step, or the pass that failed might be taken up again
		s.awaitPass()
		rig.Equal(t, "absent books", s.syncState().Pass.Last.Absent, 25)
		s.clock.Advance(4 * time.Minute)
		s.clock.Eventually(t, "each has been asked for", func() bool {
			v, err := s.app.Store.Vanishing(t.Context())
			return err == nil && v.Books == 0
		})
		rig.Equal(t, "sold out", s.soldOut(), 0)
	})
}

func TestAFewDeletionsAreSoldOutAndAMassOfThemWaitsForStaff(t *testing.T) {
	eachSyncedShop(t, "", func(t *testing.T, s *shop) {
		for _, isbn := range rig.ISBNs(6) {
			s.supplier.Set(isbn)
		}
		s.nextNight()
		s.shows(bookPath(6), "Sold out")
		s.clock.Eventually(t, "six are sold out", func() bool { return s.soldOut() == 6 })

		for _, isbn := range rig.ISBNs(26) {
			s.supplier.Set(isbn)
		}
		s.nextNight()
		calls := len(s.supplier.Calls())
		s.clock.Advance(4 * time.Minute)
		s.clock.Eventually(t, "they have been asked for", func() bool { return len(s.supplier.Calls()) > calls && s.app.Cache.Idle() })
		rig.Equal(t, "sold out", s.soldOut(), 6)
		s.editor().Get("/admin").Form(`form[action$="vanished"]`).Press("")
		rig.Equal(t, "sold out once confirmed", s.soldOut(), 26)
	})
}

func TestTheBetterOfTwoListingsOnDifferentPagesIsShown(t *testing.T) {
	eachSyncedShop(t, "", func(_ *testing.T, s *shop) {
		s.intercept(func(_ http.ResponseWriter, _ *http.Request, page map[string]any) bool {
			if page["next"] == nil {
				page["books"] = append(page["books"].([]map[string]any), map[string]any{"isbn": rig.ISBN(1), "price": "99.00", "stock": 0})
			}
			return false
		})
		s.nextNight()
		s.Get(bookPath(1)).Is(http.StatusOK, "€12.50")
	})
}

func TestTheSyncCommand(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		s.run("", "books", "sync").fails("json.list_url is not set")
		s.publish("Picks", rig.ISBN(1))
		s.stop()
		s.clock = nil // the command tells its passes apart by the time
		s.supplier.Set(rig.ISBN(1), "price", "20.00")
		s.write("supplier.yaml", s.supplier.SettingsWithLists())
		s.run("", "books", "sync").says("Read 30 books in 1 page: 0 new to the site, 1 changed.", "whole_stock")
		s.write("supplier.yaml", s.supplier.SettingsWithLists()+wholeStock)
		s.run("", "books", "sync").says("30 new to the site, 0 changed")
		s.supplier.Set(rig.ISBN(2))
		s.supplier.Set(rig.ISBN(3), "price", "free")
		s.run("", "books", "sync").says("Not on the list: 1 book").warns("1 book could not be read, such as " + string(rig.ISBN(3)))
		rig.Equal(t, "sold out", s.soldOut(), 1)
		s.intercept(func(w http.ResponseWriter, _ *http.Request, _ map[string]any) bool {
			w.Header().Set("Retry-After", "3600")
			w.WriteHeader(http.StatusTooManyRequests)
			return true
		})
		s.run("", "books", "sync").fails("nothing was sold out", "429")
	})
}

func TestTheCommandBeginsAgainIfACursorGoesOnFailing(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil).withLists(wholeStock, "")
	s.awaitPass()
	s.intercept(func(_ http.ResponseWriter, _ *http.Request, page map[string]any) bool {
		page["next"] = nil
		return false
	})
	s.nextNight() // cut short, so that most books vanish
	s.intercept(func(w http.ResponseWriter, r *http.Request, _ map[string]any) bool {
		if r.URL.Query().Has("dead") {
			w.WriteHeader(http.StatusForbidden)
		}
		return r.URL.Query().Has("dead")
	})
	_, err := s.app.Store.UpdateSyncState(t.Context(), func(state *models.SyncState) error {
		pass := &state.Pass // as a command leaves it when it gives up
		pass.Began, pass.Cursor, pass.Pages, pass.Failures, pass.CursorFailures = time.Now(), s.supplier.URL+"/list?dead", 1, 4, 4
		pass.RetryAt = time.Now().Add(time.Hour)
		return nil
	})
	rig.Check(t, err)
	s.stop()
	s.clock = nil // the command waits between its tries
	s.run("", "books", "sync").says("Read 30 books in 6 pages: 0 new to the site, 0 changed.")
}

func TestAFileBesideTheSourceAndTurningWholeStockOff(t *testing.T) {
	eachSyncedShop(t, "", func(t *testing.T, s *shop) {
		s.publish("Picks", rig.ISBN(1))
		rig.Check(t, s.app.Store.CorrectBook(t.Context(), rig.ISBN(2), models.Correction{Cover: "mine"}))
		s.stock(rig.Till(3, 4, "7.00"))
		s.shows(bookPath(3), "€7.00")
		s.shows(bookPath(5), "We can order it")
		s.run("", "stock", "undo").says()
		s.shows(bookPath(5), "3 in stock")
		s.shows("/books", "30 books")

		s = s.withLists("", "")
		s.clock.Eventually(t, "the stock is off the site", func() bool { return s.Get("/books").Status == http.StatusNotFound })
		s.Get(bookPath(5)).Is(http.StatusNotFound)
		s.Get("/posts/picks").Is(http.StatusOK, "€12.50")
		rig.Equal(t, "books that are kept", s.rows("books"), 2)
		s.withLists(wholeStock, "").shows("/books", "30 books")
	})
}

func TestTheBnFIsCreditedWhereItsDetailsAreShown(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.supplier.Set(rig.ISBN(1), "title", "", "authors", nil)
	s.supplier.Serve("/sru", rig.Reply(http.StatusOK, `<r><numberOfRecords>1</numberOfRecords><records><record><recordData><record>
		<datafield tag="010"><subfield code="a">`+string(rig.ISBN(1))+`</subfield></datafield>
		<datafield tag="200"><subfield code="a">Les contemplations</subfield></datafield></record></recordData></record></records></r>`))
	s = s.withLists(wholeStock+"details: [bnf]\nbnf: { url: "+s.supplier.URL+"/sru }\n", "")
	s.shows(bookPath(1), "Les contemplations")
	s.Get(bookPath(1)).Is(http.StatusOK, "Source: Bibliothèque nationale de France")
	s.Get("/").Is(http.StatusOK, "Licence Ouverte")
	rig.Equal(t, "credited for another book", strings.Contains(s.Get(bookPath(2)).Body, "Source: "), false)
}

func TestSupplierCheckTriesTheListAndTheFeed(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil).withLists("", "")
	s.supplier.Set(rig.ISBN(2), "price", "free")
	s.run("", "supplier", "check", string(rig.ISBN(1))).says("entries: 5, books: 5, another page: true", "could not be read", "the feed of changes, first page")
	s.intercept(func(_ http.ResponseWriter, r *http.Request, page map[string]any) bool {
		if r.URL.Path == "/changes" {
			page["next"] = 2
		}
		return false
	})
	s.run("", "supplier", "check", string(rig.ISBN(1))).fails("the feed of changes failed", "json.fields.next")
}
