package woocommerce

import (
	"cmp"
	"context"
	"fmt"
	"net/url"
	"slices"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// choiceListings returns the listings among a product's variations or a group's members. The product's own price cannot be used: it
// is that of the cheapest choice, even if that is sold out.
func (p *pricer) choiceListings(ctx context.Context, isbn book.ISBN, product gjson.Result) provider.Listings {
	own, err := enteredOffer(product, p.currency)
	if err != nil {
		return provider.Listings{failed(isbn, err)}
	}
	whole := p.shop.describe(isbn, product, gjson.Result{})
	whole.Book.Stock = own.Stock
	choices, err := p.choices(ctx, product)
	if isUnavailable(err) {
		return p.storeListings(ctx, whole, product)
	} else if err != nil {
		return provider.Listings{failed(isbn, lang.Error("woocommerce.variations_failed", "Cause", err))}
	}
	for _, choice := range choices {
		whole.Refs = append(whole.Refs, parse.Refs("product", choice.Get("id"))...)
	}
	offered := forSale(choices)
	if len(offered) == 0 && (len(choices) > 0 || !isGroup(product)) {
		whole.Book.Stock = book.SoldOut
	}
	offered = withoutOtherBooks(isbn, offered, product, p.shop.isbnField, p.shop.otherField)
	p.fetchShownPrices(ctx, slices.DeleteFunc(slices.Clone(offered), HasChoices))
	var found provider.Listings
	for _, choice := range offered {
		if isGroup(product) && isVariable(choice) { // no deeper than that, since groups can contain each other
			found = append(found, p.choiceListings(ctx, isbn, choice)...)
		} else {
			found = append(found, p.listing(ctx, isbn, choice, asParent(product)))
		}
	}
	return within(whole, found)
}

// storeListings is choiceListings through the Store API, for when the REST API does not let the key read the choices.
func (p *pricer) storeListings(ctx context.Context, whole provider.Listing, product gjson.Result) provider.Listings {
	isbn := whole.Book.ISBN
	offered, err := p.shop.store.purchasable(ctx, product)
	if provider.IsBusy(err) {
		p.busy = err
	}
	switch {
	case isUnavailable(err):
		provider.Note(ctx, unreadableChoices, err)
		whole.ID = ""
	case err != nil:
		return provider.Listings{failed(isbn, lang.Error("woocommerce.variations_failed", "Cause", err))}
	case len(offered) == 0:
		whole.Book.Stock = book.SoldOut
	}
	var found provider.Listings
	for _, choice := range withoutOtherBooks(isbn, offered, product, "sku") {
		if isGroup(product) && isVariable(choice) {
			member := p.shop.describe(isbn, choice, gjson.Result{})
			member.Book.Stock = whole.Book.Stock
			found = append(found, p.storeListings(ctx, member, withTaxOf(product, choice))...)
		} else {
			found = append(found, p.storeListing(isbn, choice, asParent(product), product))
		}
	}
	return within(whole, found)
}

// withTaxOf gives a member from the Store API, which does not say how it is taxed, the tax status and class of its group.
func withTaxOf(group, member gjson.Result) gjson.Result {
	return gjson.Parse(fmt.Sprintf(`{"tax_status":%q,"tax_class":%q,%s`, group.Get("tax_status").Str, group.Get("tax_class").Str, member.Raw[1:]))
}

// within gives a product's choices its details, address and refs. If it has none, the product itself is the listing, without a price.
func within(whole provider.Listing, choices provider.Listings) provider.Listings {
	if len(choices) == 0 {
		return provider.Listings{whole}
	}
	for i := range choices {
		choice := &choices[i]
		format := cmp.Or(choice.Book.Format, whole.Book.Format)
		choice.Book.Details = whole.Book.Details
		choice.Book.Format = format
		choice.Section = whole.Section
		choice.OwnURL = cmp.Or(choice.OwnURL, choice.Book.URL)
		choice.Book.URL = whole.Book.URL
	}
	choices[0].Refs = append(choices[0].Refs, whole.Refs...)
	return choices
}

// choices reads a product's variations or a group's members, once.
func (p *pricer) choices(ctx context.Context, product gjson.Result) (choices []gjson.Result, err error) {
	choices, read := p.choicesOf[idOf(product)]
	switch {
	case read:
	case p.busy != nil:
		return nil, p.busy
	case isGroup(product):
		choices, err = listByID(ctx, p.shop.get, "products", url.Values{}, memberIDs(product))
	default:
		choices, err = listAll(ctx, p.shop.get, fmt.Sprintf("products/%d/variations", product.Get("id").Int()), url.Values{})
	}
	if provider.IsBusy(err) {
		p.busy = err
	} else if err == nil {
		p.choicesOf[idOf(product)] = choices
	}
	return choices, err
}

// forSale returns the choices that can be bought. An e-book beside a printed book is left out, since its price and stock are not the book's.
func forSale(choices []gjson.Result) []gjson.Result {
	hasPrinted := slices.ContainsFunc(choices, func(choice gjson.Result) bool { return !isDigital(choice) })
	return slices.DeleteFunc(slices.Clone(choices), func(choice gjson.Result) bool {
		refused := choice.Get("purchasable").Type == gjson.False && choice.Get("type").Str != "external"
		return refused || isUnpublished(choice) || parse.Scalar(choice.Get("price")) == "" || hasPrinted && isDigital(choice)
	})
}

// withoutOtherBooks drops the choices that have another ISBN. The first of fields is the one that a look-up matches. A code that is
// also the product's says nothing, because a variation without a SKU shows its parent's.
func withoutOtherBooks(isbn book.ISBN, choices []gjson.Result, product gjson.Result, fields ...string) []gjson.Result {
	return slices.DeleteFunc(choices, func(choice gjson.Result) bool {
		own := make([]string, 2)
		for i, field := range fields {
			if choice.Get(field).Raw != product.Get(field).Raw {
				own[i] = parse.Scalar(choice.Get(field))
			}
		}
		named := provider.Label{Codes: own[:1], OtherCode: own[1]}.Named()
		return len(named) > 0 && !slices.Contains(named, isbn)
	})
}

// asParent returns the parent of a product's choices. A group's members have none: each is a product with its own title and stock.
func asParent(product gjson.Result) gjson.Result {
	if isGroup(product) {
		return gjson.Result{}
	}
	return product
}
