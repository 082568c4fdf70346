package bookapi

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
)

const wooStoreRoute = "/wc/store/v1/products"

// wooStore reads the Store API, which needs no key and gives prices as the shop's own pages show them.
type wooStore struct {
	client *client
	url    string // of its products
}

var wooStoreAddress = regexp.MustCompile(`^[^?]*/wc/store(?:/v\d+)?/products`)

// wooStoreAt recognises an address of the Store API, which a shop may have set up as any JSON API.
func wooStoreAt(c *client, address string) (wooStore, bool) {
	base := wooStoreAddress.FindString(address)
	return wooStore{c, base}, base != ""
}

func (s wooStore) get(ctx context.Context, _ string, query url.Values) (gjson.Result, http.Header, error) {
	document, header, err := wooCall(ctx, s.client, request{method: http.MethodGet, url: s.url + "?" + query.Encode()})
	if err == nil && document.Get("0").Exists() && !document.Get("0.prices").Exists() {
		err = errWooNoList
	}
	return document, header, err
}

// bestOffer is the best offer among a product's variations or members. If they cannot be read, it is own with no price.
func (s wooStore) bestOffer(ctx context.Context, product gjson.Result, own book.Book) (book.Offer, error) {
	choices, err := s.choices(ctx, product)
	if wooUnavailable(err) {
		note(ctx, "the product's variations cannot be read, so it is shown without a price: %v", err)
		return book.Offer{Stock: own.Stock, URL: own.URL}, nil
	} else if err != nil {
		return own.Offer, fmt.Errorf("asking for the product's variations: %w", err)
	}
	choices = slices.DeleteFunc(choices, func(choice gjson.Result) bool { return choice.Get("is_purchasable").Type == gjson.False })
	return wooBest(own.ISBN, own.Offer, choices, "sku", func(choice gjson.Result) (answer Answer) {
		if wooIsVariable(choice) && wooIsGroup(product) {
			answer.Book.Offer, answer.Err = s.bestOffer(ctx, choice, own)
			return answer
		}
		return wooStoreAnswer(choice)
	})
}

func (s wooStore) choices(ctx context.Context, product gjson.Result) ([]gjson.Result, error) {
	if wooIsGroup(product) {
		if !product.Get("grouped_products").Exists() { // older shops do not say
			return nil, errWooNoList
		}
		return wooByID(ctx, s.get, "", url.Values{}, wooMembers(product))
	}
	listed, err := wooList(ctx, s.get, "", url.Values{"type": {"variation"}, "parent": {wooID(product)}})
	if err == nil && slices.ContainsFunc(listed, func(item gjson.Result) bool { return !wooIsVariation(item) }) {
		return nil, errWooNoList // the filter was ignored
	}
	return listed, err
}

// answers returns, by id, the offers of those of some products that the Store API shows.
func (s wooStore) answers(ctx context.Context, products []gjson.Result) (map[string]Answer, error) {
	// It lists variations only when asked for that type. Their own route in the REST API may give them no type.
	ids := map[bool][]string{}
	for _, product := range products {
		isVariation := wooIsVariation(product) || !product.Get("type").Exists()
		ids[isVariation] = append(ids[isVariation], wooID(product))
	}
	answers := map[string]Answer{}
	for isVariation, query := range map[bool]url.Values{false: {}, true: {"type": {"variation"}}} {
		listed, err := wooByID(ctx, s.get, "", query, ids[isVariation])
		if err != nil {
			return nil, err
		}
		for _, product := range listed {
			answers[wooID(product)] = wooStoreAnswer(product)
		}
	}
	return answers, nil
}

func wooStoreAnswer(product gjson.Result) (answer Answer) {
	prices := product.Get("prices")
	// The price is scaled by the shop's setting for decimals, which need not be its currency's.
	text := fmt.Sprintf("%se-%d", scalar(prices.Get("price")), prices.Get("currency_minor_unit").Int())
	price, err := decimalPrice(text, scalar(prices.Get("currency_code")))
	if err != nil {
		return Answer{Err: fmt.Errorf("the price %s is refused: %w", prices.Get("price").Raw, err)}
	}
	answer.Book.Price = price
	switch {
	case !product.Get("is_in_stock").Bool():
		answer.Book.Stock = book.SoldOut
	case product.Get("is_on_backorder").Bool():
		answer.Book.Stock = book.OnOrder
	default:
		answer.Book.Stock, answer.Book.Count = book.InStock, believable(int(max(0, product.Get("low_stock_remaining").Int())))
	}
	return answer
}
