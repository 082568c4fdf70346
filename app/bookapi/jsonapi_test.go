package bookapi

import (
	"fmt"
	"net/http"
	"reflect"
	"strings"
	"testing"

	"shelftalker/app/book"
	"shelftalker/config"
)

// oneAtATime is the JSON source with only a url.
func oneAtATime() provider {
	p := fakeJSON()
	p.configure = func(s *config.Supplier, url string) { s.JSON.URL = url + "/books/{isbn}" }
	return p
}

func emmaWith(fields string) http.HandlerFunc {
	return replying(200, fmt.Sprintf(`{"isbn": "0-14-143958-0", "title": "Emma", %s}`, fields))
}

func TestJSONOffersInTheirManyForms(t *testing.T) {
	for fields, want := range map[string]book.Offer{
		`"price": 19.99, "currency": "eur"`:       {Price: euros(1999)},
		`"price": "12,50"`:                        {Price: book.Money{Minor: 1250, Currency: "GBP"}},
		`"price": 980, "currency": "JPY"`:         {Price: book.Money{Minor: 980, Currency: "JPY"}},
		`"price": null, "stock": null`:            {},
		`"stock": "7"`:                            {Stock: book.InStock, Count: 7},
		`"stock": 0`:                              {Stock: book.SoldOut},
		`"stock": -2`:                             {Stock: book.SoldOut},
		`"stock": 1e18`:                           {Stock: book.InStock},
		`"stock": "10+"`:                          {Stock: book.InStock},
		`"stock": true`:                           {Stock: book.InStock},
		`"stock": false`:                          {Stock: book.SoldOut},
		`"stock": "OUT_OF_STOCK"`:                 {Stock: book.SoldOut},
		`"stock": "https://schema.org/BackOrder"`: {Stock: book.OnOrder},
		`"url": "javascript:alert(1)"`:            {},
		`"url": "https://me:pw@shop.example/"`:    {},
	} {
		if got, _ := one(t, oneAtATime().source(t, emmaWith(fields)), emma); got.Err != nil || got.Book.Offer != want || got.Book.Title != "Emma" {
			t.Errorf("%s gave %+v; want %+v", fields, got, want)
		}
	}
}

func TestJSONNonsenseNamesTheSettingToChange(t *testing.T) {
	for body, cause := range map[string]string{
		`{}`:                                     `no valid ISBN at json.fields.isbn ("isbn"); it has no keys`,
		`[]`:                                     `no book at json.fields.book (""); it is a list`,
		`{"ean": "9780141439587"}`:               "its keys are ean",
		`{"isbn": "9780141439686", "stock": 1}`:  "another book, 9780141439686",
		`{"isbn": "9780141439587", "name": "E"}`: "no title, price or stock where json.fields says; its keys are isbn, name",

		`{"isbn": "9780141439587", "price": -1}`:                    "negative",
		`{"isbn": "9780141439587", "price": 1e30}`:                  "too large",
		`{"isbn": "9780141439587", "price": {"net": 1}}`:            `the price {"net": 1} at json.fields.price`,
		`{"isbn": "9780141439587", "price": 1, "currency": "Euro"}`: `"Euro", is not a code`,
		`{"isbn": "9780141439587", "stock": "bald"}`:                "json.stock_words",
		`{"isbn": "9780141439587", "stock": 2.5}`:                   "not a count",
		`{"isbn": "9780141439587", "stock": "NaN"}`:                 "not a count",
	} {
		got, _ := one(t, oneAtATime().source(t, replying(200, body)), emma)
		wantError(t, got.Err, cause)
	}
}

func TestJSONInAnotherShape(t *testing.T) {
	shape := func(s *config.Supplier, _ *Options) {
		s.JSON.MinorUnits, s.JSON.StockWords.OnOrder = true, []string{"Bestellt"}
		s.JSON.Fields = config.JSONFields{
			Book: "data.items", ISBN: "ids.ean", Title: "titel", Authors: `people.#(role=="author")#.name`, Publisher: "verlag",
			Year: "erschienen", Price: "offers.0.cents", Currency: "offers.0.iso", Stock: "status",
		}
	}
	got, _ := one(t, oneAtATime().source(t, replying(200, "\ufeff"+`{"data": {"items": [{"ids": {"ean": 9780141439587}, "titel": 1984,
		"people": [{"role": "author", "name": "Austen, Jane"}, {"role": "editor", "name": "F. Stafford"}], "verlag": {"name": "Penguin"},
		"erschienen": "06.05.2003", "offers": [{"cents": 1250, "iso": "EUR"}], "status": "BESTELLT"}]}}`), shape), emma)
	want := book.Book{
		ISBN:    emma,
		Details: book.Details{Title: "1984", Authors: []string{"Austen, Jane"}, Publisher: "Penguin", Year: 2003},
		Offer:   book.Offer{Price: euros(1250), Stock: book.OnOrder},
	}
	if got.Err != nil || !reflect.DeepEqual(got.Book, want) {
		t.Errorf("got %+v", got)
	}
	if got, found := one(t, oneAtATime().source(t, replying(200, `{"data": {"items": []}}`), shape), emma); found {
		t.Errorf("an empty list gave %+v", got)
	}
}

func TestA404ForOneBookIsNoSuchBook(t *testing.T) {
	source := oneAtATime().source(t, replying(404, "{}"))
	if got, found := one(t, source, emma); found || source.BatchSize() != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestABatchWithAStrayBookProvesNothingByItsSilence(t *testing.T) {
	p := fakeJSON()
	got, err := p.source(t, func(w http.ResponseWriter, r *http.Request) { writeJSON(w, p.reply(r, shelf())) }).
		Fetch(t.Context(), []book.ISBN{emma, unknown})
	if err != nil || len(got) != 2 || got[emma].Book.Price != euros(1250) {
		t.Errorf("got %+v, %v", got, err)
	}
	wantError(t, got[unknown].Err, "another book")
}

func TestOfSeveralListingsTheCheapestInStockWins(t *testing.T) {
	got, _ := one(t, fakeJSON().source(t, replying(200, `{"books": [{"isbn": "9780141439587", "price": 2, "stock": 0},
		{"isbn": "9780141439587", "price": 9, "stock": 1}, {"isbn": "9780141439587", "price": 5, "stock": 2},
		{"isbn": "9780141439587", "price": -1}, {"isbn": "9780141439587", "stock": 4}]}`)), emma)
	if got.Err != nil || got.Book.Price.Minor != 500 || got.Book.Count != 2 {
		t.Errorf("got %+v", got)
	}
}

func TestARedirectOnTheSameHostIsFollowed(t *testing.T) {
	got, _ := one(t, oneAtATime().source(t, func(w http.ResponseWriter, r *http.Request) {
		if !strings.HasSuffix(r.URL.Path, "/") {
			http.Redirect(w, r, r.URL.Path+"/", http.StatusMovedPermanently)
			return
		}
		emmaWith(`"stock": 1`)(w, r)
	}), emma)
	if got.Err != nil || got.Book.Count != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestASearchCannotAddParameters(t *testing.T) {
	const query = "war & peace #1 100%"
	_, err := fakeJSON().connect(t, func(w http.ResponseWriter, r *http.Request) {
		if r.FormValue("q") != query {
			t.Errorf("the request was %s", r.URL)
		}
		fmt.Fprint(w, `{"books": []}`)
	}).Search.Search(t.Context(), query)
	if err != nil {
		t.Error(err)
	}
}
