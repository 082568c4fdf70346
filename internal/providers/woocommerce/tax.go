package woocommerce

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"net/url"
	"strings"
	"sync/atomic"
	"time"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
	"shelftalker/internal/providers/parse"
	"shelftalker/internal/providers/provider"
	"shelftalker/lang"
)

// taxMode says how to get what a customer pays from the REST API's price, which is the price as entered.
type taxMode int

const (
	taxNone         taxMode = iota // there is nothing to add
	taxFromRates                   // add the rates that apply at the shop's address
	taxFromStore                   // the rates cannot be read, but the Store API's prices include them
	taxUnknown                     // the settings cannot be read, so a higher price in the Store API is the only sign of tax
	taxUnobtainable                // tax is due, but its amount cannot be found
)

// taxRules is what a shop's settings say about tax.
type taxRules struct {
	mode           taxMode
	enteredWithTax bool
	shownWithTax   bool           // the shop's pages, and so the Store API, show prices with tax
	rates          []gjson.Result // those that apply at the shop's address, in order of precedence
	noStore        atomic.Bool    // the Store API turned out to be unavailable
}

// fetchTaxRules reads the shop's tax settings and rates, and returns how long to cache them: an hour, or less if something
// could not be read. After a temporary failure it returns previous, if there is one.
func (s *source) fetchTaxRules(ctx context.Context, previous *taxRules) (*taxRules, time.Duration, error) {
	const ttl, shortTTL = time.Hour, 10 * time.Minute
	if s.settings.PricesAsEntered {
		return &taxRules{}, ttl, nil
	}
	settings, err := s.taxSettings(ctx)
	if provider.IsBusy(err) || ctx.Err() != nil {
		return nil, 0, lang.Error("woocommerce.tax_settings_failed", "Cause", cmp.Or(err, provider.Interrupted(ctx)))
	}
	country, _, _ := strings.Cut(settings["woocommerce_default_country"], ":")
	tax := &taxRules{shownWithTax: settings["woocommerce_tax_display_shop"] == "incl"}
	switch {
	case settings["woocommerce_calc_taxes"] == "no":
		return tax, ttl, nil
	case settings["woocommerce_prices_include_tax"] == "yes":
		tax.enteredWithTax = true
		return tax, ttl, nil
	case err != nil && !isUnavailable(err):
		return cmp.Or(previous, &taxRules{mode: taxUnknown}), time.Minute, nil
	case settings["woocommerce_prices_include_tax"] == "", settings["woocommerce_calc_taxes"] == "":
		provider.Note(ctx, "the shop's tax settings cannot be read, so tax is added only if its Store API shows a higher price")
		return &taxRules{mode: taxUnknown}, shortTTL, nil
	case !tax.shownWithTax && (country == "US" || country == "CA"): // where prices are quoted before sales tax
		return tax, ttl, nil
	}
	rates, err := listAll(ctx, s.get, "taxes", url.Values{})
	switch {
	case err == nil && country != "":
		tax.mode = taxFromRates
		tax.rates = ratesAtShop(rates, settings)
		return tax, ttl, nil
	case tax.shownWithTax && !provider.IsBusy(err):
		tax.mode = taxFromStore
	case err == nil, isUnavailable(err), errors.Is(err, errTooManyPages):
		tax.mode = taxUnobtainable
	case previous != nil:
		return previous, time.Minute, nil
	default:
		return nil, 0, lang.Error("woocommerce.tax_rates_failed", "Cause", err)
	}
	return tax, shortTTL, nil
}

// taxSettings returns the general and tax settings by id. With an error, it still returns those that it could read.
func (s *source) taxSettings(ctx context.Context) (map[string]string, error) {
	settings := map[string]string{}
	var failure error
	for _, group := range []string{"general", "tax"} {
		document, _, err := s.get(ctx, "settings/"+group, url.Values{"_fields": {"id,value"}})
		if err != nil && !isUnavailable(err) {
			return settings, err
		}
		failure = cmp.Or(failure, err)
		for _, setting := range document.Array() {
			settings[idOf(setting)] = parse.Scalar(setting.Get("value"))
		}
		if settings["woocommerce_calc_taxes"] == "no" {
			break
		}
	}
	return settings, failure
}

// fetchShownPrices fills p.shown from the Store API, if the tax mode needs those prices.
func (p *pricer) fetchShownPrices(ctx context.Context, products []gjson.Result) {
	if p.tax.mode != taxFromStore && p.tax.mode != taxUnknown || p.tax.noStore.Load() {
		return
	}
	err := p.busy
	if err == nil {
		var shown map[string]provider.Answer
		shown, err = p.shop.store.answers(ctx, products)
		maps.Copy(p.shown, shown)
	}
	if provider.IsBusy(err) {
		p.busy = err
	}
	if isUnavailable(err) {
		p.tax.noStore.Store(true)
	} else if err != nil {
		for _, product := range products {
			p.shown[idOf(product)] = provider.Answer{Err: lang.Error("woocommerce.store_price_failed", "Cause", err)}
		}
	}
}

// withTax returns what a customer pays for a product. It returns no price if tax is due and its amount cannot be found.
func (p *pricer) withTax(ctx context.Context, entered book.Money, product, parent gjson.Result) (book.Money, error) {
	shown := p.shown[idOf(product)]
	price := shown.Book.Price
	switch mode := p.tax.mode; {
	case mode == taxNone, !isTaxable(product, parent):
		return entered, nil
	case mode == taxFromRates:
		return p.tax.addTo(entered, product, parent), nil
	case shown.Err != nil && (mode != taxUnknown || p.shop.storeAddsTax.Load()):
		return book.Money{}, shown.Err
	case mode == taxUnknown && (price.Currency != entered.Currency || price.Minor < entered.Minor):
		return entered, nil
	case !price.Known():
		provider.Note(ctx, "prices are entered without tax and the tax rates cannot be read, so no price is shown; use a shop manager's key, or set woocommerce.prices_as_entered")
	case price.Minor > entered.Minor:
		p.shop.storeAddsTax.Store(true)
	}
	return price, nil
}
