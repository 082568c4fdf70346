package square_test

import (
	"cmp"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/config"
	"shelftalker/internal/providers/fake"
	"shelftalker/tests/rig"
)

const (
	search    = "/v2/catalog/search"
	counts    = "/v2/inventory/counts/batch-retrieve"
	retrieve  = "/v2/catalog/batch-retrieve"
	locations = "/v2/locations"
)

type object = fake.Object

// replacing is the fake account, with other replies to some routes.
func replacing(routes map[string]func(request gjson.Result) any) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if reply := routes[r.URL.Path]; reply != nil {
			fake.WriteJSON(w, reply(fake.ReadJSON(r)))
		} else {
			fake.Square().Serve(fake.Books())(w, r)
		}
	}
}

func always(reply any) func(gjson.Result) any { return func(gjson.Result) any { return reply } }

func TestOffers(t *testing.T) {
	here := func(override object) object {
		return object{"location_overrides": []object{{"location_id": "THERE", "sold_out": true}, fake.With(override, object{"location_id": "HERE"})}}
	}
	money := object{"amount": 999, "currency": "EUR"}
	for name, c := range map[string]struct {
		data, variation, itemData, item object
		counts                          []object
		want                            string
	}{
		"an ordinary book":         {want: "1250 in_stock 3"},
		"a local price":            {data: here(object{"price_money": money}), want: "999 in_stock 3"},
		"a variable price":         {data: object{"pricing_type": "VARIABLE_PRICING"}, want: "0 in_stock 3"},
		"variable only here":       {data: here(object{"pricing_type": "VARIABLE_PRICING"}), want: "0 in_stock 3"},
		"fixed only here":          {data: fake.With(here(object{"price_money": money}), object{"pricing_type": "VARIABLE_PRICING"}), want: "999 in_stock 3"},
		"marked sold out":          {data: here(object{"sold_out": true}), want: "1250 sold_out 0"},
		"sold out until tomorrow":  {data: here(object{"sold_out": true, "sold_out_valid_until": "2026-03-02T00:00:00Z"}), want: "1250 sold_out 0"},
		"sold out until yesterday": {data: here(object{"sold_out": true, "sold_out_valid_until": "2026-02-28T00:00:00Z"}), want: "1250 in_stock 3"},
		"not tracked here":         {data: here(object{"track_inventory": false}), want: "1250  0"},
		"tracked only here":        {data: fake.With(here(object{"track_inventory": true}), object{"track_inventory": false}), want: "1250 in_stock 3"},
		"never tracked":            {data: object{"track_inventory": nil}, counts: []object{}, want: "1250  0"},
		"never counted":            {counts: []object{}, want: "1250 sold_out 0"},
		"a count with no quantity": {counts: []object{fake.SquareCount(string(fake.Emma), nil)}, want: "1250 sold_out 0"},
		"counted by its parts":     {data: object{"stockable": false}, counts: []object{}, want: "1250  0"},
		"oversold":                 {counts: []object{fake.SquareCount(string(fake.Emma), "-2")}, want: "1250 sold_out 0"},
		"a decimal count":          {counts: []object{fake.SquareCount(string(fake.Emma), "2.00000")}, want: "1250 in_stock 2"},
		"a count that is a word":   {counts: []object{fake.SquareCount(string(fake.Emma), "many")}, want: `Square's count "many" is not a number`},
		"counted elsewhere":        {counts: []object{fake.With(fake.SquareCount(string(fake.Emma), "5"), object{"location_id": "THERE"})}, want: "1250 sold_out 0"},
		"counted as waste":         {counts: []object{fake.With(fake.SquareCount(string(fake.Emma), "5"), object{"state": "WASTE"})}, want: "1250 sold_out 0"},
		"a GTIN-14":                {data: object{"upc": "0" + fake.Emma}, want: "1250 in_stock 3"},
		"archived":                 {itemData: object{"is_archived": true}, want: "absent"},
		"deleted":                  {variation: object{"is_deleted": true}, want: "absent"},
		"absent here":              {variation: object{"absent_at_location_ids": []string{"HERE"}}, want: "absent"},
		"an item only there":       {item: object{"present_at_all_locations": false, "present_at_location_ids": []string{"THERE"}}, want: "absent"},
		"an item only here":        {item: object{"present_at_all_locations": false, "present_at_location_ids": []string{"HERE"}}, want: "1250 in_stock 3"},
		"no item":                  {item: object{"id": "another"}, want: "Square sent a variation without its item"},
	} {
		variation, item := fake.With(fake.SquareVariation(fake.Books()[0]), c.variation), fake.With(fake.SquareItem(fake.Books()[0]), c.item)
		fake.With(variation["item_variation_data"].(object), c.data)
		fake.With(item["item_data"].(object), c.itemData)
		routes := map[string]func(gjson.Result) any{search: always(object{"objects": []object{variation}, "related_objects": []object{item}})}
		if c.counts != nil {
			routes[counts] = always(object{"counts": c.counts})
		}
		answer, found := fake.FetchOne(t, fake.Square().Source(t, replacing(routes)), fake.Emma)
		got := fmt.Sprint(answer.Book.Price.Minor, " ", answer.Book.Stock, " ", answer.Book.Count)
		if answer.Err != nil {
			got = answer.Err.Error()
		} else if !found {
			got = "absent"
		}
		rig.Equal(t, name, got, c.want)
	}
}

