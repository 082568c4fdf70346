package tests

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"shelftalker/tests/rig"
)

func TestAPriceOfZeroIsNoPrice(t *testing.T) {
	eachShop(t, ordering, func(t *testing.T, s *shop) {
		s.supplier.Set(rig.ISBN(1), "price", "0")
		s.supplier.Set(rig.ISBN(2), "price", 0.0)
		s.publish("Picks", rig.ISBNs(2)...)
		noZero := func(path string) { s.Get(path).Is(http.StatusOK, " in stock", "!0.00", "!priceCurrency") }
		noZero("/posts/picks")
		s.reserveForm(1).Press("").Is(http.StatusOK, "putting it aside", "!0.00")
		s.editor().Get("/admin/posts/new").Form("#editor").Fill("find", "Book 2").Press("find").Is(http.StatusOK, "Author 2", "!€0.00")

		// Release 1 stored such a price as it came.
		zero := `"price":{"minor":0,"currency":"EUR"},"stock":"in_stock","count":3`
		rig.Check(t, s.app.DB.Exec("UPDATE books SET offer = ?", "{"+zero+"}").Error)
		rig.Check(t, s.app.DB.Exec("UPDATE posts SET books = ?", `[{"isbn":"`+string(rig.ISBN(1))+`",`+zero+`}]`).Error)
		s = s.startServer(nil)
		noZero("/posts/picks")
		noZero(bookPath(1))
	})
}

func TestOddPricesAreListedOnTodayUntilTheyGoBackOrAreDismissed(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		s.publish("Picks", rig.ISBNs(6)...)
		staff := s.editor()
		today := func() *rig.Page {
			rig.Equal(t, "failed refreshes", len(s.app.Cache.Refresh(t.Context(), rig.ISBNs(6), nil)), 0)
			return staff.Get("/admin")
		}
		for n, change := range [][]any{{"price", "125.00"}, {"price", "1.25"}, {"currency", "USD"}, {"price", "0.00"}, {"price", "124.99"}, {"price", "1.26"}} {
			s.supplier.Set(rig.ISBN(n+1), change...)
		}
		today().Is(http.StatusOK, "from €12.50 to €125.00", "from €12.50 to €1.25", "$12.50", "Book 4", "!Book 5", "!Book 6")

		s.supplier.Set(rig.ISBN(1), "price", "13.00")
		s.supplier.Set(rig.ISBN(4), "price", "1250.00")
		page := today().Is(http.StatusOK, "!Book 1", "Book 2", "from €12.50 to €1,250.00")

		page.Form("form:has([value=prices])").Press("prices").Is(http.StatusOK, "!Book 2", "!Book 3", "!Book 4")
		today().Is(http.StatusOK, "!Book 2")
	})
}

func TestAnOddPriceStaysListedWhileItStaysOdd(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	s.publish("Picks", rig.ISBNs(3)...)
	staff := s.editor()
	for _, step := range []struct {
		prices [3]any
		want   string
	}{
		{[3]any{"0", "12.50", "12.50"}, "Book 1 · from €12.50 to €0.00"},
		{[3]any{"0", "1250.00", "12.50"}, "Book 1 · from €12.50 to €0.00|Book 2 · from €12.50 to €1,250.00"},
		{[3]any{"12.50", "1251.00", "12.50"}, "Book 2 · from €12.50 to €1,251.00"},
		{[3]any{"12.50", "12.50", nil}, "Book 3 · from €12.50 to no price"},
		{[3]any{"12.50", "12.50", "1250.00"}, "Book 3 · from €12.50 to €1,250.00"},
	} {
		for i, price := range step.prices {
			s.supplier.Set(rig.ISBN(i+1), "price", price)
		}
		s.app.Cache.Refresh(t.Context(), rig.ISBNs(3), nil)
		listed := slices.Sorted(strings.SplitSeq(staff.Get("/admin").Words("ul.small li"), "|"))
		rig.Equal(t, fmt.Sprint("after ", step.prices), strings.Join(listed, "|"), step.want)
	}

	for _, fields := range [][]any{{"price", nil, "stock", 0}, {"price", "1.00"}} { // a jump across a time without a price
		s.supplier.Set(rig.ISBN(1), fields...)
		s.app.Cache.Refresh(t.Context(), rig.ISBNs(1), nil)
	}
	staff.Get("/admin").Is(http.StatusOK, "from €12.50 to €1.00")
}
