package stock

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

func eachShop(t *testing.T, test func(*testing.T, *shop)) {
	t.Parallel()
	rig.EachDatabase(t, func(t *testing.T, db rig.Database) { test(t, newShop(t, db)) })
}

func (s *shop) try(content string, request Request) *Plan {
	s.t.Helper()
	s.clock.Advance(time.Minute)
	request.Via = cmp.Or(request.Via, models.ViaCommand)
	p, err := s.Import(s.t.Context(), s.file(withISBNs(content)), request)
	rig.Check(s.t, err)
	return p
}

// imports returns the numbers of new, repriced, sold-out, returned and otherwise changed books.
func (s *shop) imports(content string, request Request) string {
	s.t.Helper()
	p := s.try(content, request)
	rig.Check(s.t, p.Refusal)
	return fmt.Sprint(p.Report.New, p.Report.Repriced, p.Report.SoldOut, p.Report.Back, p.Report.Updated)
}

func (s *shop) stock() string {
	var all []string
	for items, err := range s.Store.StockItems(s.t.Context()) {
		rig.Check(s.t, err)
		for _, item := range items {
			all = append(all, describe(item, true))
		}
	}
	return strings.Join(all, "; ")
}

func (s *shop) undo() {
	s.t.Helper()
	_, err := s.BeginUndo(s.t.Context(), 0)
	rig.Check(s.t, errors.Join(err, s.Finish(s.t.Context(), nil)))
}

func TestDayAfterDay(t *testing.T) {
	eachShop(t, func(t *testing.T, s *shop) {
		for _, day := range []struct {
			file          string
			partial       bool
			changes, want string
		}{
			{"ISBN,Title,Price,Qty\n$P,Pride,5,1\n$E,Emma,6,2\n", false, "2 0 0 0 0", "pride 5.00 1 [Pride||]; emma 6.00 2 [Emma||]"},
			{"ISBN,Qty\n$P,3\n$C,1\n", false, "1 0 1 0 1", "pride 5.00 3 [Pride||]; emma 6.00 0 [Emma||]; camus - 1 [||]"},
			{"ISBN,Price\n$E,7\n$C,8\n", true, "0 2 0 0 0", "pride 5.00 3 [Pride||]; emma 7.00 0 [Emma||]; camus 8.00 1 [||]"},
			{"ISBN,Title,Price,Qty\n$P,,oops,4\n$E,Emma!,7,1\n$C,Stranger,9,many\n", false, "0 1 0 1 1", "pride 5.00 4 [Pride||]; emma 7.00 1 [Emma!||]; camus 9.00 1 [Stranger||]"},
			{"ISBN,Price,Qty\n$P,,4\n$E,,1\n$C,,2\n", false, "0 0 0 0 1", "pride 5.00 4 [Pride||]; emma 7.00 1 [Emma!||]; camus 9.00 2 [Stranger||]"},
			{"ISBN,Price,Qty\n$E,7,1\n$C,,1\n", true, "0 0 0 0 1", "pride 5.00 4 [Pride||]; emma 7.00 1 [Emma!||]; camus 9.00 1 [Stranger||]"},
			{"ISBN,Price,Qty,Archived\n$P,,0,N\n$E,1,1,Y\n", true, "0 0 2 0 0", "pride 5.00 0 [Pride||]; emma 7.00 0 [Emma!||]; camus 9.00 1 [Stranger||]"},
		} {
			before, date := s.stock(), s.Store.StockState()
			rig.Equal(t, day.file, s.imports(day.file, Request{Partial: day.partial}), day.changes)
			rig.Equal(t, day.file, s.stock(), day.want)
			rig.Equal(t, "the date", s.Store.StockState().CountedAt, map[bool]time.Time{false: s.clock.Now(), true: date.CountedAt}[day.partial])

			s.undo()
			rig.Equal(t, "after an undo", s.stock(), before)
			rig.Equal(t, "the date after an undo", fmt.Sprint(s.Store.StockState().InUse, s.Store.StockState().CountedAt), fmt.Sprint(date.InUse, date.CountedAt))
			_, err := s.BeginUndo(t.Context(), 0)
			rig.Equal[error](t, "a second undo", err, models.ErrNothingToUndo)
			s.imports(day.file, Request{Partial: day.partial})
		}

		before := s.stock()
		_, err := s.Clear(t.Context(), Request{Via: models.ViaCommand})
		rig.Check(t, err)
		rig.Equal(t, "after clearing", fmt.Sprint(s.stock(), s.Store.StockState().InUse), "false")
		s.undo()
		rig.Equal(t, "after undoing that", s.stock(), before)
	})
}

