package bookapi

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"shelftalker/app/book"
	"shelftalker/config"
)

const (
	productsRoute   = "v3/products"
	variationsRoute = "v3/products/7/variations"
	storeRoute      = "store/v1/products"
)

// wooRoutes is a shop that has only some routes. Each gives a value as JSON, or is a handler.
type wooRoutes map[string]any

func (routes wooRoutes) serve(w http.ResponseWriter, r *http.Request) {
	switch value := routes[strings.TrimPrefix(r.URL.Path, "/wp-json/wc/")].(type) {
	case nil:
		replying(404, `{"code": "rest_no_route", "message": "No route", "data": {"status": 404}}`)(w, r)
	case http.HandlerFunc:
		value(w, r)
	default:
		writeJSON(w, value)
	}
}

// by answers according to one parameter of the query.
func by(parameter string, replies map[string][]object) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		writeJSON(w, append([]object{}, replies[r.FormValue(parameter)]...))
	}
}

func variableEmma() []object {
	return []object{wooEmma(object{"type": "variable", "price": "3", "manage_stock": false, "tax_status": "taxable"})}
}

func variation(id int, price, stock string, changes ...object) object {
	v := object{"id": id, "status": "publish", "sku": emma, "price": price, "stock_status": stock}
	for _, change := range changes {
		with(v, change)
	}
	return v
}

func inStore(id int, pence string, inStock bool) object {
	return object{
		"id": id, "parent": 7, "type": "variation", "is_in_stock": inStock, "is_purchasable": true,
		"prices": object{"price": pence, "currency_code": "GBP", "currency_minor_unit": 2},
	}
}

func wantOffer(t *testing.T, name string, got Answer, minor int64, stock book.Availability) {
	t.Helper()
	if b := got.Book; got.Err != nil || b.Price.Minor != minor || b.Price.Known() != (minor > 0) || b.Stock != stock {
		t.Errorf("%s: got %v %q, %v; want %d %q", name, b.Price, b.Stock, got.Err, minor, stock)
	}
}

func TestAVariableProductCostsWhatCanBeBought(t *testing.T) {
	gone, here := variation(8, "3", "outofstock"), variation(9, "14", "instock")
	for name, c := range map[string]struct {
		variations any
		minor      int64
		stock      book.Availability
	}{
		"the cheapest is sold out": {[]object{gone, variation(10, "19", "instock"), here}, 1400, book.InStock},
		"all are sold out":         {[]object{variation(9, "14", "outofstock"), gone}, 300, book.SoldOut},
		"one can be ordered":       {[]object{gone, variation(9, "14", "onbackorder")}, 1400, book.OnOrder},
		"stock before an order":    {[]object{variation(8, "3", "onbackorder"), here}, 1400, book.InStock},
		"one is disabled":          {[]object{variation(8, "3", "instock", object{"status": "private"}), here}, 1400, book.InStock},
		"one has no price":         {[]object{variation(8, "", "instock"), variation(9, "14", "onbackorder")}, 1400, book.OnOrder},
		"one is another edition":   {[]object{variation(8, "3", "instock", object{"sku": persuasion}), here}, 1400, book.InStock},
		"all are other editions":   {[]object{variation(8, "3", "instock", object{"sku": persuasion})}, 0, book.InStock},
		"none is for sale":         {[]object{variation(8, "3", "instock", object{"purchasable": false})}, 0, book.SoldOut},
		"on a second page":         {by("page", map[string][]object{"1": slices.Repeat([]object{gone}, 100), "2": {here}}), 1400, book.InStock},
		"they may not be read":     {replying(403, "{}"), 0, book.InStock},
	} {
		got, _ := one(t, fakeWooCommerce().source(t, wooRoutes{productsRoute: variableEmma(), variationsRoute: c.variations}.serve), emma)
		wantOffer(t, name, got, c.minor, c.stock)
	}
}

func TestANoticeOfADeletedVariationFindsItsBook(t *testing.T) {
	shop := wooRoutes{productsRoute: variableEmma(), variationsRoute: []object{variation(8, "3", "outofstock"), variation(9, "14", "instock")}}
	if got, _ := one(t, fakeWooCommerce().source(t, shop.serve), emma); !slices.Equal(got.Refs, []string{"product:7", "product:8", "product:9"}) {
		t.Errorf("the refs are %v", got.Refs)
	}
}