func TestTaxThatTheTillAddsIsInThePrice(t *testing.T) {
	vat := object{"inclusion_type": "ADDITIVE", "percentage": "5.5"}
	for name, c := range map[string]struct {
		country             string
		data, tax, itemData object
		want                int64
	}{
		"added":              {country: "FR", want: 1319},
		"half, down to even": {data: object{"percentage": "5"}, want: 1312},
		"half, up to even":   {data: object{"percentage": "7"}, want: 1338},
		"in the US":          {country: "US", want: 1250},
		"included":           {data: object{"inclusion_type": "INCLUSIVE"}, want: 1250},
		"disabled":           {data: object{"enabled": false}, want: 1250},
		"only elsewhere":     {tax: object{"absent_at_location_ids": []string{"HERE"}}, want: 1250},
		"exempt":             {itemData: object{"is_taxable": false}, want: 1250},
		"tax on tax":         {itemData: object{"tax_ids": []string{"LEVY", "VAT"}}, want: 1451},
	} {
		item := fake.SquareItem(fake.Books()[0])
		fake.With(fake.With(item["item_data"].(object), object{"tax_ids": []string{"VAT"}}), c.itemData)
		got, _ := fake.FetchOne(t, fake.Square().Source(t, replacing(map[string]func(gjson.Result) any{
			locations: always(object{"locations": []object{{"id": "HERE", "country": c.country}}}),
			search: func(request gjson.Result) any {
				if request.Get("object_types.0").Str != "TAX" {
					return object{"objects": []object{fake.SquareVariation(fake.Books()[0])}, "related_objects": []object{item}}
				}
				return object{"objects": []object{
					fake.With(object{"id": "VAT", "tax_data": fake.With(maps.Clone(vat), c.data)}, c.tax),
					{"id": "LEVY", "tax_data": object{"inclusion_type": "ADDITIVE", "percentage": "10", "calculation_phase": "TAX_TOTAL_PHASE"}},
				}}
			},
		})), fake.Emma)
		rig.Equal(t, name, got.Book.Price.Minor, c.want)
	}
}

func TestTheLaterOfTwoCountsInOnePageIsKept(t *testing.T) {
	item, variation := fake.With(fake.SquareItem(fake.Books()[0]), object{"id": "1"}), fake.SquareVariation(fake.Books()[0])
	fake.With(variation["item_variation_data"].(object), object{"item_id": "1"})
	page, err := fake.Square().Connect(t, replacing(map[string]func(gjson.Result) any{
		search:   always(object{"objects": []object{item, variation}}),
		retrieve: always(object{"objects": []object{variation}, "related_objects": []object{item}}),
		counts: func(request gjson.Result) any {
			quantity := map[bool]string{false: "1", true: "0"}[request.Get("updated_after").Exists()]
			return object{"counts": []object{fake.SquareCount(string(fake.Emma), quantity)}}
		},
	})).Changes(t.Context(), fake.Now(), "")
	rig.Check(t, err)
	rig.Equal(t, "stock", page.Answers[fake.Emma].Book.Stock, book.SoldOut)
}

