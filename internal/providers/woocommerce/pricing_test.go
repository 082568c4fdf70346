package woocommerce_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/config"
	"shelftalker/internal/providers/fake"
)

const (
	productsRoute   = "v3/products"
	variationsRoute = "v3/products/7/variations"
	storeRoute      = "store/v1/products"
)

// shop is a fake shop that has only the given routes. Each value is a handler, or is sent as JSON.
type routes map[string]any

func (shop routes) serve(w http.ResponseWriter, r *http.Request) {
	switch value := shop[strings.TrimPrefix(r.URL.Path, "/wp-json/wc/")].(type) {
	case nil:
		fake.Reply(404, `{"code": "rest_no_route", "message": "No route", "data": {"status": 404}}`)(w, r)
	case http.HandlerFunc:
		value(w, r)
	default:
		fake.WriteJSON(w, value)
	}
}

// replyByParameter chooses its reply by the value of one query parameter.
func replyByParameter(parameter string, replies map[string][]fake.Object) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		fake.WriteJSON(w, append([]fake.Object{}, replies[r.FormValue(parameter)]...))
	}
}

func variableEmma() []fake.Object {
	return []fake.Object{emmaProduct(fake.Object{"type": "variable", "price": "3", "manage_stock": false, "tax_status": "taxable"})}
}

func variation(id int, price, stock string, changes ...fake.Object) fake.Object {
	v := fake.Object{"id": id, "status": "publish", "sku": fake.Emma, "price": price, "stock_status": stock}
	for _, change := range changes {
		fake.With(v, change)
	}
	return v
}

func storeVariation(id int, pence string, inStock bool) fake.Object {
	return fake.Object{
		"id": id, "parent": 7, "type": "variation", "is_in_stock": inStock, "is_purchasable": true,
		"prices": fake.Object{"price": pence, "currency_code": "GBP", "currency_minor_unit": 2},
	}
}

func wantOffer(t *testing.T, name string, got bookapi.Answer, minor int64, stock book.Availability) {
	t.Helper()
	if b := got.Book; got.Err != nil || b.Price.Minor != minor || b.Price.Known() != (minor > 0) || b.Stock != stock {
		t.Errorf("%s: got %v %q, %v; want %d %q", name, b.Price, b.Stock, got.Err, minor, stock)
	}
}

func TestAVariableProductGetsItsBestVariationsOffer(t *testing.T) {
	soldOut, available := variation(8, "3", "outofstock"), variation(9, "14", "instock")
	for name, c := range map[string]struct {
		variations any
		minor      int64
		stock      book.Availability
	}{
		"an e-book beside the printed one": {[]fake.Object{soldOut, variation(9, "2", "instock", fake.Object{"virtual": true, "downloadable": true})}, 300, book.SoldOut},
		"one at a price of 0":              {[]fake.Object{variation(8, "0", "instock"), available}, 1400, book.InStock},
		"the cheapest is sold out":         {[]fake.Object{soldOut, variation(10, "19", "instock"), available}, 1400, book.InStock},
		"all are sold out":                 {[]fake.Object{variation(9, "14", "outofstock"), soldOut}, 300, book.SoldOut},
		"one can be ordered":               {[]fake.Object{soldOut, variation(9, "14", "onbackorder")}, 1400, book.OnOrder},
		"stock before an order":            {[]fake.Object{variation(8, "3", "onbackorder"), available}, 1400, book.InStock},
		"one is disabled":                  {[]fake.Object{variation(8, "3", "instock", fake.Object{"status": "private"}), available}, 1400, book.InStock},
		"one has no price":                 {[]fake.Object{variation(8, "", "instock"), variation(9, "14", "onbackorder")}, 1400, book.OnOrder},
		"one is another edition":           {[]fake.Object{variation(8, "3", "instock", fake.Object{"sku": fake.Persuasion}), available}, 1400, book.InStock},
		"all are other editions":           {[]fake.Object{variation(8, "3", "instock", fake.Object{"sku": fake.Persuasion})}, 0, book.InStock},
		"none is for sale":                 {[]fake.Object{variation(8, "3", "instock", fake.Object{"purchasable": false})}, 0, book.SoldOut},
		"on a second page":                 {replyByParameter("page", map[string][]fake.Object{"1": slices.Repeat([]fake.Object{soldOut}, 100), "2": {available}}), 1400, book.InStock},
		"they may not be read":             {fake.Reply(403, "{}"), 0, book.InStock},
	} {
		got, _ := fake.FetchOne(t, fake.WooCommerce().Source(t, routes{productsRoute: variableEmma(), variationsRoute: c.variations}.serve), fake.Emma)
		wantOffer(t, name, got, c.minor, c.stock)
	}
}