func TestAFileThatWouldSellOutMuchOfTheStockNeedsForce(t *testing.T) {
	s := newShop(t, rig.SQLite(t))
	for _, test := range []struct {
		stocked, listed int
		refused         bool
	}{{200, 160, false}, {200, 159, true}, {30, 10, false}, {30, 9, true}} {
		s.imports(rig.Till(1, test.stocked, "5"), Request{Force: true})
		before := s.stock()
		p := s.try(rig.Till(1, test.listed, "6"), Request{})
		rig.Equal(t, fmt.Sprint(test), fmt.Sprint(p.Refusal != nil, p.Forceable, s.stock() == before), fmt.Sprint(test.refused, test.refused, test.refused))
	}
	rig.Equal(t, "partial", s.imports(rig.Till(1, 1, "7"), Request{Partial: true}), "0 1 0 0 0")
}

func TestABookThatDidNotChangeWritesNothing(t *testing.T) {
	eachShop(t, func(t *testing.T, s *shop) {
		post, err := s.Store.SavePost(t.Context(), models.Edit{Content: models.Content{Title: "Picks", Picks: []models.Pick{{ISBN: rig.ISBN(1)}}}})
		rig.Check(t, err)
		s.imports(rig.Till(1, 30, "5"), Request{})
		statements := rig.Record(t, s.db, false)
		written := func() string {
			tables := map[string]bool{}
			for _, statement := range statements.Take() {
				if match := regexp.MustCompile(`^(?:INSERT INTO|UPDATE|DELETE FROM) (stock_items|books|posts)\b`).FindStringSubmatch(statement); match != nil {
					tables[match[1]] = true
				}
			}
			return fmt.Sprint(slices.Sorted(maps.Keys(tables)))
		}
		s.imports(rig.Till(1, 30, "5"), Request{})
		rig.Equal(t, "for the same file", written(), "[]")
		s.imports(rig.Till(2, 2, "6"), Request{Partial: true})
		rig.Equal(t, "for a book in no post", written(), "[stock_items]")
		s.imports(rig.Till(1, 1, "6"), Request{Partial: true})
		rig.Equal(t, "for a post's book", written(), "[posts stock_items]")

		after, err := s.Store.Post(t.Context(), post.ID)
		rig.Check(t, err)
		rig.Equal(t, "the post's copy", fmt.Sprint(after.Books[0].Price.Minor, after.Books[0].CheckedAt(), after.Version), fmt.Sprint(600, s.clock.Now().Add(-2*time.Minute), 1))
	})
}

func TestAnImportThatIsCutOffIsFinishedAtTheNextStart(t *testing.T) {
	eachShop(t, func(t *testing.T, s *shop) {
		s.imports(rig.Till(1, 1200, "5"), Request{})
		first := s.Store.StockState().CountedAt
		cutOff := func(phase Phase, price string) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			s.clock.Advance(time.Hour)
			_, err := s.Import(ctx, s.file(rig.Till(1, 1200, price)), Request{Via: models.ViaScript, Progress: func(at Phase, done, _ int) {
				if at == phase && done > 0 {
					cancel()
				}
			}})
			rig.Equal(t, "it was cut off", errors.Is(err, context.Canceled), true)
		}

		cutOff(Comparing, "6")
		rig.Equal(t, "books repriced by a plan", strings.Count(s.stock(), " 6.00 "), 0)
		attention, err := s.Store.Attention(t.Context())
		rig.Check(t, err)
		rig.Equal(t, "what staff are told", attention.RefusedImport.Status, models.ImportInterrupted)

		cutOff(Writing, "7")
		rig.Equal(t, "books repriced half way", strings.Count(s.stock(), " 7.00 "), 500)
		rig.Equal(t, "the date half way", s.Store.StockState().CountedAt, first)
		rig.Check(t, New(s.Options).Resume(t.Context()))
		rig.Equal(t, "books repriced at the next start", strings.Count(s.stock(), " 7.00 "), 1200)
		rig.Equal(t, "the date", s.Store.StockState().CountedAt, s.clock.Now())
	})
}

