package square_test

import (
	"net/http"
	"testing"
	"time"

	"shelftalker/internal/providers/fake"
	"shelftalker/internal/providers/fake/shops"
	"shelftalker/tests/rig"
)

func TestTheSaleOfAUsedCopyReportsAllItsBooksVariants(t *testing.T) {
	shop := fake.Shop(shops.Product{ID: 1, Title: "Emma", Variants: []shops.Variant{
		{ID: 11, Code: string(fake.Emma), Price: "12.50", Count: 3}, {ID: 12, Name: "Used", Price: "6.00", Count: 1},
	}})
	page, err := fake.Square().Connect(t, func(w http.ResponseWriter, r *http.Request) {
		if fake.ReadJSON(r).Get("updated_after").Exists() {
			fake.WriteJSON(w, object{"counts": []object{fake.SquareCount("12", "0")}})
			return
		}
		shop(w, r)
	}).Changes(t.Context(), fake.Now().Add(-time.Hour), "")
	rig.Check(t, err)
	rig.Equal(t, "variants", fake.Variants(page.Answers[fake.Emma]), "11 1250 x3, 12 600 sold_out used")
}
