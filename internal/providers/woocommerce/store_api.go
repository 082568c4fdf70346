package woocommerce

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

const storeRoute = "/wc/store/v1/products"

// StoreAPI reads the Store API, which needs no key and gives prices as the shop's own pages show them.
type StoreAPI struct {
	client *provider.Client
	url    string // of the products route
}

var storeAddress = regexp.MustCompile(`^[^?]*/wc/store(?:/v\d+)?/products`)

// StoreAPIAt returns the Store API at address, if that is one of its addresses. A shop may have set it up with "offers:
// json".
func StoreAPIAt(c *provider.Client, address string) (StoreAPI, bool) {
	base := storeAddress.FindString(address)
	return StoreAPI{c, base}, base != ""
}

func (s StoreAPI) get(ctx context.Context, _ string, query url.Values) (gjson.Result, http.Header, error) {
	document, header, err := call(ctx, s.client, provider.Request{Method: http.MethodGet, URL: s.url + "?" + query.Encode()})
	if err == nil && document.Get("0").Exists() && !document.Get("0.prices").Exists() {
		err = errNotAList
	}
	return document, header, err
}

const unreadableChoices = "the product's variations cannot be read, so it is shown without a price: %v"

// BestOffer returns the best offer among a product's variations or members. If the shop does not let them be read, it
// returns own's offer without a price.
func (s StoreAPI) BestOffer(ctx context.Context, product gjson.Result, own book.Book) (book.Offer, error) {
	choices, err := s.purchasable(ctx, product)
	switch {
	case isUnavailable(err):
		provider.Note(ctx, unreadableChoices, err)
		return book.Offer{Stock: own.Stock, URL: own.URL}, nil
	case err != nil:
		return own.Offer, lang.Error("woocommerce.variations_failed", "Cause", err)
	case len(choices) == 0:
		return book.Offer{Stock: book.SoldOut, URL: own.URL}, nil
	}
	best := provider.Answers{}
	var failure error
	for _, choice := range withoutOtherBooks(own.ISBN, choices, product, "sku") {
		answer := storeAnswer(choice)
		if isVariable(choice) && isGroup(product) {
			answer.Book.Offer, answer.Err = s.BestOffer(ctx, choice, own)
		}
		failure = cmp.Or(failure, answer.Err)
		best.Add(own.ISBN, answer)
	}
	offer := cmp.Or(best[own.ISBN].Book.Offer, book.Offer{Stock: own.Stock})
	offer.URL = own.URL
	if offer.Stock == book.InStock && best[own.ISBN].Err == nil {
		return offer, nil // this one is in stock, so an error in another choice does not matter
	}
	return offer, failure
}

// purchasable returns those of a product's variations or members that can be bought.
func (s StoreAPI) purchasable(ctx context.Context, product gjson.Result) ([]gjson.Result, error) {
	choices, err := s.choices(ctx, product)
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(choices, func(choice gjson.Result) bool { return choice.Get("is_purchasable").Type == gjson.False }), nil
}

func (s StoreAPI) choices(ctx context.Context, product gjson.Result) ([]gjson.Result, error) {
	if isGroup(product) {
		if !product.Get("grouped_products").Exists() { // older versions do not list the members
			return nil, errNotAList
		}
		return listByID(ctx, s.get, "", url.Values{}, memberIDs(product))
	}
	listed, err := listAll(ctx, s.get, "", url.Values{"type": {"variation"}, "parent": {idOf(product)}})
	if err == nil && slices.ContainsFunc(listed, func(item gjson.Result) bool { return !isVariation(item) }) {
		return nil, errNotAList // the filter was ignored
	}
	return listed, err
}

// answers returns the products' offers by id. Those that the Store API does not list are left out.
func (s StoreAPI) answers(ctx context.Context, products []gjson.Result) (map[string]provider.Answer, error) {
	// The Store API lists variations only with type=variation, so they need their own request. A product with no type is a
	// variation: the REST API's variations route may omit it.
	ids := map[bool][]string{}
	for _, product := range products {
		variation := isVariation(product) || !product.Get("type").Exists()
		ids[variation] = append(ids[variation], idOf(product))
	}
	answers := map[string]provider.Answer{}
	for variation, query := range map[bool]url.Values{false: {}, true: {"type": {"variation"}}} {
		listed, err := listByID(ctx, s.get, "", query, ids[variation])
		if err != nil {
			return nil, err
		}
		for _, product := range listed {
			answers[idOf(product)] = storeAnswer(product)
		}
	}
	return answers, nil
}

func storeAnswer(product gjson.Result) (answer provider.Answer) {
	prices := product.Get("prices")
	// The price is a whole number, to be divided by 10^currency_minor_unit. That is the shop's setting for decimals, and may
	// differ from the currency's.
	text := fmt.Sprintf("%se-%d", parse.Scalar(prices.Get("price")), prices.Get("currency_minor_unit").Int())
	price, err := parse.DecimalPrice(text, parse.Scalar(prices.Get("currency_code")))
	if err != nil {
		return provider.Answer{Err: lang.Error("reply_error.bad_price", "Price", prices.Get("price").Raw, "Cause", err)}
	}
	answer.Book.Price = price
	switch {
	case !product.Get("is_in_stock").Bool():
		answer.Book.Stock = book.SoldOut
	case product.Get("is_on_backorder").Bool():
		answer.Book.Stock = book.OnOrder
	default:
		answer.Book.Stock = book.InStock
		answer.Book.Count = parse.PlausibleCount(int(max(0, product.Get("low_stock_remaining").Int())))
	}
	return answer
}
