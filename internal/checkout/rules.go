package checkout

import (
	"crypto/sha256"
	"fmt"
	"net/url"
	"slices"
	"time"
)

// Rules are the Settings as the shop uses them. They hold no secret. The zero value is a shop that only takes reservations.
type Rules struct {
	Online       bool // customers can pay on the provider's page
	Test         bool // with a key that moves no real money
	WhenFound    bool // nothing is due before staff have marked it as ready
	Zones        []Zone
	Instructions string // how to pay without the provider
	Terms        string // Markdown
	KeepPaidFor  time.Duration
	StandIn      string // the origin of whatever takes Stripe's place in a test; "" for Stripe itself

	Currency string
	country  string
	tax      TaxRate
}

// Rules reads settings that have passed CheckValues. country is the shop's, or "".
func (s Settings) Rules(currency, country string) Rules {
	rules := Rules{
		Online: s.Payments == Stripe, Test: s.Stripe.IsTest(), WhenFound: s.PayWhen == WhenFound,
		Instructions: s.Instructions, Terms: s.Terms, KeepPaidFor: s.KeepPaidFor.Std(), Currency: currency, country: country,
	}
	if address, err := url.Parse(s.Stripe.URL); err == nil && address.Host != "" && s.Stripe.URL != Default().Stripe.URL {
		rules.StandIn = address.Scheme + "://" + address.Host
	}
	rules.Zones, _ = s.Postage.read(currency)
	rules.tax, _ = parseTaxRate(s.TaxRate)
	return rules
}

// Posts reports whether the shop posts parcels.
func (r Rules) Posts() bool { return len(r.Zones) > 0 }

// Sells reports whether the shop does more than take reservations.
func (r Rules) Sells() bool { return r.Online || r.Posts() }

// Postage returns the rate of the first zone that has a country.
func (r Rules) Postage(country string) (rate Rate, posted bool) {
	at := slices.IndexFunc(r.Zones, func(zone Zone) bool { return slices.Contains(zone.Countries, country) })
	if at < 0 {
		return Rate{}, false
	}
	return r.Zones[at].Rate, true
}

// Tax returns the rate for a parcel to a country or, with "", for an order that is collected. Exports have none.
func (r Rules) Tax(country string) TaxRate {
	if country != "" && r.country != "" && country != r.country {
		return 0
	}
	return r.tax
}

// Fingerprint changes whenever a total that was shown under the rules may have.
func (r Rules) Fingerprint() string {
	sum := sha256.Sum256(fmt.Append(nil, r.Zones, r.tax, r.country, r.Currency))
	return fmt.Sprintf("%x", sum[:6])
}

const million = 1_000_000

// TaxRate is what is added to prices, in millionths: 8.875% is 88,750. It is 0 where prices include their tax.
type TaxRate int64

// On returns the tax on an amount, to the nearest minor unit.
func (r TaxRate) On(minor int64) int64 { return (minor*int64(r) + million/2) / million }

// Share is the rate as a number from 0 to 1.
func (r TaxRate) Share() float64 { return float64(r) / million }

// Rate is what a zone's postage costs, in minor units.
type Rate struct {
	First    int64 `json:"first,omitempty"`
	Further  int64 `json:"further,omitempty"`
	FreeFrom int64 `json:"free_from,omitempty"` // 0 if it is never free
}

// For returns the postage on some copies that together cost worth.
func (r Rate) For(copies int, worth int64) int64 {
	if copies == 0 || r.FreeFrom > 0 && worth >= r.FreeFrom {
		return 0
	}
	return r.First + r.Further*int64(copies-1)
}