func TestRefsIncludeEveryVariation(t *testing.T) {
	shop := routes{productsRoute: variableEmma(), variationsRoute: []fake.Object{variation(8, "3", "outofstock"), variation(9, "14", "instock")}}
	if got, _ := fake.FetchOne(t, fake.WooCommerce().Source(t, shop.serve), fake.Emma); !slices.Equal(got.Refs, []string{"product:7", "product:8", "product:9"}) {
		t.Errorf("the refs are %v", got.Refs)
	}
}

func TestASearchPricesOnlyItsFirstVariableProducts(t *testing.T) {
	var products []fake.Object
	for n := range 6 {
		products = append(products, fake.With(variableEmma()[0], fake.Object{"sku": book.CompleteISBN(fmt.Sprint("97999980000", n))}))
	}
	shop := routes{productsRoute: products, variationsRoute: []fake.Object{variation(9, "14", "instock", fake.Object{"sku": ""})}}
	got, err := fake.WooCommerce().Connect(t, shop.serve).Search.Search(t.Context(), "Emma")
	if err != nil || len(got) != 6 || got[3].Price.Minor != 1400 || got[4].Price.Known() {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestAGroupGetsItsBestMembersOffer(t *testing.T) {
	got, _ := fake.FetchOne(t, fake.WooCommerce().Source(t, routes{
		productsRoute: replyByParameter("include", map[string][]fake.Object{
			"":    {emmaProduct(fake.Object{"id": 5, "type": "grouped", "price": "2", "grouped_products": []int{6, 7}})},
			"6,7": append(variableEmma(), variation(6, "2", "outofstock")),
		}),
		variationsRoute: []fake.Object{variation(8, "3", "outofstock"), variation(9, "14", "instock")},
	}.serve), fake.Emma)
	wantOffer(t, "a group", got, 1400, book.InStock)
	if len(got.Refs) != 5 {
		t.Errorf("the refs are %v", got.Refs)
	}
}

func TestVariationsThroughTheStoreAPI(t *testing.T) {
	parent := fake.With(storeVariation(7, "300", true), fake.Object{"parent": 0, "type": "variable", "sku": fake.Emma, "name": "Emma"})
	shop := routes{
		productsRoute: variableEmma(),
		storeRoute:    replyByParameter("parent", map[string][]fake.Object{"": {parent}, "7": {storeVariation(8, "300", false), storeVariation(9, "1400", true)}}),
	}
	got, _ := fake.FetchOne(t, fake.WooCommerce().Source(t, shop.serve), fake.Emma)
	wantOffer(t, "when the REST API has none", got, 1400, book.InStock)

	asJSON := fake.JSON()
	asJSON.Configure = func(s *config.Supplier, url string) {
		s.JSON.BatchURL, s.JSON.MinorUnits = url+"/wp-json/wc/store/v1/products?sku={isbns}", true
		s.JSON.Fields = config.JSONFields{List: "@this", ISBN: "sku", Title: "name", Price: "prices.price", Stock: "is_in_stock"}
	}
	got, _ = fake.FetchOne(t, asJSON.Source(t, shop.serve), fake.Emma)
	wantOffer(t, "read as any JSON API", got, 1400, book.InStock)
}

func TestOneProductsErrorDoesNotFailItsBatch(t *testing.T) {
	other := fake.With(fake.WooCommerceProduct(fake.Books()[1]), fake.Object{"id": 20})
	for name, shop := range map[string]routes{
		"its variations": {productsRoute: append(variableEmma(), other), variationsRoute: fake.Reply(500, "")},
		"its parent": {productsRoute: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if r.FormValue("include") != "" {
				w.WriteHeader(500)
			}
			fake.WriteJSON(w, []fake.Object{emmaProduct(fake.Object{"type": "variation", "parent_id": 6}), other})
		})},
	} {
		got, err := fake.WooCommerce().Source(t, shop.serve).Fetch(t.Context(), []book.ISBN{fake.Emma, fake.Persuasion})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		fake.WantError(t, got[fake.Emma].Err, "500")
		wantOffer(t, name, got[fake.Persuasion], 800, book.InStock)
	}
}