func TestALiveImportKeepsItsResultWhenAServerStarts(t *testing.T) {
	eachShop(t, func(t *testing.T, s *shop) {
		s.imports(rig.Till(1, 1200, "4"), Request{})
		latest := func() models.StockImport {
			imports, err := s.Store.Imports(t.Context(), 1, 1)
			rig.Check(t, err)
			return imports.Items[0]
		}
		for _, c := range []struct {
			books int
			want  models.ImportStatus
		}{{1200, models.ImportDone}, {600, models.ImportRefused}} {
			started := false
			s.try(rig.Till(1, c.books, "5"), Request{Progress: func(at Phase, _, _ int) {
				if at != Comparing || started {
					return
				}
				started = true
				other := New(s.Options)
				rig.Check(t, other.Resume(t.Context()))
				rig.Equal(t, "after a server's first job", latest().Status, models.ImportPreparing)
				rig.Check(t, other.InterruptPreparing(t.Context()))
				rig.Equal(t, "after a server's start", latest().Status, models.ImportInterrupted)
			}})
			rig.Equal(t, "a server started meanwhile", started, true)
			rig.Equal(t, "in the end", latest().Status, c.want)
		}
		rig.Equal(t, "the reason is kept", strings.Contains(latest().Report.Refusal, "sell out 600"), true)
	})
}

func TestImportsOnTwoServersAtOnceLeaveOneWholeFile(t *testing.T) {
	t.Parallel()
	rig.EachDatabase(t, func(t *testing.T, db rig.Database) {
		shops := []*shop{newShop(t, db), newShop(t, db)}
		var running sync.WaitGroup
		for i, s := range shops {
			running.Go(func() {
				for round := range 2 {
					_, err := s.Import(t.Context(), s.file(rig.Till(1, 1100, fmt.Sprint(1+i*2+round))), Request{Via: models.ViaScript})
					if err != nil {
						t.Error(err)
					}
				}
			})
		}
		running.Wait()
		prices := func() (distinct int64) {
			rig.Check(t, shops[0].db.Table("stock_items").Distinct("price_minor").Count(&distinct).Error)
			return distinct
		}
		rig.Equal(t, "different prices", prices(), 1)
		shops[0].undo()
		rig.Equal(t, "different prices after an undo", prices(), 1)
	})
}

func TestAChoiceOfColumnsIsRememberedForTheSameHeaders(t *testing.T) {
	eachShop(t, func(t *testing.T, s *shop) {
		const file = "ISBN,Price A,Price B,Qty,Location\n$P,1,2,3,Shop\n$P,1,2,3,Depot\n"
		rig.Equal(t, "at first it asks", s.try(file, Request{}).NeedsChoice(), true)
		s.imports(file, Request{Choice: models.ColumnChoice{Columns: map[string]string{"price": "Price B"}, Location: "Shop"}})
		s.imports(file, Request{})
		rig.Equal(t, "after a command's choice", s.stock(), "pride 2.00 6 [||]")
		s.imports(file, Request{ChoiceIsWhole: true, Choice: models.ColumnChoice{Columns: map[string]string{"price": "#2"}, Location: "Shop"}})
		s.imports(file, Request{})
		rig.Equal(t, "after the admin's choice", s.stock(), "pride 1.00 3 [||]")
		rig.Equal(t, "with the choice taken back", s.try(file, Request{Choice: models.ColumnChoice{Columns: map[string]string{"price": "auto"}}}).NeedsChoice(), true)
		rig.Equal(t, "other headers", s.try("ISBN,Price A,Price B\n$P,1,2\n", Request{}).NeedsChoice(), true)
	})
}

