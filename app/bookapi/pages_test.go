package bookapi_test

import (
	"net/http"
	"testing"
	"time"

	"shelftalker/internal/providers/fake"
	"shelftalker/tests/rig"
)

func TestAListedBookThatALookUpWouldNotFindIsReported(t *testing.T) {
	books := []fake.Book{{ISBN: "978-0-14-143958-7", Title: "Emma", Price: "12.50"}, {ISBN: "0141439688", Title: "Persuasion", Price: "8.00"}}
	for _, p := range []fake.Provider{fake.WooCommerce(), fake.Shopify(), fake.Square()} {
		page, err := p.Connect(t, fake.WithCurrencyRoute(func(w http.ResponseWriter, r *http.Request) {
			fake.WriteJSON(w, p.Reply(r, books))
		})).List(t.Context(), time.Time{}, "")
		rig.Check(t, err)
		fake.WantError(t, page.Answers[fake.Emma].Err, "write it as 9780141439587")
		rig.Equal(t, p.Name+": the price of an ISBN-10", page.Answers[fake.Persuasion].Book.Price.Minor, 800)
	}
}
