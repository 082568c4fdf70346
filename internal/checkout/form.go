package checkout

import (
	"slices"
	"strings"
	"unicode/utf8"

	"shelftalker/lang"
)

// Delivery is how an order reaches its customer. It is "" if the form did not ask, which means that they collect it.
type Delivery string

// The ways of delivery.
const (
	Collect Delivery = "collect"
	Post    Delivery = "post"
)

// Payment is how a customer has chosen to pay. It is "" if the form did not ask, which means Later.
type Payment string

// The choices.
const (
	Online Payment = "online"
	Later  Payment = "later" // in the shop or, for a parcel, before it is posted
)

// Limits on a Form, in characters.
const (
	MaxAddress  = 300
	MaxPlace    = 100 // a recipient, a city or a region
	MaxPostcode = 20
	MaxMessage  = 500
)

// Form is what a customer chooses at the checkout, and what their order keeps of that. The zero value is a reservation.
type Form struct {
	Delivery  Delivery `form:"delivery"`
	Payment   Payment  `form:"payment"`
	Recipient string   `form:"recipient"` // "" for the customer
	Address   string   `form:"address,multiline"`
	City      string   `form:"city"`
	Region    string   `form:"region"`
	Postcode  string   `form:"postcode"`
	Country   string   `form:"country"`
	Message   string   `form:"message,multiline"`
	Gift      bool     `form:"gift"`
}

// ByPost reports whether the order is to be posted.
func (f Form) ByPost() bool { return f.Delivery == Post }

// IsSale reports whether sending the form obliges the customer to pay. Otherwise it is a reservation.
func (f Form) IsSale() bool { return f.ByPost() || f.Payment == Online }

// Tidied returns the form as it is stored. An address that a browser has filled in is dropped, unless a parcel goes to it.
func (f Form) Tidied() Form {
	if !f.ByPost() {
		return Form{Delivery: f.Delivery, Payment: f.Payment, Message: f.Message, Gift: f.Gift}
	}
	f.Country = strings.ToUpper(f.Country)
	return f
}

// Check returns what is wrong with a tidied form, by field.
func (r Rules) Check(f Form) map[string]error {
	errs := map[string]error{}
	limit := func(field, text string, characters int) {
		if utf8.RuneCountInString(text) > characters {
			errs[field] = lang.Error("checkout.too_long", "Field", lang.M("checkout."+field), "Limit", characters)
		}
	}
	limit("recipient", f.Recipient, MaxPlace)
	limit("address", f.Address, MaxAddress)
	limit("city", f.City, MaxPlace)
	limit("region", f.Region, MaxPlace)
	limit("postcode", f.Postcode, MaxPostcode)
	limit("message", f.Message, MaxMessage)
	if f.Payment != "" && f.Payment != Later && (f.Payment != Online || !r.Online) {
		errs["payment"] = lang.Error("checkout.not_online")
	}
	if f.Delivery != "" && f.Delivery != Collect && (f.Delivery != Post || !r.Posts()) {
		errs["delivery"] = lang.Error("checkout.not_posted")
		return errs
	}
	if !f.ByPost() {
		return errs
	}
	if f.Address == "" {
		errs["address"] = lang.Error("checkout.no_address")
	}
	if f.City == "" {
		errs["city"] = lang.Error("checkout.no_city")
	}
	if f.Postcode == "" && slices.Contains(strings.Fields(withPostcodes), f.Country) {
		errs["postcode"] = lang.Error("checkout.no_postcode")
	}
	if _, posted := r.Postage(f.Country); !posted {
		errs["country"] = lang.Error("checkout.not_there")
	}
	return errs
}

// postcodeLast are the countries whose addresses have the postcode after the city.
const postcodeLast = "AU CA GB GG IE IM IN JE NZ US ZA"

// AddressLines writes the address for a parcel, after the recipient. The country is in a language.
func (f Form) AddressLines(languageTag string) []string {
	place := []string{f.Postcode, f.City, f.Region}
	if slices.Contains(strings.Fields(postcodeLast), f.Country) {
		place = []string{f.City, f.Region, f.Postcode}
	}
	return append(strings.Split(f.Address, "\n"), strings.Join(strings.Fields(strings.Join(place, " ")), " "), CountryName(f.Country, languageTag))
}