func withTaxSettings(country, entered, shown string, more routes) routes {
	more["v3/settings/general"] = []fake.Object{
		{"id": "woocommerce_calc_taxes", "value": "yes"}, {"id": "woocommerce_default_country", "value": country},
		{"id": "woocommerce_store_postcode", "value": "35 010"}, {"id": "woocommerce_store_city", "value": "Telde"},
	}
	more["v3/settings/tax"] = []fake.Object{{"id": "woocommerce_prices_include_tax", "value": entered}, {"id": "woocommerce_tax_display_shop", "value": shown}}
	return more
}

func TestPricesIncludeTax(t *testing.T) {
	rates := func(list ...fake.Object) routes {
		for i, rate := range list {
			list[i] = fake.With(fake.Object{"id": i + 1, "country": "ES", "class": "standard", "priority": 1}, rate)
		}
		return routes{"v3/taxes": list}
	}
	usual := func() routes {
		return rates(fake.Object{"country": "", "rate": "50"}, fake.Object{"country": "PT", "rate": "23"}, fake.Object{"rate": "21.0000"}, fake.Object{"rate": "4", "class": "books"})
	}
	store := func(pence string) routes { return routes{storeRoute: []fake.Object{storeVariation(7, pence, true)}} }
	for name, c := range map[string]struct {
		shop    routes
		product fake.Object
		minor   int64
	}{
		"entered without tax":            {withTaxSettings("ES:GC", "no", "incl", usual()), nil, 1513},
		"shown without it too":           {withTaxSettings("ES", "no", "excl", usual()), nil, 1513},
		"entered with tax":               {withTaxSettings("ES", "yes", "excl", usual()), nil, 1250},
		"a class of its own":             {withTaxSettings("ES", "no", "incl", usual()), fake.Object{"tax_class": "books"}, 1300},
		"not taxable":                    {withTaxSettings("ES", "no", "incl", usual()), fake.Object{"tax_status": "none"}, 1250},
		"added at the till":              {withTaxSettings("US:OH", "no", "excl", usual()), nil, 1250},
		"exact to a fraction of a penny": {withTaxSettings("ES", "no", "incl", usual()), fake.Object{"price": "8.2645"}, 1000},
		"a local rate": {withTaxSettings("ES:GC", "no", "incl", rates(fake.Object{"rate": "21"}, fake.Object{"rate": "9", "cities": []string{"VIGO"}},
			fake.Object{"rate": "8", "postcodes": []string{"35000...35999"}})), nil, 1350},
		"a compound rate": {withTaxSettings("ES", "no", "incl", rates(fake.Object{"rate": "10", "priority": 2, "compound": true, "postcode": "35*"},
			fake.Object{"rate": "20"})), nil, 1650},
		"no rates, but the Store API":      {withTaxSettings("ES", "no", "incl", store("1513")), nil, 1513},
		"no rates, and a Store API before": {withTaxSettings("ES", "no", "excl", store("1250")), nil, 0},
		"no way to learn the tax":          {withTaxSettings("ES", "no", "incl", routes{}), nil, 0},
		"only the Store API":               {store("1513"), nil, 1513},
		"only a Store API without tax":     {store("1033"), nil, 1250},
		"every other route is broken":      {routes{"v3/settings/general": fake.Reply(500, ""), storeRoute: fake.Reply(500, "")}, nil, 1250},
		"nothing but products":             {routes{}, nil, 1250},
	} {
		c.shop[productsRoute] = []fake.Object{fake.With(emmaProduct(fake.Object{"tax_status": "taxable"}), c.product)}
		got, _ := fake.FetchOne(t, fake.WooCommerce().Source(t, c.shop.serve), fake.Emma)
		wantOffer(t, name, got, c.minor, book.InStock)
	}

	shop := withTaxSettings("ES", "no", "incl", usual())
	shop[productsRoute], shop[variationsRoute] = variableEmma(), []fake.Object{variation(9, "10", "instock", fake.Object{"tax_class": "parent"})}
	got, _ := fake.FetchOne(t, fake.WooCommerce().Source(t, shop.serve), fake.Emma)
	wantOffer(t, "a variation", got, 1210, book.InStock)
}
