package fake

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"strings"

	"github.com/tidwall/gjson"

	"shelftalker/config"
)

// Square imitates the Catalog, Inventory and Locations APIs of an account with one location, whose id is HERE.
func Square() Provider {
	return Provider{
		Name: "square", Offers: true,
		Configure: func(s *config.Supplier, url string) { s.Square.URL, s.Square.Token = url, APIKey },
		authorise: func(r *http.Request) int {
			return statusFor(strings.HasPrefix(r.URL.Path, "/v2/") && r.Header.Get("Square-Version") != "", r.Header.Get("Authorization") == "Bearer "+APIKey)
		},
		readQuery: func(r *http.Request) (isbns []string, words string) {
			request := ReadJSON(r)
			for _, value := range request.Get("query.set_query.attribute_values").Array() {
				isbns = append(isbns, value.Str)
			}
			return isbns, request.Get("query.text_query.keywords.0").Str
		},
		Reply: squareReply,
	}
}

func squareReply(r *http.Request, books []Book) any {
	request := ReadJSON(r)
	switch {
	case r.URL.Path == "/v2/locations":
		return Object{"locations": []Object{{"id": "HERE", "name": "High Street", "status": "ACTIVE", "currency": "EUR"}}}
	case r.URL.Path == "/v2/inventory/counts/batch-retrieve":
		var counts []Object
		for _, id := range request.Get("catalog_object_ids").Array() {
			counts = append(counts, SquareCount(id.Str, "3"))
		}
		return Object{"counts": counts}
	case r.URL.Path == "/v2/catalog/batch-retrieve":
		return Object{"objects": []Object{{"type": "IMAGE", "id": "IMAGE", "image_data": Object{"url": "https://img.example/c.jpg"}}}}
	case len(books) == 0:
		return Object{}
	case request.Get("object_types.0").Str == "ITEM":
		return Object{"objects": Map(books, SquareItem)}
	}
	return Object{"objects": Map(books, SquareVariation), "related_objects": Map(books, SquareItem)}
}

// ReadJSON parses a request's body, and restores it so that it can be read again.
func ReadJSON(r *http.Request) gjson.Result {
	body, _ := io.ReadAll(r.Body)
	r.Body = io.NopCloser(bytes.NewReader(body))
	return gjson.ParseBytes(body)
}

// SquareItem returns an item with one variation. Its id is the book's title.
func SquareItem(b Book) Object {
	return Object{"type": "ITEM", "id": b.Title, "updated_at": "2026-03-01T11:00:00.123Z", "item_data": Object{
		"name": b.Title, "description_html": description, "image_ids": []string{"IMAGE"}, "categories": []Object{{"id": "CATEGORY"}},
		"variations": []Object{SquareVariation(b)},
	}}
}

// SquareVariation returns a variation whose stock is tracked. Its id is the book's ISBN.
func SquareVariation(b Book) Object {
	return Object{"type": "ITEM_VARIATION", "id": b.ISBN, "item_variation_data": Object{
		"item_id": b.Title, "upc": b.ISBN, "pricing_type": "FIXED_PRICING", "track_inventory": true,
		"price_money": Object{"amount": json.Number(strings.Replace(b.Price, ".", "", 1)), "currency": "EUR"},
	}}
}

// SquareCount returns a variation's count at the location.
func SquareCount(id string, quantity any) Object {
	return Object{"catalog_object_id": id, "location_id": "HERE", "state": "IN_STOCK", "quantity": quantity, "calculated_at": "2026-03-01T11:30:00Z"}
}
