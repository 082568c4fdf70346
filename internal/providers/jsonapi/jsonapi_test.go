package jsonapi_test

import (
	"fmt"
	"net/http"
	"reflect"
	"strings"
	"testing"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/config"
	"shelftalker/internal/providers/fake"
)

func TestPriceStockAndURLFormats(t *testing.T) {
	for fields, want := range map[string]book.Offer{
		`"price": 19.99, "currency": "eur"`:       {Price: fake.Euros(1999)},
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
		if got, _ := fake.FetchOne(t, fake.JSONWithoutBatches().Source(t, fake.EmmaWith(fields)), fake.Emma); got.Err != nil || got.Book.Offer != want || got.Book.Title != "Emma" {
			t.Errorf("%s gave %+v; want %+v", fields, got, want)
		}
	}
}

func TestErrorsNameTheSettingToChange(t *testing.T) {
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
		got, _ := fake.FetchOne(t, fake.JSONWithoutBatches().Source(t, fake.Reply(200, body)), fake.Emma)
		fake.WantError(t, got.Err, cause)
	}
}

func TestCustomFieldPaths(t *testing.T) {
	shape := func(s *config.Supplier, _ *bookapi.Options) {
		s.JSON.MinorUnits, s.JSON.StockWords.OnOrder = true, []string{"Bestellt"}
		s.JSON.Fields = config.JSONFields{
			Book: "data.items", ISBN: "ids.ean", Title: "titel", Authors: `people.#(role=="author")#.name`, Publisher: "verlag",
			Year: "erschienen", Price: "offers.0.cents", Currency: "offers.0.iso", Stock: "status",
		}
	}
	got, _ := fake.FetchOne(t, fake.JSONWithoutBatches().Source(t, fake.Reply(200, "\ufeff"+`{"data": {"items": [{"ids": {"ean": 9780141439587}, "titel": 1984,
		"people": [{"role": "author", "name": "Austen, Jane"}, {"role": "editor", "name": "F. Stafford"}], "verlag": {"name": "Penguin"},
		"erschienen": "06.05.2003", "offers": [{"cents": 1250, "iso": "EUR"}], "status": "BESTELLT"}]}}`), shape), fake.Emma)
	want := book.Book{
		ISBN:    fake.Emma,
		Details: book.Details{Title: "1984", Authors: []string{"Austen, Jane"}, Publisher: "Penguin", Year: 2003},
		Offer:   book.Offer{Price: fake.Euros(1250), Stock: book.OnOrder},
	}
	if got.Err != nil || !reflect.DeepEqual(got.Book, want) {
		t.Errorf("got %+v", got)
	}
	if got, found := fake.FetchOne(t, fake.JSONWithoutBatches().Source(t, fake.Reply(200, `{"data": {"items": []}}`), shape), fake.Emma); found {
		t.Errorf("an empty list gave %+v", got)
	}
}

func TestA404ForOneBookIsNoSuchBook(t *testing.T) {
	source := fake.JSONWithoutBatches().Source(t, fake.Reply(404, "{}"))
	if got, found := fake.FetchOne(t, source, fake.Emma); found || source.BatchSize() != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestAnUnrequestedBookFailsTheMissingOnes(t *testing.T) {
	p := fake.JSON()
	got, err := p.Source(t, func(w http.ResponseWriter, r *http.Request) { fake.WriteJSON(w, p.Reply(r, fake.Books())) }).
		Fetch(t.Context(), []book.ISBN{fake.Emma, fake.UnknownISBN})
	if err != nil || len(got) != 2 || got[fake.Emma].Book.Price != fake.Euros(1250) {
		t.Errorf("got %+v, %v", got, err)
	}
	fake.WantError(t, got[fake.UnknownISBN].Err, "another book")
}

func TestOfSeveralListingsTheCheapestInStockWins(t *testing.T) {
	got, _ := fake.FetchOne(t, fake.JSON().Source(t, fake.Reply(200, `{"books": [{"isbn": "9780141439587", "price": 2, "stock": 0},
		{"isbn": "9780141439587", "price": 9, "stock": 1}, {"isbn": "9780141439587", "price": 5, "stock": 2},
		{"isbn": "9780141439587", "price": -1}, {"isbn": "9780141439587", "stock": 4}]}`)), fake.Emma)
	if got.Err != nil || got.Book.Price.Minor != 500 || got.Book.Count != 2 {
		t.Errorf("got %+v", got)
	}
}

func TestARedirectOnTheSameHostIsFollowed(t *testing.T) {
	got, _ := fake.FetchOne(t, fake.JSONWithoutBatches().Source(t, func(w http.ResponseWriter, r *http.Request) {
		if !strings.HasSuffix(r.URL.Path, "/") {
			http.Redirect(w, r, r.URL.Path+"/", http.StatusMovedPermanently)
			return
		}
		fake.EmmaWith(`"stock": 1`)(w, r)
	}), fake.Emma)
	if got.Err != nil || got.Book.Count != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestASearchCannotAddParameters(t *testing.T) {
	const query = "war & peace #1 100%"
	_, err := fake.JSON().Connect(t, func(w http.ResponseWriter, r *http.Request) {
		if r.FormValue("q") != query {
			t.Errorf("the request was %s", r.URL)
		}
		fmt.Fprint(w, `{"books": []}`)
	}).Search.Search(t.Context(), query)
	if err != nil {
		t.Error(err)
	}
}

func TestABatchRefusedForOneISBNIsSplit(t *testing.T) {
	p, asked := fake.JSON(), []book.ISBN{fake.Emma, fake.UnknownISBN, fake.Persuasion}
	got, err := p.Source(t, func(w http.ResponseWriter, r *http.Request) {
		if strings.Contains(r.FormValue("isbn"), string(fake.UnknownISBN)) {
			w.WriteHeader(http.StatusBadRequest)
		}
		p.Serve(fake.Books())(w, r)
	}).Fetch(t.Context(), asked)
	fake.WantError(t, got[fake.UnknownISBN].Err, "400")
	if err != nil || got[fake.Emma].Book.Price != fake.Euros(1250) || got[fake.Persuasion].Book.Price != fake.Euros(800) {
		t.Errorf("got %+v, %v", got, err)
	}
	_, err = p.Source(t, fake.Reply(400, "")).Fetch(t.Context(), asked)
	fake.WantError(t, err, "400")
}
