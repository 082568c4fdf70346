package woocommerce_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"shelftalker/internal/providers/fake"
	"shelftalker/tests/rig"
)

func TestAPollReadsChangedProductsOfAnyStatusWithTheirVariations(t *testing.T) {
	emma, persuasion := fake.WooCommerceProduct(fake.Books()[0]), fake.WooCommerceProduct(fake.Books()[1])
	parent := fake.Object{"id": 20, "type": "variable", "status": "publish", "name": "Persuasion", "sku": "", "categories": []fake.Object{{"name": "Love &amp; loss", "slug": "love"}}}
	delete(persuasion, "type")
	sources := fake.WooCommerce().Connect(t, fake.WithCurrencyRoute(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case strings.HasSuffix(r.URL.Path, "/20/variations"):
			fake.WriteJSON(w, []fake.Object{fake.With(persuasion, fake.Object{"id": 21, "name": "Hardback"})})
		case r.FormValue("include") != "":
			fake.WriteJSON(w, []fake.Object{parent})
		default:
			rig.Equal(t, "asked for", r.FormValue("modified_after")+" "+r.FormValue("dates_are_gmt")+" "+r.FormValue("status"), "2026-03-01T12:00:00 true any")
			fake.WriteJSON(w, []fake.Object{
				fake.With(emma, fake.Object{"date_modified_gmt": "2026-03-01T12:05:00", "categories": []fake.Object{{"name": "Non classé", "slug": "uncategorized"}}}),
				parent, {"id": 30, "status": "draft"}, {"id": 40, "status": "publish", "sku": "MUG"},
			})
		}
	}))
	page, err := sources.Changes(t.Context(), fake.Now().In(time.FixedZone("", 3600)), "")
	rig.Check(t, err)
	variation := page.Answers[fake.Persuasion]
	rig.Equal(t, "the page", fmt.Sprint(page.Records, len(page.Answers), page.GoneRefs, page.Newest.Sub(fake.Now())), "4 2 [product:30] 5m0s")
	rig.Equal(t, "the variation", fmt.Sprintln(variation.Book.Title, variation.Book.Price.Minor, variation.Section), "Persuasion 800 Love & loss\n")
	rig.Equal(t, "its refs", len(variation.Refs), 2)
	rig.Equal(t, "a section by default", page.Answers[fake.Emma].Section, "")
}

func TestADeletionDuringAPassMakesItStepBack(t *testing.T) {
	total, asked := 301, ""
	sources := fake.WooCommerce().Connect(t, func(w http.ResponseWriter, r *http.Request) {
		asked += r.FormValue("page")
		if asked == "123" {
			total--
		}
		w.Header().Set("X-WP-Total", fmt.Sprint(total))
		w.Header().Set("X-WP-TotalPages", fmt.Sprint((total+99)/100))
		fmt.Fprint(w, "[]")
	})
	for cursor, more := "", true; more; more = cursor != "" {
		page, err := sources.List(t.Context(), time.Time{}, cursor)
		rig.Check(t, err)
		cursor = page.Next
	}
	rig.Equal(t, "pages", asked, "12323")
}

func TestAShopThatIgnoresTheDateIsNotPolled(t *testing.T) {
	_, err := fake.WooCommerce().Connect(t, fake.Reply(200, `[{"id": 1, "date_modified_gmt": "2020-01-01T00:00:00"}]`)).Changes(t.Context(), fake.Now(), "")
	fake.WantError(t, err, "ignores modified_after")
}

func TestAPollHasBooksFetchedWhoseVariationsAreDisabledOrUnreadable(t *testing.T) {
	page, err := fake.WooCommerce().Connect(t, fake.WithCurrencyRoute(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case strings.HasSuffix(r.URL.Path, "/20/variations"):
			fmt.Fprintf(w, `[{"id": 21, "status": "private", "sku": "%s"}]`, fake.Emma)
		case strings.HasSuffix(r.URL.Path, "/30/variations"):
			w.WriteHeader(http.StatusForbidden)
		case strings.HasSuffix(r.URL.Path, "/40/variations"):
			w.Header().Set("X-WP-TotalPages", "11")
			fmt.Fprint(w, "[]")
		default:
			fmt.Fprint(w, `[{"id": 20, "type": "variable"}, {"id": 30, "type": "variable"}, {"id": 40, "type": "variable"}]`)
		}
	})).Changes(t.Context(), fake.Now(), "")
	rig.Check(t, err)
	rig.Equal(t, "refs", fmt.Sprint(page.GoneRefs), "[product:30 product:40 product:21]")
}
