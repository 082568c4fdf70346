package tests

import (
	"net/http"
	"net/url"
	"testing"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

func correctBook(staff *rig.Client, n int) *rig.Form {
	return staff.Get("/admin" + bookPath(n)).Form("#correction")
}

func refreshBook(staff *rig.Client, n int) {
	staff.Post("/admin"+bookPath(n), url.Values{"refresh": {"now"}})
}

func TestABookEnteredByHandIsStockLikeAnyOther(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		staff := s.editor()
		staff.Get("/admin/books/new").Form("main form").Fill("isbn", string(rig.ISBN(99)), "title", "Parish Notes", "price", "4.50", "count", "3").Press("")
		s.catchUp()
		s.Get(bookPath(99)).Is(http.StatusOK, "Parish Notes", "€4.50", "3 in stock")
		s.Get("/search?q=parish").Is(http.StatusOK, "Parish Notes")
		s.Get("/sitemap.xml").Is(http.StatusOK, bookPath(99))
		rig.Equal(t, "a reservation", kinds(s.reserve("Ann", 99)), "shelf")

		s.supplier.Set(rig.ISBN(99), "title", "Parish Notes", "price", "6.00", "stock", 0)
		refreshBook(staff, 99)
		s.Get(bookPath(99)).Is(http.StatusOK, "€4.50", "2 in stock")

		correctBook(staff, 99).Untick("on_site").Press("")
		s.catchUp()
		s.Get(bookPath(99)).Is(http.StatusNotFound)
		s.Get("/search?q=parish").Is(http.StatusOK, "!Parish Notes")
	})
}

func TestABookThatAReleaseStoredStaysPrivateUntilStaffSaySo(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		staff := s.editor()
		rig.Check(t, s.app.Store.CorrectBook(t.Context(), rig.ISBN(99), models.Correction{Details: book.Details{Title: "Embargoed"}}))
		correctBook(staff, 99).Fill("price", "9.00").Press("").Is(http.StatusOK, "Saved")
		s.Get(bookPath(99)).Is(http.StatusNotFound)
		correctBook(staff, 99).Fill("title", "").Press("").Is(http.StatusUnprocessableEntity, "Give the book a title")
		correctBook(staff, 99).Fill("on_site", "1").Press("")
		s.Get(bookPath(99)).Is(http.StatusOK, "Embargoed")
	})
}

func TestASuppliersPriceCanBeCorrectedAndTodaySaysWhenThatHidesANewerOne(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		const hides = "1 correction hides a newer price or stock"
		staff := s.editor()
		s.publish("Picks", rig.ISBN(1))
		correctBook(staff, 1).Fill("price", "7.77").Press("").Is(http.StatusOK, "The supplier says")
		s.supplier.Set(rig.ISBN(1), "stock", 0)
		refreshBook(staff, 1)
		s.Get("/posts/picks").Is(http.StatusOK, "€7.77", "Sold out")
		staff.Get("/admin").Is(http.StatusOK, "!"+hides)

		s.supplier.Set(rig.ISBN(1), "price", "11.11")
		refreshBook(staff, 1)
		staff.Get("/admin").Is(http.StatusOK, hides)
		staff.Get("/admin/books?show=overridden").Is(http.StatusOK, "Book 1")
		correctBook(staff, 1).Press("1").Is(http.StatusOK, "!Keep my price")
		staff.Get("/admin").Is(http.StatusOK, "!"+hides)
		s.Get("/posts/picks").Is(http.StatusOK, "€7.77")

		correctBook(staff, 1).Fill("price", "").Press("")
		s.Get("/posts/picks").Is(http.StatusOK, "€11.11")
	})
}

func TestTodaySaysWhenACorrectionHidesTheTillsNewerCount(t *testing.T) {
	eachShop(t, settings{"STOCK_TOKEN": "till"}, func(_ *testing.T, s *shop) {
		staff := s.editor()
		s.stock(till(2, 2))
		correctBook(staff, 1).Fill("count", "1").Press("")
		s.stock(till(2, 3))
		staff.Get("/admin").Is(http.StatusOK, "!hides a newer")
		s.stock(till(5, 3))
		staff.Get("/admin").Is(http.StatusOK, "1 correction hides a newer")
	})
}

func TestAPriceThatTheSupplierReplacedDoesNotComeBack(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		staff := s.editor()
		staff.Get("/admin/books/new").Form("main form").Fill("isbn", string(rig.ISBN(99)), "title", "Parish Notes", "price", "4.50").Press("")
		s.supplier.Set(rig.ISBN(99), "title", "Parish Notes", "price", "6.00", "stock", 4)
		refreshBook(staff, 99)
		rig.Equal(t, "the price field", correctBook(staff, 99).Fields.Get("price"), "")
		correctBook(staff, 99).Fill("stock", "sold_out").Press("")
		s.Get(bookPath(99)).Is(http.StatusOK, "€6.00", "Sold out")
	})
}

func TestACorrectionAsksBeforeItReplacesAColleaguesOrMovesAPriceTenfold(t *testing.T) {
	eachShop(t, nil, func(_ *testing.T, s *shop) {
		staff := s.editor()
		s.publish("Picks", rig.ISBN(1))
		mine := correctBook(staff, 1).Fill("description", "Mine", "stock", "on_order", "authors", "Me")
		correctBook(staff, 1).Fill("description", "Their words", "stock", "sold_out", "title", "Their title").Press("")
		asked := mine.Press("").Is(http.StatusUnprocessableEntity, "changed to “Their words”", "changed to “Sold out”")
		s.Get(bookPath(1)).Is(http.StatusOK, "Their words")
		asked.Form("#correction").Press("").Is(http.StatusOK, "Saved")
		s.Get(bookPath(1)).Is(http.StatusOK, "Mine", "Their title")

		correctBook(staff, 1).Fill("price", "0").Press("").Is(http.StatusUnprocessableEntity, "price of 0")
		mine = correctBook(staff, 1).Fill("price", "1399")
		correctBook(staff, 1).Fill("price", "13.00").Press("")
		mine.Press("").Is(http.StatusUnprocessableEntity, "changed to “13.00”").Form("#correction").Press("").
			Is(http.StatusUnprocessableEntity, "€1,399.00").Form("#correction").Press("").Is(http.StatusOK)
		s.Get(bookPath(1)).Is(http.StatusOK, "€1,399.00")
	})
}
