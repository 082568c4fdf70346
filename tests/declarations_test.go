package tests

import (
	"fmt"
	"net/http"
	"net/url"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"shelftalker/config"
	"shelftalker/internal/checkout"
	"shelftalker/internal/db"
	"shelftalker/internal/providers/provider"
	"shelftalker/internal/setting"
	"shelftalker/lang"

	shopsettings "shelftalker/app/settings"
	"shelftalker/tests/rig"
)

// Only the columns that are declared as personal may hold a customer's details, and after an erasure none does.
func TestACustomerIsOnlyWhereTheTablesSay(t *testing.T) {
	t.Parallel()
	rig.EachDatabase(t, func(t *testing.T, stored rig.Database) {
		s := openMailShop(t, stored)
		s.stock(till(3, 3, 0))
		checkOut(fillBasket(s.Client, 1, 2), "Zuleika Dobson", "zuleika@home.example").Is(http.StatusOK, "R-2")
		s.staff.Get("/admin/reservations/2").Form("form:has([name=note])").Fill("note", "Zuleika is in a hurry").Press("")
		s.Get("/request").Form("main form").Fill("book", "A book for Zuleika", "name", "Zuleika", "contact", "zuleika@home.example").Press("").Is(http.StatusOK)
		s.askToBeTold(3, "zuleika@home.example")
		s.settle()

		mentions := func() map[string]int {
			found := map[string]int{}
			for _, table := range db.Tables() {
				var rows []map[string]any
				rig.Check(t, s.app.DB.Table(table.Name).Find(&rows).Error)
				for _, row := range rows {
					for column, value := range row {
						if !strings.Contains(strings.ToLower(fmt.Sprintf("%s", value)), "zuleika") {
							continue
						}
						found[table.Name+"."+column]++
						rig.Equal(t, table.Name+"."+column+" is declared as personal", slices.Contains(table.Personal, column), true)
					}
				}
			}
			return found
		}
		rig.Equal(t, "her address, for two orders with three lines", mentions()["orders.email"], 2)
		s.staff.Post("/admin/reservations/erase", url.Values{"person": {"zuleika@home.example"}}).Is(http.StatusOK)
		rig.Equal(t, "what is left of her", fmt.Sprint(mentions()), "map[]")
	})
}

func TestAnOrderKeepsItsPersonUntilItsLastLineIsErased(t *testing.T) {
	eachShop(t, ordering, func(t *testing.T, s *shop) {
		s.publish("Picks", rig.ISBNs(2)...)
		staff := s.editor()
		status := checkOut(fillBasket(s.Client, 1, 2), "Ann Reader", "ann@home.example").Path
		eraseOld := func() {
			s.clock.Advance(2 * config.Day)
			rig.Check(t, s.app.Store.Prune(t.Context(), config.Day))
		}
		move(staff, "collected", 1)
		eraseOld()
		s.Get(status).Is(http.StatusOK, "Ann Reader", "Book 1", "Book 2")
		rig.Equal(t, "the lines found by her name", staff.Get("/admin/reservations?q=reader+book").Words("[data-kind] .name"), "Book 2")
		move(staff, "collected", 2)
		eraseOld()
		s.Get(status).Is(http.StatusOK, "!Ann", "Book 1", "Book 2")
		s.isNowhere("Reader", "home.example")
	})
}

func TestEverySettingIsInItsFormWithALabelAndIsExplainedInItsFile(t *testing.T) {
	t.Parallel()
	admin := openShop(t, rig.SQLite(t), nil).admin()
	for part, path := range map[string]string{"site": "", "supplier": "/source", "mail": "/mail", "checkout": "/checkout"} {
		page := admin.Get("/admin/settings" + path)
		for _, field := range shopsettings.Fields(part + ".") {
			rig.Equal(t, "fields for "+field.Key, page.Find("#"+field.Name()).Length(), 1)
			labelledByKey := field.Declared.Is("public") // a supplier's developer knows it by that
			if !labelledByKey && !lang.English().Has("setting."+strings.TrimPrefix(field.Name(), shopsettings.SecretPrefix)) {
				t.Errorf("%s has no label", field.Key)
			}
		}
	}
	for name, root := range map[string]any{"site.yaml": &config.Site{}, "supplier.yaml": &config.Supplier{}, "checkout.yaml": &checkout.Settings{}, "cache.yaml": &config.Cache{}} {
		shipped, err := config.Shipped.ReadFile(name)
		rig.Check(t, err)
		for _, declared := range setting.Of(root) {
			key := declared.Path[strings.LastIndex(declared.Path, ".")+1:]
			if !regexp.MustCompile(`\b` + key + `:`).Match(shipped) {
				t.Errorf("%s does not explain %s", name, declared.Path)
			}
		}
	}
	styles, err := os.ReadFile("../public/css/settings.css")
	rig.Check(t, err)
	rule := fmt.Sprintf(`[data-shown-by="%d"]`, len(provider.All(&config.Supplier{})))
	rig.Equal(t, "settings.css has "+rule, strings.Contains(string(styles), rule), true)
}
