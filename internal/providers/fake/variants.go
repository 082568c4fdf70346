package fake

import (
	"fmt"
	"maps"
	"net/http"
	"strings"

	"shelftalker/app/bookapi"
	"shelftalker/internal/providers/fake/shops"
)

// Shop returns a handler that is a WooCommerce, a Shopify and a Square shop with these products.
func Shop(products ...shops.Product) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		reply := shops.Answer(r, products)
		if reply.Body == nil {
			http.NotFound(w, r)
			return
		}
		maps.Copy(w.Header(), reply.Header)
		WriteJSON(w, reply.Body)
	}
}

// Variants describes an answer's variants for comparison, as in "11 1250 x3, 12 600 sold_out used (Good)", or says "an error".
func Variants(answer bookapi.Answer) string {
	if answer.Err != nil {
		return "an error"
	}
	var all []string
	for _, v := range answer.Variants {
		stock := string(v.Stock)
		if v.Count > 0 {
			stock = fmt.Sprint("x", v.Count)
		}
		text := fmt.Sprint(v.ID, " ", v.Price.Minor, " ", stock)
		if v.Used {
			text += " used"
		}
		if v.Condition != "" {
			text += " (" + v.Condition + ")"
		}
		if v.Signed {
			text += " signed"
		}
		if v.Marked {
			text += " marked"
		}
		all = append(all, text)
	}
	return strings.Join(all, ", ")
}
