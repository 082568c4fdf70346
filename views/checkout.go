package views

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"shelftalker/app/words"
	"shelftalker/internal/checkout"
	"shelftalker/internal/orders"
)

// The basket's total depends on choices that are made further down the same form, and must be right without JavaScript. So the page has
// a total for each way of delivery, and checkout.css shows the one that is chosen.

// termsPath is the address of the shop's terms.
const termsPath = "/terms"

// basketOffer is what a basket's form has to ask and to show.
type basketOffer struct {
	totals    []basketTotalFor // the first is for collecting
	countries []countryOption  // none if nothing can be posted
	online    bool             // there is a choice of how to pay
	onlySeats bool
}

// basketTotalFor is the order that the basket would become under one way of delivery.
type basketTotalFor struct {
	label string
	order *orders.Order
}

type countryOption struct {
	code, name string
	total      int // its place in basketOffer.totals
}

func (s *Shop) offerFor(lines []BasketLine) (offer basketOffer) {
	quotes := make([]orders.Quote, len(lines))
	for i, line := range lines {
		quotes[i] = line.Quote
	}
	estimate := func(form checkout.Form) *orders.Order {
		form.Payment = checkout.Online
		return orders.Estimate(quotes, form, s.Checkout)
	}
	collected := estimate(checkout.Form{})
	offer.onlySeats = !slices.ContainsFunc(quotes, func(q orders.Quote) bool { return !q.Listing.IsSeats() })
	offer.online = s.Checkout.Online && len(collected.Where((*orders.Line).Unpaid)) > 0
	offer.totals = []basketTotalFor{{s.T("checkout.total_collected"), collected}}
	if offer.onlySeats {
		return offer
	}
	type costs struct {
		checkout.Rate
		tax checkout.TaxRate // the shop's own country may be taxed, and the rest of its zone not
	}
	totalOf := map[costs]int{}
	for _, code := range s.Internal().CountriesPostedTo("") {
		rate, _ := s.Checkout.Postage(code)
		key := costs{rate, s.Checkout.Tax(code)}
		option := countryOption{code, s.Internal().Country(code), totalOf[key]}
		if option.total == 0 {
			option.total = len(offer.totals)
			totalOf[key] = option.total
			label := s.T("checkout.total_posted", "Country", option.name)
			offer.totals = append(offer.totals, basketTotalFor{label, estimate(checkout.Form{Delivery: checkout.Post, Country: code})})
		}
		offer.countries = append(offer.countries, option)
	}
	return offer
}

// Country names a country in the shop's language.
func (s internalPages) Country(code string) string { return checkout.CountryName(code, s.Tag) }

// CountriesPostedTo lists their codes by name, with another if that is not "".
func (s internalPages) CountriesPostedTo(also string) (codes []string) {
	names := map[string]string{}
	for _, zone := range append(slices.Clip(s.Checkout.Zones), checkout.Zone{Countries: strings.Fields(also)}) {
		for _, code := range zone.Countries {
			names[code] = words.Fold(s.Country(code))
		}
	}
	return slices.SortedFunc(maps.Keys(names), func(a, b string) int { return cmp.Compare(names[a], names[b]) })
}

// chosenCountry is the one that was typed or, on a new form, the shop's own or the only one. It may be "".
func (s *Shop) chosenCountry(offer basketOffer, typed string) string {
	for _, code := range []string{typed, s.Site.Country} {
		if slices.ContainsFunc(offer.countries, func(option countryOption) bool { return option.code == code }) {
			return code
		}
	}
	if len(offer.countries) == 1 {
		return offer.countries[0].code
	}
	return ""
}

// postageHint says what posting costs at the least.
func (s *Shop) postageHint(offer basketOffer) string {
	postages := make([]int64, len(offer.totals)-1)
	for i, total := range offer.totals[1:] {
		postages[i] = total.order.Postage.Agreed
	}
	lowest := s.Price(offer.totals[1].order.WholeBill().Money(slices.Min(postages)))
	switch {
	case slices.Max(postages) == 0:
		return s.T("checkout.postage_free")
	case slices.Min(postages) == slices.Max(postages):
		return s.T("checkout.postage_is", "Price", lowest)
	case slices.Min(postages) == 0:
		return s.T("checkout.postage_varies")
	}
	return s.T("checkout.postage_from", "Price", lowest)
}

// Provider names who takes payments online.
func (s internalPages) Provider() string {
	if s.Site.Demo {
		return s.T("checkout.pretend")
	}
	return "Stripe"
}

func totalNumber(i int) string { return strconv.Itoa(i) }
