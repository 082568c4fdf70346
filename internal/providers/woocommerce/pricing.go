package woocommerce

import (
	"cmp"
	"context"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// pricer works out what customers pay for the products of one look-up.
type pricer struct {
	shop     *source
	currency string
	tax      *taxRules
	shown    map[string]provider.Answer // by product id: the Store API's price, or the error from asking for it
	busy     error                      // the shop's BusyError, if it has sent one; no more calls are then made
}

// answer returns a product's offer, with tax, and its refs.
func (p *pricer) answer(ctx context.Context, isbn book.ISBN, product, parent gjson.Result) provider.Answer {
	answer := provider.Answer{Refs: parse.Refs("product", product.Get("id"), product.Get("parent_id"))}
	offer, err := enteredOffer(product, p.currency)
	switch {
	case err != nil:
		answer.Err = err
	case HasChoices(product) && !parent.Exists(), isVariable(product) && isGroup(parent): // go no deeper, since groups can contain each other
		var more []string
		offer, more, answer.Err = p.bestChoice(ctx, isbn, product, offer)
		answer.Refs = append(answer.Refs, slices.DeleteFunc(more, func(ref string) bool { return slices.Contains(answer.Refs, ref) })...)
	case offer.Price.Known():
		offer.Price, answer.Err = p.withTax(ctx, offer.Price, product, parent)
	}
	answer.Book.Offer = offer
	return answer
}

// bestChoice returns the best offer among a product's variations or a group's members, and the refs of them all. The
// product's own price cannot be used: it is that of the cheapest choice, even if that is sold out.
func (p *pricer) bestChoice(ctx context.Context, isbn book.ISBN, product gjson.Result, own book.Offer) (book.Offer, []string, error) {
	choices, err := p.choices(ctx, product)
	if isUnavailable(err) {
		return p.bestInStore(ctx, isbn, product, own)
	} else if err != nil {
		return own, nil, lang.Error("woocommerce.variations_failed", "Cause", err)
	}
	if len(choices) == 0 && isGroup(product) {
		return book.Offer{Stock: own.Stock}, nil, nil
	}
	var ids []string
	for _, choice := range choices {
		ids = append(ids, parse.Refs("product", choice.Get("id"))...)
	}
	hasPrinted := slices.ContainsFunc(choices, func(choice gjson.Result) bool { return !isDigital(choice) })
	choices = slices.DeleteFunc(choices, func(choice gjson.Result) bool {
		return isUnpublished(choice) || parse.Scalar(choice.Get("price")) == "" || choice.Get("purchasable").Type == gjson.False && choice.Get("type").Str != "external"
	})
	if hasPrinted {
		choices = slices.DeleteFunc(choices, isDigital) // an e-book's price and stock are not the printed book's
	}
	p.fetchShownPrices(ctx, slices.DeleteFunc(slices.Clone(choices), HasChoices))
	offer, err := pickBestOffer(isbn, own, choices, p.shop.isbnField, func(choice gjson.Result) provider.Answer {
		answer := p.answer(ctx, isbn, choice, product)
		ids = append(ids, answer.Refs...)
		return answer
	})
	slices.Sort(ids)
	return offer, slices.Compact(ids), err
}

// bestInStore is bestChoice through the Store API, for when the REST API does not let the key read the choices.
func (p *pricer) bestInStore(ctx context.Context, isbn book.ISBN, product gjson.Result, own book.Offer) (book.Offer, []string, error) {
	offer, err := p.shop.store.BestOffer(ctx, product, book.Book{ISBN: isbn, Offer: own})
	if provider.IsBusy(err) {
		p.busy = err
	}
	if p.tax.mode == taxFromRates && !p.tax.shownWithTax && offer.Price.Known() {
		offer.Price = p.tax.addTo(offer.Price, product, gjson.Result{})
	} else if p.tax.mode == taxUnobtainable || p.tax.enteredWithTax && !p.tax.shownWithTax {
		offer.Price = book.Money{}
	}
	return offer, nil, err
}

func (p *pricer) choices(ctx context.Context, product gjson.Result) (choices []gjson.Result, err error) {
	switch {
	case p.busy != nil:
		return nil, p.busy
	case isGroup(product):
		choices, err = listByID(ctx, p.shop.get, "products", url.Values{}, memberIDs(product))
	default:
		choices, err = listAll(ctx, p.shop.get, fmt.Sprintf("products/%d/variations", product.Get("id").Int()), url.Values{})
	}
	if provider.IsBusy(err) {
		p.busy = err
	}
	return choices, err
}

// pickBestOffer returns the best offer among choices, which must all be for sale. A choice with a different ISBN is another
// book, and is skipped.
func pickBestOffer(isbn book.ISBN, own book.Offer, choices []gjson.Result, isbnField string, read func(gjson.Result) provider.Answer) (book.Offer, error) {
	if len(choices) == 0 {
		return book.Offer{Stock: book.SoldOut, URL: own.URL}, nil
	}
	best := provider.Answers{}
	var failure error
	for _, choice := range choices {
		if isbns := parse.ISBNs(choice.Get(isbnField)); len(isbns) == 0 || slices.Contains(isbns, isbn) {
			answer := read(choice)
			failure = cmp.Or(failure, answer.Err)
			best.Add(isbn, answer)
		}
	}
	offer := cmp.Or(best[isbn].Book.Offer, book.Offer{Stock: own.Stock})
	offer.URL = own.URL
	if offer.Stock == book.InStock && best[isbn].Err == nil {
		return offer, nil // this one is in stock, so an error in another choice does not matter
	}
	return offer, failure
}

// HasChoices reports whether a product is variable or grouped, so that a customer buys one of its variations or members.
func HasChoices(product gjson.Result) bool { return isVariable(product) || isGroup(product) }

// isVariable also accepts the types that plugins add, such as variable-subscription.
func isVariable(product gjson.Result) bool {
	return strings.HasPrefix(product.Get("type").Str, "variable")
}

// isDigital reports a product that is not shipped. "downloadable" alone may be a printed book that comes with a file.
func isDigital(product gjson.Result) bool { return product.Get("virtual").Bool() }

func isGroup(product gjson.Result) bool { return product.Get("type").Str == "grouped" }

func memberIDs(group gjson.Result) []string {
	var ids []string
	for _, id := range group.Get("grouped_products").Array() {
		ids = append(ids, parse.Scalar(id))
	}
	return ids
}
