package bookapi

import (
	"cmp"
	"context"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
)

// wooPricing works out what customers pay for the products of one look-up.
type wooPricing struct {
	shop     *wooCommerce
	currency string
	tax      *wooTax
	shown    map[string]Answer // the Store API's price of a product, or why it is lacking, by id
	busy     error             // once set, no more calls are made
}

// answer gives a product's offer and refs.
func (p *wooPricing) answer(ctx context.Context, isbn book.ISBN, product, parent gjson.Result) Answer {
	answer := Answer{Refs: refs("product", product.Get("id"), product.Get("parent_id"))}
	offer, err := wooOffer(product, p.currency)
	switch {
	case err != nil:
		answer.Err = err
	case wooHasChoices(product) && !parent.Exists(), wooIsVariable(product) && wooIsGroup(parent): // no deeper, or a loop of groups would never end
		var more []string
		offer, more, answer.Err = p.bestChoice(ctx, isbn, product, offer)
		answer.Refs = append(answer.Refs, slices.DeleteFunc(more, func(ref string) bool { return slices.Contains(answer.Refs, ref) })...)
	case offer.Price.Known():
		offer.Price, answer.Err = p.withTax(ctx, offer.Price, product, parent)
	}
	answer.Book.Offer = offer
	return answer
}

// bestChoice is the best offer among a product's variations or a group's members, with the refs of them all.
// The product's own offer will not do: its price is that of the cheapest, sold out or not.
func (p *wooPricing) bestChoice(ctx context.Context, isbn book.ISBN, product gjson.Result, own book.Offer) (book.Offer, []string, error) {
	choices, err := p.choices(ctx, product)
	if wooUnavailable(err) {
		return p.bestInStore(ctx, isbn, product, own)
	} else if err != nil {
		return own, nil, fmt.Errorf("asking for the product's variations: %w", err)
	}
	if len(choices) == 0 && wooIsGroup(product) {
		return book.Offer{Stock: own.Stock}, nil, nil
	}
	var ids []string
	for _, choice := range choices {
		ids = append(ids, refs("product", choice.Get("id"))...)
	}
	choices = slices.DeleteFunc(choices, func(choice gjson.Result) bool {
		return wooHidden(choice) || scalar(choice.Get("price")) == "" || choice.Get("purchasable").Type == gjson.False && choice.Get("type").Str != "external"
	})
	p.learnShownPrices(ctx, slices.DeleteFunc(slices.Clone(choices), wooHasChoices))
	offer, err := wooBest(isbn, own, choices, p.shop.isbnField, func(choice gjson.Result) Answer {
		answer := p.answer(ctx, isbn, choice, product)
		ids = append(ids, answer.Refs...)
		return answer
	})
	slices.Sort(ids)
	return offer, slices.Compact(ids), err
}

// bestInStore is bestChoice for a shop whose REST API keeps the choices from us.
func (p *wooPricing) bestInStore(ctx context.Context, isbn book.ISBN, product gjson.Result, own book.Offer) (book.Offer, []string, error) {
	offer, err := p.shop.store.bestOffer(ctx, product, book.Book{ISBN: isbn, Offer: own})
	if isBusy(err) {
		p.busy = err
	}
	if p.tax.mode == taxFromRates && !p.tax.shownWithTax && offer.Price.Known() {
		offer.Price = p.tax.addTo(offer.Price, product, gjson.Result{})
	} else if p.tax.mode == taxUnobtainable || p.tax.enteredWithTax && !p.tax.shownWithTax {
		offer.Price = book.Money{}
	}
	return offer, nil, err
}

func (p *wooPricing) choices(ctx context.Context, product gjson.Result) (choices []gjson.Result, err error) {
	switch {
	case p.busy != nil:
		return nil, p.busy
	case wooIsGroup(product):
		choices, err = wooByID(ctx, p.shop.get, "products", url.Values{}, wooMembers(product))
	default:
		choices, err = wooList(ctx, p.shop.get, fmt.Sprintf("products/%d/variations", product.Get("id").Int()), url.Values{})
	}
	if isBusy(err) {
		p.busy = err
	}
	return choices, err
}

// wooBest picks from the choices that are for sale. One with an ISBN of its own is another book, and is passed over.
func wooBest(isbn book.ISBN, own book.Offer, choices []gjson.Result, isbnField string, read func(gjson.Result) Answer) (book.Offer, error) {
	if len(choices) == 0 {
		return book.Offer{Stock: book.SoldOut, URL: own.URL}, nil
	}
	best := Answers{}
	var failure error
	for _, choice := range choices {
		if isbns := isbnsIn(choice.Get(isbnField)); len(isbns) == 0 || slices.Contains(isbns, isbn) {
			answer := read(choice)
			failure = cmp.Or(failure, answer.Err)
			best.add(isbn, answer)
		}
	}
	offer := cmp.Or(best[isbn].Book.Offer, book.Offer{Stock: own.Stock})
	offer.URL = own.URL
	if offer.Stock == book.InStock && best[isbn].Err == nil {
		return offer, nil // this can be bought at this price, whatever is wrong with another
	}
	return offer, failure
}

// wooHasChoices reports whether a customer buys not the product itself but a variation or a member of it.
func wooHasChoices(product gjson.Result) bool { return wooIsVariable(product) || wooIsGroup(product) }

// wooIsVariable allows for the types of plugins, such as variable-subscription.
func wooIsVariable(product gjson.Result) bool {
	return strings.HasPrefix(product.Get("type").Str, "variable")
}

func wooIsGroup(product gjson.Result) bool { return product.Get("type").Str == "grouped" }

func wooMembers(group gjson.Result) []string {
	var ids []string
	for _, id := range group.Get("grouped_products").Array() {
		ids = append(ids, scalar(id))
	}
	return ids
}
