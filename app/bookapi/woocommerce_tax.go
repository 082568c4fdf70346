package bookapi

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"strings"
	"sync/atomic"
	"time"

	"github.com/tidwall/gjson"

	"shelftalker/app/book"
)

// taxMode is how to get from the price in the REST API, which is as it was entered, to what a customer pays.
type taxMode int

const (
	taxNone         taxMode = iota // there is nothing to add
	taxFromRates                   // add the rates that apply at the shop's address
	taxFromStore                   // the rates cannot be read, but the Store API's prices include them
	taxUnknown                     // the settings cannot be read, so a higher price in the Store API is the only sign of tax
	taxUnobtainable                // tax is due, and nothing says how much
)

// wooTax is what a shop's settings say about tax.
type wooTax struct {
	mode           taxMode
	enteredWithTax bool
	shownWithTax   bool           // on the shop's own pages, and so in the Store API
	rates          []gjson.Result // those that apply at the shop's address, in order of precedence
	noStore        atomic.Bool    // the Store API turned out to be unavailable
}

// askTax is repeated every hour, or sooner if something could not be read.
func (w *wooCommerce) askTax(ctx context.Context) (*wooTax, time.Duration, error) {
	const life, shortLife = time.Hour, 10 * time.Minute
	if w.settings.PricesAsEntered {
		return &wooTax{}, life, nil
	}
	known := w.tax.value // serves through a passing fault; the renewal holds its lock
	settings, err := w.taxSettings(ctx)
	if isBusy(err) || ctx.Err() != nil {
		return nil, 0, fmt.Errorf("asking for the shop's tax settings: %w", cmp.Or(err, ctx.Err()))
	}
	country, _, _ := strings.Cut(settings["woocommerce_default_country"], ":")
	tax := &wooTax{shownWithTax: settings["woocommerce_tax_display_shop"] == "incl"}
	switch {
	case settings["woocommerce_calc_taxes"] == "no":
		return tax, life, nil
	case settings["woocommerce_prices_include_tax"] == "yes":
		tax.enteredWithTax = true
		return tax, life, nil
	case err != nil && !wooUnavailable(err):
		return cmp.Or(known, &wooTax{mode: taxUnknown}), time.Minute, nil
	case settings["woocommerce_prices_include_tax"] == "", settings["woocommerce_calc_taxes"] == "":
		note(ctx, "the shop's tax settings cannot be read, so tax is added only if its Store API shows a higher price")
		return &wooTax{mode: taxUnknown}, shortLife, nil
	case !tax.shownWithTax && (country == "US" || country == "CA"): // where prices are quoted before sales tax
		return tax, life, nil
	}
	rates, err := wooList(ctx, w.get, "taxes", url.Values{})
	switch {
	case err == nil && country != "":
		tax.mode, tax.rates = taxFromRates, wooRatesAtShop(rates, settings)
		return tax, life, nil
	case tax.shownWithTax && !isBusy(err):
		tax.mode = taxFromStore
	case err == nil, wooUnavailable(err), errors.Is(err, errTooManyPages):
		tax.mode = taxUnobtainable
	case known != nil:
		return known, time.Minute, nil
	default:
		return nil, 0, fmt.Errorf("asking for the shop's tax rates: %w", err)
	}
	return tax, shortLife, nil
}

// taxSettings returns, by id, as many of the settings as it needed and could read.
func (w *wooCommerce) taxSettings(ctx context.Context) (map[string]string, error) {
	settings := map[string]string{}
	var failure error
	for _, group := range []string{"general", "tax"} {
		document, _, err := w.get(ctx, "settings/"+group, url.Values{"_fields": {"id,value"}})
		if err != nil && !wooUnavailable(err) {
			return settings, err
		}
		failure = cmp.Or(failure, err)
		for _, setting := range document.Array() {
			settings[wooID(setting)] = scalar(setting.Get("value"))
		}
		if settings["woocommerce_calc_taxes"] == "no" {
			break
		}
	}
	return settings, failure
}

// learnShownPrices asks the Store API about some products, if their tax has to come from there.
func (p *wooPricing) learnShownPrices(ctx context.Context, products []gjson.Result) {
	if p.tax.mode != taxFromStore && p.tax.mode != taxUnknown || p.tax.noStore.Load() {
		return
	}
	err := p.busy
	if err == nil {
		var shown map[string]Answer
		shown, err = p.shop.store.answers(ctx, products)
		maps.Copy(p.shown, shown)
	}
	if isBusy(err) {
		p.busy = err
	}
	if wooUnavailable(err) {
		p.tax.noStore.Store(true)
	} else if err != nil {
		for _, product := range products {
			p.shown[wooID(product)] = Answer{Err: fmt.Errorf("asking the Store API for the price with tax: %w", err)}
		}
	}
}

// withTax is what a customer pays for a product that was entered at a price. It is no price if tax is due and cannot be learned.
func (p *wooPricing) withTax(ctx context.Context, entered book.Money, product, parent gjson.Result) (book.Money, error) {
	shown := p.shown[wooID(product)]
	price := shown.Book.Price
	switch mode := p.tax.mode; {
	case mode == taxNone, !wooTaxable(product, parent):
		return entered, nil
	case mode == taxFromRates:
		return p.tax.addTo(entered, product, parent), nil
	case shown.Err != nil && (mode != taxUnknown || p.shop.storeAddsTax.Load()):
		return book.Money{}, shown.Err
	case mode == taxUnknown && (price.Currency != entered.Currency || price.Minor < entered.Minor):
		return entered, nil
	case !price.Known():
		note(ctx, "prices are entered without tax and the tax rates cannot be read, so no price is shown; use a shop manager's key, or set woocommerce.prices_as_entered")
	case price.Minor > entered.Minor:
		p.shop.storeAddsTax.Store(true)
	}
	return price, nil
}