func TestAnExportImportsWithNoChange(t *testing.T) {
	s := newShop(t, rig.SQLite(t))
	s.imports("ISBN;Title;Author;Section;Price;Qty\n$P;=1+1;\"Austen, Jane; Tony Tanner\";Mind, Body;12,5;3\n$E;Emma;;;;\n$C;Étranger;;@x;7;0\n", Request{})
	var out strings.Builder
	_, err := s.Export(t.Context(), &out)
	rig.Check(t, err)
	rig.Equal(t, "the export", out.String(), withISBNs("isbn,title,authors,price,currency,quantity,section\n"+
		"$P,'=1+1,Jane Austen; Tony Tanner,12.50,EUR,3,\"Mind, Body\"\n$E,Emma,,,,,\n$C,Étranger,,7.00,EUR,0,'@x\n"))
	rig.Equal(t, "changes", s.imports(out.String(), Request{}), "0 0 0 0 0")
}

func TestAWatchedFileIsImportedOnceWhenItIsNoLongerBeingWritten(t *testing.T) {
	s, folder := newShop(t, rig.SQLite(t)), t.TempDir()
	path := filepath.Join(folder, "stock.csv")
	write := func(content string) {
		s.clock.Advance(time.Minute)
		rig.Check(t, errors.Join(os.WriteFile(path, []byte(content), 0o600), os.Chtimes(path, s.clock.Now(), s.clock.Now())))
	}
	statusesAfter := func(w *Watcher, polls int) (statuses string) {
		for range polls {
			rig.Check(t, w.Poll(t.Context()))
		}
		imports, err := s.Store.Imports(t.Context(), 1, 10)
		rig.Check(t, err)
		for _, imp := range imports.Items {
			statuses = string(imp.Status) + " " + statuses
		}
		return statuses
	}
	w := &Watcher{Importer: s.Importer, Path: path}
	var log rig.Log
	s.Log = slog.New(slog.NewTextHandler(&log, nil))
	rig.Equal(t, "with no file", statusesAfter(w, 20), "")
	rig.Equal(t, "warnings", strings.Count(log.String(), "no stock file"), 1)
	for rows := range 3 {
		write(rig.Till(1, 1+rows, "5"))
		rig.Equal(t, "while it grows", statusesAfter(w, quietPolls-1), "")
	}
	rig.Equal(t, "once it is still", statusesAfter(w, 20), "done ")
	s.undo()

	rig.Check(t, os.WriteFile(filepath.Join(folder, "next.csv.part"), nil, 0o600))
	restarted := &Watcher{Importer: s.Importer, Path: folder}
	rig.Equal(t, "after an undo and a restart", statusesAfter(restarted, 20), "undone ")
	write("")
	rig.Equal(t, "with an empty file", statusesAfter(restarted, 20), "undone refused ")
}

func TestHistoryAndUploadsArePruned(t *testing.T) {
	s := newShop(t, rig.SQLite(t))
	id, err := s.Upload(t.Context(), s.file("ISBN\n"), Request{Via: models.ViaUpload})
	rig.Check(t, err)
	s.imports(rig.Till(1, 1, "5"), Request{})
	for range 105 {
		s.clock.Advance(time.Hour)
		rig.Check(t, s.Refuse(t.Context(), Request{Via: models.ViaScript}, ErrTooLarge))
	}
	rig.Check(t, s.Prune(t.Context()))
	_, err = s.Uploaded(t.Context(), id)
	rig.Equal(t, "an old upload", err, models.ErrNotFound)
	imports, err := s.Store.Imports(t.Context(), 1, 200)
	rig.Check(t, err)
	rig.Equal(t, "the newest hundred, and the one that can be undone", len(imports.Items), 101)
	s.undo()
	rig.Equal(t, "the stock", s.stock(), "")
}
