package tests

import (
	"net/http"
	"strings"
	"testing"

	"github.com/PuerkitoBio/goquery"

	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

func TestARefusedFormListsItsErrorsInTheOrderOfItsFields(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	long := strings.Repeat("x", 600)
	setup := s.Get(s.setupPath()).Form("main form").Fill("shop_name", long, "email", "x", "password", "x", "time_zone", "x").Press("")
	admin := s.staff("admin@shop.example", models.Admin)
	for _, page := range []*rig.Page{
		setup,
		s.Get("/request").Form("main form").Fill("quantity", "0").Press(""),
		enterOrder(admin, "", "x", ""),
		admin.Get("/admin/books/new").Form("main form").Fill("isbn", "1", "price", "x", "count", "x").Press(""),
		newEvent(admin, "", "2026-04-01", "10:00", "11:00").Fill("event_place", long, "event_booking_url", "x", "byline", long, "slug", long).Press("save"),
		settingsForm(admin, "", "shop_name", long, "phone", long, "address", long, "reservations_hold_for", "x", "currency", long).Press("save"),
	} {
		page.Is(http.StatusUnprocessableEntity)
		listed := page.Find("[role=alert] a").Map(func(_ int, link *goquery.Selection) string { return link.AttrOr("href", "") })
		marked := page.Find("[aria-invalid]").Map(func(_ int, field *goquery.Selection) string { return "#" + field.AttrOr("id", "") })
		rig.Equal(t, page.Path+" has several errors", len(listed) > 1, true)
		rig.Equal(t, page.Path, strings.Join(listed, " "), strings.Join(marked, " "))
	}
}