func TestASearchPricesOnlyItsFirstVariableProducts(t *testing.T) {
	var products []object
	for n := range 6 {
		products = append(products, with(variableEmma()[0], object{"sku": book.CompleteISBN(fmt.Sprint("97999980000", n))}))
	}
	shop := wooRoutes{productsRoute: products, variationsRoute: []object{variation(9, "14", "instock", object{"sku": ""})}}
	got, err := fakeWooCommerce().connect(t, shop.serve).Search.Search(t.Context(), "Emma")
	if err != nil || len(got) != 6 || got[3].Price.Minor != 1400 || got[4].Price.Known() {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestAGroupCostsWhatCanBeBought(t *testing.T) {
	got, _ := one(t, fakeWooCommerce().source(t, wooRoutes{
		productsRoute: by("include", map[string][]object{
			"":    {wooEmma(object{"id": 5, "type": "grouped", "price": "2", "grouped_products": []int{6, 7}})},
			"6,7": append(variableEmma(), variation(6, "2", "outofstock")),
		}),
		variationsRoute: []object{variation(8, "3", "outofstock"), variation(9, "14", "instock")},
	}.serve), emma)
	if wantOffer(t, "a group", got, 1400, book.InStock); len(got.Refs) != 5 {
		t.Errorf("the refs are %v", got.Refs)
	}
}

func TestVariationsThroughTheStoreAPI(t *testing.T) {
	parent := with(inStore(7, "300", true), object{"parent": 0, "type": "variable", "sku": emma, "name": "Emma"})
	shop := wooRoutes{
		productsRoute: variableEmma(),
		storeRoute:    by("parent", map[string][]object{"": {parent}, "7": {inStore(8, "300", false), inStore(9, "1400", true)}}),
	}
	got, _ := one(t, fakeWooCommerce().source(t, shop.serve), emma)
	wantOffer(t, "when the REST API has none", got, 1400, book.InStock)

	mapped := fakeJSON()
	mapped.configure = func(s *config.Supplier, url string) {
		s.JSON.BatchURL, s.JSON.MinorUnits = url+"/wp-json/wc/store/v1/products?sku={isbns}", true
		s.JSON.Fields = config.JSONFields{List: "@this", ISBN: "sku", Title: "name", Price: "prices.price", Stock: "is_in_stock"}
	}
	got, _ = one(t, mapped.source(t, shop.serve), emma)
	wantOffer(t, "read as any JSON API", got, 1400, book.InStock)
}

func TestOneProductsTroubleLeavesItsBatchAlone(t *testing.T) {
	other := with(wooProduct(shelf()[1]), object{"id": 20})
	for name, shop := range map[string]wooRoutes{
		"its variations": {productsRoute: append(variableEmma(), other), variationsRoute: replying(500, "")},
		"its parent": {productsRoute: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if r.FormValue("include") != "" {
				w.WriteHeader(500)
			}
			writeJSON(w, []object{wooEmma(object{"type": "variation", "parent_id": 6}), other})
		})},
	} {
		got, err := fakeWooCommerce().source(t, shop.serve).Fetch(t.Context(), []book.ISBN{emma, persuasion})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		wantError(t, got[emma].Err, "500")
		wantOffer(t, name, got[persuasion], 800, book.InStock)
	}
}

func taxed(country, entered, shown string, more wooRoutes) wooRoutes {
	more["v3/settings/general"] = []object{
		{"id": "woocommerce_calc_taxes", "value": "yes"}, {"id": "woocommerce_default_country", "value": country},
		{"id": "woocommerce_store_postcode", "value": "35 010"}, {"id": "woocommerce_store_city", "value": "Telde"},
	}
	more["v3/settings/tax"] = []object{{"id": "woocommerce_prices_include_tax", "value": entered}, {"id": "woocommerce_tax_display_shop", "value": shown}}
	return more
}

func TestWooCommercePricesAreWhatACustomerPays(t *testing.T) {
	rates := func(list ...object) wooRoutes {
		for i, rate := range list {
			list[i] = with(object{"id": i + 1, "country": "ES", "class": "standard", "priority": 1}, rate)
		}
		return wooRoutes{"v3/taxes": list}
	}
	usual := func() wooRoutes {
		return rates(object{"country": "", "rate": "50"}, object{"country": "PT", "rate": "23"}, object{"rate": "21.0000"}, object{"rate": "4", "class": "books"})
	}
	store := func(pence string) wooRoutes { return wooRoutes{storeRoute: []object{inStore(7, pence, true)}} }
	for name, c := range map[string]struct {
		shop    wooRoutes
		product object
		minor   int64
	}{
		"entered without tax":            {taxed("ES:GC", "no", "incl", usual()), nil, 1513},
		"shown without it too":           {taxed("ES", "no", "excl", usual()), nil, 1513},
		"entered with tax":               {taxed("ES", "yes", "excl", usual()), nil, 1250},
		"a class of its own":             {taxed("ES", "no", "incl", usual()), object{"tax_class": "books"}, 1300},
		"not taxable":                    {taxed("ES", "no", "incl", usual()), object{"tax_status": "none"}, 1250},
		"added at the till":              {taxed("US:OH", "no", "excl", usual()), nil, 1250},
		"exact to a fraction of a penny": {taxed("ES", "no", "incl", usual()), object{"price": "8.2645"}, 1000},
		"a local rate": {taxed("ES:GC", "no", "incl", rates(object{"rate": "21"}, object{"rate": "9", "cities": []string{"VIGO"}},
			object{"rate": "8", "postcodes": []string{"35000...35999"}})), nil, 1350},
		"a compound rate": {taxed("ES", "no", "incl", rates(object{"rate": "10", "priority": 2, "compound": true, "postcode": "35*"},
			object{"rate": "20"})), nil, 1650},
		"no rates, but the Store API":      {taxed("ES", "no", "incl", store("1513")), nil, 1513},
		"no rates, and a Store API before": {taxed("ES", "no", "excl", store("1250")), nil, 0},
		"no way to learn the tax":          {taxed("ES", "no", "incl", wooRoutes{}), nil, 0},
		"only the Store API":               {store("1513"), nil, 1513},
		"only a Store API without tax":     {store("1033"), nil, 1250},
		"every other route is broken":      {wooRoutes{"v3/settings/general": replying(500, ""), storeRoute: replying(500, "")}, nil, 1250},
		"nothing but products":             {wooRoutes{}, nil, 1250},
	} {
		c.shop[productsRoute] = []object{with(wooEmma(object{"tax_status": "taxable"}), c.product)}
		got, _ := one(t, fakeWooCommerce().source(t, c.shop.serve), emma)
		wantOffer(t, name, got, c.minor, book.InStock)
	}

	shop := taxed("ES", "no", "incl", usual())
	shop[productsRoute], shop[variationsRoute] = variableEmma(), []object{variation(9, "10", "instock", object{"tax_class": "parent"})}
	got, _ := one(t, fakeWooCommerce().source(t, shop.serve), emma)
	wantOffer(t, "a variation", got, 1210, book.InStock)
}
