package tests

import (
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/tests/rig"
)

func TestAFileThatLostItsDecimalMarksIsDoubted(t *testing.T) {
	eachShop(t, withStockToken, func(_ *testing.T, s *shop) {
		s.putStock("", rig.Till(1, 9, "7.25"))
		s.putStock("", rig.Till(1, 9, "725")).Is(http.StatusUnprocessableEntity, "9 prices about tenfold")
		preview := upload(s.editor(), rig.Till(1, 9, "725")).Is(http.StatusOK, "The largest changes of price", "from €7.25 to €725.00")
		preview.Form("#preview").Press("import").Is(http.StatusOK, "tick the box")
		s.Get(bookPath(1)).Is(http.StatusOK, "€7.25")
	})
}

func TestARowThatCannotBeIdentifiedSellsNothingOut(t *testing.T) {
	eachShop(t, withStockToken, func(_ *testing.T, s *shop) {
		file := till(1, 1, 1, 1, 1, 1, 1) + "9780141439518,Pride,Austen,Classics,5.00,1\n"
		s.putStock("", file)
		for _, spoilt := range []string{"9.78014E+12", "########"} {
			s.putStock("", strings.Replace(file, "9780141439518", spoilt, 1)).Is(http.StatusUnprocessableEntity, "upload the till’s own file")
		}
		mistyped := strings.Replace(strings.Replace(file, "9780141439518", "9780141439519", 1), string(rig.ISBN(1)), string(rig.ISBN(9)), 1)
		s.putStock("", mistyped).Is(http.StatusOK, "1 sold out", "1 book is not sold out")
		s.Get("/books/9780141439518").Is(http.StatusOK, "1 in stock")
	})
}

func TestUndoTakesBackTheLastImportThatChangedAnything(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		file := fmt.Sprintf("ISBN,Title,Price,Cost,Qty\n%s,Emma,9.00,4.00,1\n", rig.ISBN(1))
		s.stock(file)
		s.stock(file, "--column", "price=Cost")
		s.stock(file)
		s.run("", "stock", "undo").says("Undid")
		s.shows(bookPath(1), "€9.00")
		s.run(file, "stock", "import", "-").says("price = Price", "0 repriced")
	})
}

func TestColumnsOfQuantityCanBeAddedUp(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		file := fmt.Sprintf("ISBN,Titres,Prix,Stock LOCAL,Stock MAISON\n%s,Emma,9.00,2,1\n", rig.ISBN(1))
		s.stock(file, "--column", "quantity=Stock LOCAL", "--column", "quantity=Stock MAISON")
		s.stockIs(1, "3 in stock")
		staff := s.editor()
		question := upload(staff, strings.Replace(file, "Prix", "Prix TTC", 1))
		sum := question.Find("#column_quantity option:contains('Add up')").AttrOr("value", "")
		preview := staff.Get(question.Path + "?shown=&column_quantity=" + url.QueryEscape(sum))
		rig.Equal(t, "the count", preview.Words("td .stock"), "3 in stock")
	})
}

func TestConnectingAWebShopEndsTheFile(t *testing.T) {
	eachShop(t, settings{"supplier.yaml": "offers: none\n"}, func(_ *testing.T, s *shop) {
		s.stock(till(3))
		admin := s.staff("admin@shop.example", models.Admin)
		admin.Get("/admin/settings/source").Is(http.StatusOK, "ends the till’s file")
		s.write("supplier.yaml", "offers: woocommerce\nwoocommerce: { url: '"+s.supplier.URL+"', key: a, secret: b }\n")
		s.clock.Eventually(s.t, "the file's book leaves the site", func() bool { return s.Get(bookPath(1)).Status == http.StatusNotFound })
		admin.Get("/admin/stock").Is(http.StatusOK, "come from WooCommerce", "!Undo this")
	})
}

func TestACollectedCopyDoesNotComeBackWithAnOldFile(t *testing.T) {
	eachShop(t, withStockToken, func(t *testing.T, s *shop) {
		s.putStock("", till(1, 3))
		s.clock.Advance(config.Day)
		lastNight := s.clock.Now().Add(-12 * time.Hour)
		checkOut(fillBasket(s.Client, 1, 2), "Ann", "ann@home.example")
		move(s.editor(), "collected", 1, 2)
		s.clock.Advance(time.Hour)

		s.putStock("", till(1, 2)) // the till has seen the second sale
		s.Get(bookPath(1)).Is(http.StatusOK, "!in stock")
		s.stockIs(2, "2 in stock")

		s.clock.Advance(config.Day)
		path := filepath.Join(t.TempDir(), "stock.csv")
		rig.Check(t, os.WriteFile(path, []byte(till(1, 3)), 0o600))
		rig.Check(t, os.Chtimes(path, lastNight, lastNight))
		s.run("", "stock", "import", path).says("before that of the stock")
		s.catchUp()
		s.Get(bookPath(1)).Is(http.StatusOK, "!in stock")

		s.putStock("", till(1, 3)) // a day later, the till is believed
		s.stockIs(1, "1 in stock")
	})
}

func TestAnImportThatFailsOnTheServerSaysWhy(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), withStockToken)
	staff := s.editor()
	pool, err := s.app.DB.DB()
	rig.Check(t, err)
	pool.SetMaxOpenConns(1)                     // the next setting is a connection's own
	rig.Check(t, s.app.DB.Exec("VACUUM").Error) // migrations leave free pages
	rig.Check(t, s.app.DB.Exec("PRAGMA max_page_count = 1").Error)
	s.putStock("", rig.Till(1, 3000, "5")).Is(http.StatusInsufficientStorage, "disk is full", "!<html")
	staff.Get("/admin").Is(http.StatusOK, "was refused", "disk is full")
}

func TestAnImportThatIsHeldUpHalfWayIsNotCalledRefused(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), withStockToken)
	rig.Check(t, s.app.DB.Exec("CREATE TRIGGER no_room BEFORE INSERT ON stock_items BEGIN SELECT RAISE(ABORT, 'no room'); END").Error)
	s.putStock("", till(2)).Is(http.StatusAccepted, "need not be sent again", "no room")
	s.editor().Get("/admin").Is(http.StatusOK, "!was refused")
	rig.Check(t, s.app.DB.Exec("DROP TRIGGER no_room").Error)
	rig.Check(t, s.app.Stock.Finish(t.Context(), nil))
	s.stockIs(1, "2 in stock")
}

func TestInitialsMakeOneAuthor(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.stock(fmt.Sprintf("ISBN,Title,Author,Price,Qty\n%s,One,J. K. Rowling,5,1\n%s,Two,JK Rowling,5,1\n%s,Three,\"Rowling, J.K.\",5,1\n", rig.ISBN(1), rig.ISBN(2), rig.ISBN(3)))
	for _, key := range []string{"j-k-rowling", "jk-rowling"} {
		s.Get("/authors/"+key).Is(http.StatusOK, ">One<", ">Two<", ">Three<")
	}
}

func TestAPreviewIsShownAgainIfTheStockHasChangedSince(t *testing.T) {
	eachShop(t, settings{"STOCK_TOKEN": "till"}, func(t *testing.T, s *shop) {
		staff := s.editor()
		s.stock(till(1, 1))
		preview := upload(staff, till(2, 2)).Form("#preview")
		s.stock(till(1, 1, 1))
		again := preview.Press("import").Is(http.StatusOK, "since this preview was made")
		s.stockIs(3, "1 in stock")
		awaitImport(t, staff, again.Form("#preview").Press("import"))
		s.stockIs(1, "2 in stock")
	})
}
