package woocommerce

import (
	"context"
	"slices"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/provider"
)

// pricer works out what customers pay for the products of one look-up.
type pricer struct {
	shop      *source
	currency  string
	tax       *taxRules
	shown     map[string]provider.Answer // by product id: the Store API's price, or the error from asking for it
	choicesOf map[string][]gjson.Result  // by product id: the variations or members that have been read
	busy      error                      // the shop's BusyError, if it has sent one; no more calls are then made
}

func (s *source) newPricer(ctx context.Context, products []gjson.Result) (*pricer, error) {
	currency, err := s.currency.Get(ctx, "")
	if err != nil {
		return nil, err
	}
	tax := &taxRules{}
	if slices.ContainsFunc(products, func(product gjson.Result) bool { return isTaxable(product, gjson.Result{}) }) {
		tax, err = s.tax.Get(ctx, nil)
		if err != nil {
			return nil, err
		}
	}
	p := &pricer{shop: s, currency: currency, tax: tax, shown: map[string]provider.Answer{}, choicesOf: map[string][]gjson.Result{}}
	p.fetchShownPrices(ctx, slices.DeleteFunc(slices.Clone(products), HasChoices))
	return p, nil
}

// listing converts a product that is bought as it is, or a variation of parent. Its price includes tax.
func (p *pricer) listing(ctx context.Context, isbn book.ISBN, product, parent gjson.Result) provider.Listing {
	offer, err := enteredOffer(product, p.currency)
	if err == nil && offer.Price.Known() {
		offer.Price, err = p.withTax(ctx, offer.Price, product, parent)
	}
	return withOffer(p.shop.describe(isbn, product, parent), offer, err)
}

// storeListing is listing for a product that came from the Store API. taxed is the product whose tax class applies.
func (p *pricer) storeListing(isbn book.ISBN, product, parent, taxed gjson.Result) provider.Listing {
	answer := storeAnswer(product)
	offer := answer.Book.Offer
	if p.tax.mode == taxFromRates && !p.tax.shownWithTax && offer.Price.Known() {
		offer.Price = p.tax.addTo(offer.Price, taxed, gjson.Result{})
	} else if p.tax.mode == taxUnobtainable || p.tax.enteredWithTax && !p.tax.shownWithTax {
		offer.Price = book.Money{}
	}
	listing := withOffer(p.shop.describe(isbn, product, parent), offer, answer.Err)
	// The Store API does not say which variations share their parent's count, so any with the same count may.
	if parent.Exists() {
		listing.Pool = idOf(parent) + " " + product.Get("low_stock_remaining").Raw
	}
	return listing
}

func withOffer(listing provider.Listing, offer book.Offer, err error) provider.Listing {
	offer.URL = listing.Book.URL
	listing.Book.Offer = offer
	listing.Err = err
	return listing
}