func TestTheLocationIsFoundByNameOrID(t *testing.T) {
	account := replacing(map[string]func(gjson.Result) any{locations: always(object{"locations": []object{
		{"id": "HERE", "name": "Café Street"}, {"id": "A", "name": "Stall"}, {"id": "B", "name": "Stall"}, {"id": "OLD", "name": "Closed", "status": "INACTIVE"},
	}})})
	for location, want := range map[string]string{
		"HERE": "", "cafe street": "", "": "more than one Square location fits", "Stall": "Stall (A), Stall (B)", "Closed": "is inactive", "Nowhere": "no location “Nowhere”",
	} {
		got, _ := fake.FetchOne(t, fake.Square().Source(t, account, func(s *config.Supplier, _ *bookapi.Options) { s.Square.Location = location }), fake.Emma)
		if want != "" {
			fake.WantError(t, got.Err, want)
		} else {
			rig.Equal(t, "copies at "+location, got.Book.Count, 3)
		}
	}
}

func TestErrorsNameTheirCause(t *testing.T) {
	for _, c := range []struct {
		route      string
		status     int
		code, want string
	}{
		{search, 401, "UNAUTHORIZED", "sandbox token"}, {search, 401, "ACCESS_TOKEN_EXPIRED", "has expired"}, {search, 401, "ACCESS_TOKEN_REVOKED", "revoked"},
		{search, 403, "INSUFFICIENT_SCOPES", "permission ITEMS_READ"}, {counts, 403, "INSUFFICIENT_SCOPES", "permission INVENTORY_READ"},
		{locations, 403, "INSUFFICIENT_SCOPES", "permission MERCHANT_PROFILE_READ"}, {search, 403, "APPLICATION_DISABLED", "disabled the application"},
		{counts, 200, "INTERNAL_SERVER_ERROR", "INTERNAL_SERVER_ERROR: Oops"}, {search, 429, "RATE_LIMITED", "429"},
	} {
		got, _ := fake.FetchOne(t, fake.Square().Source(t, func(w http.ResponseWriter, r *http.Request) {
			if r.URL.Path != c.route {
				replacing(nil)(w, r)
				return
			}
			fake.Reply(c.status, `{"errors": [{"category": "X", "code": "`+c.code+`", "detail": "Oops"}]}`)(w, r)
		}), fake.Emma)
		fake.WantError(t, got.Err, c.want)
	}
}

func TestALookUpFollowsCursors(t *testing.T) {
	paged := func(first, second object) func(gjson.Result) any {
		return func(request gjson.Result) any {
			if request.Get("cursor").Str == "more" {
				return second
			}
			return fake.With(first, object{"cursor": "more"})
		}
	}
	emma := fake.Books()[0]
	got, _ := fake.FetchOne(t, fake.Square().Source(t, replacing(map[string]func(gjson.Result) any{
		search: paged(object{}, object{"objects": []object{fake.SquareVariation(emma)}, "related_objects": []object{fake.SquareItem(emma)}}),
		counts: paged(object{}, object{"counts": []object{fake.SquareCount(string(fake.Emma), "7")}}),
	})), fake.Emma)
	rig.Equal(t, "copies", got.Book.Count, 7)
	got, _ = fake.FetchOne(t, fake.Square().Source(t, replacing(map[string]func(gjson.Result) any{search: always(object{"cursor": "same"})})), fake.Emma)
	fake.WantError(t, got.Err, "loop")
}

func TestThePollReadsTheCatalogueAndThenTheCounts(t *testing.T) {
	emma, persuasion := fake.Books()[0], fake.Books()[1]
	since := fake.Now().Add(-2 * time.Hour)
	sources := fake.Square().Connect(t, replacing(map[string]func(gjson.Result) any{
		search: func(request gjson.Result) any {
			rig.Equal(t, "asked for", request.Get("[begin_time,include_deleted_objects]").Raw, `["2026-03-01T10:00:00Z",true]`)
			if !request.Get("cursor").Exists() {
				return object{"objects": []object{{"type": "ITEM", "id": "DELETED", "is_deleted": true}}, "cursor": "c"}
			}
			return object{"objects": []object{fake.SquareItem(emma)}, "related_objects": []object{{"id": "CATEGORY", "category_data": object{"name": "Classics"}}}}
		},
		counts: func(request gjson.Result) any {
			switch {
			case !request.Get("updated_after").Exists():
				return object{"counts": []object{fake.SquareCount(string(fake.Emma), "3")}}
			case !request.Get("cursor").Exists():
				return object{"cursor": "d"}
			}
			return object{"counts": []object{fake.SquareCount(string(fake.Persuasion), "0")}}
		},
		retrieve: always(object{"objects": []object{fake.SquareVariation(persuasion)}, "related_objects": []object{fake.SquareItem(persuasion)}}),
	}))
	var got []string
	for cursor, more := "", true; more; more = cursor != "" {
		page, err := sources.Changes(t.Context(), since, cursor)
		rig.Check(t, err)
		for _, answer := range page.Answers {
			got = append(got, fmt.Sprint(answer.Book.Title, " ", answer.Book.Stock, " ", answer.Section, page.Newest.Format(" 15:04")))
		}
		got, cursor = append(got, page.GoneRefs...), page.Next
	}
	rig.Equal(t, "changes", strings.Join(got, ", "), "square:DELETED, Emma in_stock Classics 11:00, Persuasion sold_out  11:30")
}

