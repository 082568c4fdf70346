package tests

import (
	"cmp"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/tests/rig"
)

var withStockToken = settings{"STOCK_TOKEN": "till"}

func (s *shop) putStock(query, file string) *rig.Page {
	s.t.Helper()
	return s.Send(http.MethodPut, "/stock"+query, http.Header{"Authorization": {"Bearer till"}}, []byte(file))
}

// putFreshStock is putStock for a file that says that it has just been written.
func (s *shop) putFreshStock(query, file string) *rig.Page {
	s.t.Helper()
	header := http.Header{"Authorization": {"Bearer till"}, "Last-Modified": {s.clock.Now().Format(http.TimeFormat)}}
	return s.Send(http.MethodPut, "/stock"+query, header, []byte(file))
}

// stock imports a file with the command, and waits until the server has seen that.
func (s *shop) stock(file string, flags ...string) {
	s.t.Helper()
	s.run(file, append([]string{"stock", "import", "-"}, flags...)...).says("Imported")
	s.catchUp()
}

func (s *shop) catchUp() {
	rig.Check(s.t, s.app.Store.DB().PollChanges(s.t.Context()))
	rig.Check(s.t, s.app.Stock.Index.Update(s.t.Context()))
}

func upload(staff *rig.Client, file string) *rig.Page {
	return staff.Get("/admin/stock").Form("form.panel").Attach("file", []byte(file)).Press("")
}

// awaitImport returns an import's page once it has ended.
func awaitImport(t testing.TB, staff *rig.Client, page *rig.Page) *rig.Page {
	rig.Eventually(t, "the import ends", func() bool {
		page = staff.Get(page.Path)
		return page.Find("progress").Length() == 0
	})
	return page
}

func TestUploadPreviewImportAndUndo(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		other := s.startServer(settings{"STORAGE_DIR": cmp.Or(map[bool]string{true: s.db.Dir}[s.db.URL == ""], t.TempDir())})
		staff := s.editor()
		file := rig.Till(1, 60, "9.50") + "2000000000015,=Mug,,Gifts,4,1\n9799998000018,Mistyped,,Crime,4,1\n"
		preview := upload(staff, file).Is(http.StatusOK, "Import 60 books", "Title 1", "€9.50", "2 in stock", "Row 63", "check digit")
		rig.Equal(t, "the figures", preview.Words(".figures dd"), "60|60|0|0|0|0|2")
		staff.Get(preview.Find("a[href*='skipped.csv']").AttrOr("href", "")).Is(http.StatusOK, "62,2000000000015,'=Mug,\"It has no ISBN", "63,9799998000018")
		s.Get(bookPath(1)).Is(http.StatusNotFound)

		// The confirmation reaches another server, and twice.
		elsewhere := other.signIn("editor@shop.example")
		elsewhere.Post(preview.Path, preview.Form("#preview").Fields)
		done := awaitImport(t, staff, staff.Post(preview.Path, preview.Form("#preview").Fields)).Is(http.StatusOK, "Your stock is online")
		staff.Get(done.Path+"/skipped.csv").Is(http.StatusOK, "Mistyped")
		s.shows(bookPath(60), "€9.50")
		s.shows("/search?q=title+60", bookPath(60))
		rig.Equal(t, "imports", staff.Get("/admin/stock").Words(".list .badge"), "Done")
		staff.Get("/admin/stock/export.csv").Is(http.StatusOK, string(rig.ISBN(60))+",Title 60,Writer 4,9.50,EUR,2,Crime")

		short := upload(staff, rig.Till(1, 5, "9.50")).Is(http.StatusOK, "would sell out 55 of the 60")
		second := awaitImport(t, staff, short.Form("#preview").Fill("force", "1").Press("import")).Is(http.StatusOK, "Your stock is online")
		s.shows(bookPath(60), "Sold out")
		staff.Post(done.Path+"/undo", nil).Is(http.StatusOK, "nothing was undone")
		awaitImport(t, staff, second.Form("form[action$=undo]").Press("")).Is(http.StatusOK, "This is undone")
		s.shows(bookPath(60), "2 in stock")

		awaitImport(t, staff, staff.Get("/admin/stock").Form("form[action$=clear]").Press("")).Is(http.StatusOK, "60 books were removed")
		s.catchUp()
		s.Get(bookPath(60)).Is(http.StatusNotFound)
		s.Get("/").Is(http.StatusOK, "!All books")
	})
}