func TestAnExpiredCursorIsRecognised(t *testing.T) {
	sources := fake.Square().Connect(t, replacing(map[string]func(gjson.Result) any{search: always(object{"errors": []object{{"code": "INVALID_CURSOR"}}})}))
	_, err := sources.List(t.Context(), time.Time{}, "old")
	rig.Equal(t, "refused", bookapi.IsRefusedPosition(err, "old"), true)
}

func readNotice(t *testing.T, key, address, signature, body string) (bookapi.Notice, error) {
	mac := hmac.New(sha256.New, []byte(key))
	mac.Write([]byte("https://shop.example/webhooks/books" + body))
	read := fake.Square().Connect(t, replacing(nil), func(_ *config.Supplier, o *bookapi.Options) {
		o.WebhookSecret, o.NoticeURL = key, cmp.Or(address, "https://shop.example/webhooks/books")
	}).Notices
	return read(http.Header{"X-Square-Hmacsha256-Signature": {cmp.Or(signature, base64.StdEncoding.EncodeToString(mac.Sum(nil)))}}, []byte(body), fake.Now())
}

func TestNotices(t *testing.T) {
	sale := `{"type": "inventory.count.updated", "data": {"object": {"inventory_counts": [{"catalog_object_id": "` + string(fake.Emma) + `"}]}}}`
	notice, err := readNotice(t, "key", "", "", sale)
	rig.Check(t, err)
	answer, _ := fake.FetchOne(t, fake.Square().Source(t, replacing(nil)), fake.Emma)
	rig.Equal(t, "the notice names the book as a look-up does", slices.Contains(answer.Refs, notice.Refs[0]), true)

	notice, err = readNotice(t, "key", "", "", `{"type": "catalog.version.updated"}`)
	rig.Equal(t, "a change of the catalogue asks for a poll", notice.Poll && err == nil, true)
	for _, forged := range [][2]string{{"https://other.example/webhooks/books", ""}, {"", "AAAA"}} {
		_, err = readNotice(t, "key", forged[0], forged[1], sale)
		rig.Equal(t, "refused", errors.Is(err, bookapi.ErrUnverified), true)
	}
}

func TestRecordedExamples(t *testing.T) {
	sample := func(name string) string {
		body, err := os.ReadFile(rig.Sample(t, "samples", "square", name+".json"))
		rig.Check(t, err)
		return string(body)
	}
	for _, vector := range gjson.Parse(sample("signature-vectors")).Array() {
		_, err := readNotice(t, vector.Get("key").Str, vector.Get("url").Str, vector.Get("signature").Str, vector.Get("body").Str)
		rig.Check(t, err)
	}
	notice, err := readNotice(t, "key", "", "", sample("event-inventory-count-updated"))
	rig.Check(t, err)
	rig.Equal(t, "refs", fmt.Sprint(notice.Refs), "[square:FGQ5JJWT2PYTHF35CKZ2DSKP]")

	// The examples are of tea, so one variation is given an ISBN.
	replies := map[string]string{
		search: strings.Replace(sample("search"), `"name": "Large"`, `"upc": "`+string(fake.Emma)+`"`, 1), locations: sample("locations"), counts: sample("counts"),
	}
	page, err := fake.Square().Connect(t, func(w http.ResponseWriter, r *http.Request) { fmt.Fprint(w, replies[r.URL.Path]) },
		func(s *config.Supplier, _ *bookapi.Options) { s.Square.Location = "Midtown" }).List(t.Context(), time.Time{}, "")
	rig.Check(t, err)
	rig.Equal(t, "the book", fmt.Sprint(page.Records, len(page.Answers), page.Answers[fake.Emma].Book.Title), "2 1Tea - Black")
	rig.Equal(t, "its offer", page.Answers[fake.Emma].Book.Offer, book.Offer{Price: book.Money{Minor: 225, Currency: "USD"}})
}