func TestColumnsChosenInTheAdminServeTheNightlyScript(t *testing.T) {
	eachShop(t, withStockToken, func(t *testing.T, s *shop) {
		staff := s.editor()
		file := "ISBN;Preis A;Preis B;Bestand\n" + string(rig.ISBN(1)) + ";4,10;9,90;2\n"
		s.putStock("", file).Is(http.StatusUnprocessableEntity, "selling price (Preis A, Preis B)", "/admin/stock")
		staff.Get("/admin").Is(http.StatusOK, "was refused", "Preis A, Preis B")

		asked := upload(staff, file).Is(http.StatusOK, "Choose a column", "Preis B (9,90)", "!Import 1 book")
		changed := staff.Post(asked.Path, asked.Form("#preview").Fill("column_price", "#3").Fields).Is(http.StatusOK, "new preview", "€9.90")
		awaitImport(t, staff, changed.Form("#preview").Press("import")).Is(http.StatusOK, "Your stock is online")
		staff.Get("/admin").Is(http.StatusOK, "!was refused")

		s.putStock("", strings.Replace(file, "9,90", "11,00", 1)).Is(http.StatusOK, "as chosen before", "1 repriced")
		s.Get(bookPath(1)).Is(http.StatusOK, "€11.00")
		upload(staff, file).Is(http.StatusOK, "chosen for an earlier file", "€9.90")

		s.clock.Advance(4 * config.Day)
		staff.Get("/admin").Is(http.StatusOK, "grown old", "4 days ago")
	})
}

func TestAnImportThatACrashLeftIsReportedAtTheNextStart(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		staff := s.editor()
		_, err := s.app.Store.AddImport(t.Context(), &models.StockImport{Status: models.ImportPreparing, Via: models.ViaScript})
		rig.Check(t, err)
		staff.Get("/admin").Is(http.StatusOK, "!cut off")
		s.startServer(nil)
		staff.Get("/admin").Is(http.StatusOK, "cut off")
	})
}

func TestPutStock(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, off *shop) {
		off.putStock("", rig.Till(1, 1, "5")).Is(http.StatusNotFound)
		s := off.startServer(withStockToken)
		s.Send(http.MethodPut, "/stock", http.Header{"Authorization": {"Bearer guess"}}, []byte(rig.Till(1, 1, "5"))).Is(http.StatusUnauthorized)
		s.putStock("?dry_run", rig.Till(1, 50, "5")).Is(http.StatusOK, "Would import 50 books")
		s.Get(bookPath(1)).Is(http.StatusNotFound)
		s.putStock("", rig.Till(1, 50, "5")).Is(http.StatusOK, "Imported 50 books: 50 new")
		s.putStock("", "").Is(http.StatusUnprocessableEntity, "the file is empty")
		s.putStock("", rig.Till(1, 2, "6")).Is(http.StatusUnprocessableEntity, "sell out 48", "?force=1")
		s.putStock("?partail=1", rig.Till(1, 2, "6")).Is(http.StatusBadRequest, `no option "partail"`)
		s.putStock("?partial=1;dry_run=1", rig.Till(1, 49, "6")).Is(http.StatusBadRequest, "join them with &")
		s.Get(bookPath(1)).Is(http.StatusOK, "€5.00")
		s.putStock("?partial=1", rig.Till(1, 2, "6")).Is(http.StatusOK, "2 repriced, 0 sold out")
		s.putStock("?force=true", rig.Till(1, 2, "6")).Is(http.StatusOK, "48 sold out")

		raw := func(length int, body string) string {
			connection, err := net.Dial("tcp", strings.TrimPrefix(s.Base, "http://"))
			rig.Check(t, err)
			defer connection.Close()
			fmt.Fprintf(connection, "PUT /stock HTTP/1.1\r\nHost: shop\r\nAuthorization: Bearer till\r\nContent-Length: %d\r\n\r\n%s", length, body)
			rig.Check(t, connection.(*net.TCPConn).CloseWrite())
			answer, _ := io.ReadAll(connection)
			return string(answer)
		}
		rig.Equal(t, "a file that is too large", strings.Contains(raw(1<<30, ""), "larger than 250 MB"), true)
		rig.Equal(t, "a connection that breaks", strings.Contains(raw(9999, rig.Till(1, 2, "7")), "did not arrive whole"), true)
		s.Get(bookPath(1)).Is(http.StatusOK, "€6.00")

		webShop := off.startServer(settings{"STOCK_TOKEN": "till", "supplier.yaml": "offers: woocommerce\nwoocommerce: { key: ck_1, secret: cs_1, url: " + s.supplier.URL + " }\n"})
		webShop.putStock("", rig.Till(1, 2, "8")).Is(http.StatusConflict, "WooCommerce")
		webShop.editor().Get("/admin/stock").Is(http.StatusOK, "its till already", "!type=\"file\"")
	})
}

func TestAWatchedFileIsImportedByTheServer(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "stock.csv")
	s := openShop(t, rig.SQLite(t), settings{"STOCK_FILE": path})
	rig.Check(t, os.WriteFile(path, []byte(rig.Till(1, 3, "5")), 0o600))
	s.shows(bookPath(3), "€5.00")
}

func TestStockCommands(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		s.run("", "stock", "undo").fails("no import to undo")
		s.run("", "stock", "clear").says("nothing to clear")
		s.run("", "stock", "import", "nowhere.csv").fails("nowhere.csv")
		s.run(rig.Till(1, 30, "5"), "stock", "import", "-", "--dry-run").says("price = Price", "Would import 30 books", "Nothing has changed")
		rig.Equal(t, "the stock after a dry run", s.run("", "stock", "export", "-").out, "isbn,title,authors,price,currency,quantity,section\n")
		s.stock(rig.Till(1, 30, "5"))
		s.run(rig.Till(1, 1, "5"), "stock", "import", "-").fails("sell out 29", "--force")
		s.run("ISBN,Price 1,\"Price, 2\"\n"+string(rig.ISBN(1))+",1,2\n", "stock", "import", "-", "--partial", "--column", "price=Price, 2").says("1 repriced")

		file := filepath.Join(t.TempDir(), "stock.csv")
		s.run("", "stock", "export", file).says("30 books")
		s.run("", "stock", "clear").says("Removed 30 books")
		s.run("", "stock", "undo").says("Undid the clearing")
		s.run("", "stock", "import", file).says("0 new, 0 repriced, 0 sold out, 0 back in stock, 0 otherwise")
		s.run("", "backup", file+".backup").says("30 stock items")
		s.run("", "stock", "export", file+".backup").fails("left alone")
	})
}

func TestABackupHasTheStockItsHistoryAndTheColumnChoices(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		file, backup := "ISBN,Title,Price A,Price B,Qty\n"+string(rig.ISBN(1))+",Été 📚,1,2,3\n", filepath.Join(t.TempDir(), "shop.backup")
		s.stock(rig.Till(1, 3, "5"))
		s.stock(file, "--column", "price=Price B")
		s.run("", "backup", backup).says("3 stock items")
		rig.EachDatabase(t, func(t *testing.T, db rig.Database) {
			target := openShop(t, db, nil)
			target.run("", "restore", backup).says("3 stock items")
			target.shows("/search?q=ete", "€2.00")
			rig.Equal(t, "the history", target.editor().Get("/admin/stock").Words(".list .badge"), "Done|Done")
			target.run(file, "stock", "import", "-", "--dry-run").says("price = Price B")
			target.run("", "stock", "undo").says("Undid")
			target.shows(bookPath(2), "2 in stock")
		})
	})
}
