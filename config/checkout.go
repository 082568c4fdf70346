package config

import (
	"cmp"
	"errors"
	"strings"

	"shelftalker/internal/checkout"
	"shelftalker/internal/setting"
)

// checkoutFile is checkout.yaml while it is read. Its checks need the shop's currency, and so are passed to decode.
type checkoutFile checkout.Settings

func (*checkoutFile) validate() error { return nil }

func (s *Settings) readCheckout() (err error) {
	path := s.path("checkout.yaml")
	s.files.checkout, err = readYAML(path)
	if err != nil {
		return err
	}
	s.Checkout = checkout.Default()
	return decode(path, s.files.checkout, (*checkoutFile)(&s.Checkout),
		func() error { return s.Checkout.Expand(s.Env.get) },
		func() error { return s.Checkout.CheckValues(s.Site.Currency) },
		s.Checkout.CheckProvider,
	)
}

// checkoutOrDefault allows for Settings that no file was read into.
func (s Settings) checkoutOrDefault() checkout.Settings {
	if s.Checkout.Payments == "" {
		return checkout.Default()
	}
	return s.Checkout
}

// overrideCheckout leaves out each override that is wrong. It turns off postage whose amounts do not fit the shop's currency, and a
// provider that has no key. errs gets the reasons, by key.
func (s *Settings) overrideCheckout(overrides Overrides, errs map[string]error) {
	refused := func(path string, err error) bool {
		if mistake, ok := errors.AsType[*setting.Error](err); ok {
			path, _, _ = strings.Cut(mistake.Key, "[")
			err = mistake.Cause
		}
		if err != nil {
			errs["checkout."+path] = err
		}
		return err != nil
	}
	s.Checkout = s.checkoutOrDefault()
	if _, replaced := overrides[checkout.PathPostage]; replaced || refused("", s.Checkout.CheckValues(s.Site.Currency)) {
		s.Checkout.Postage = nil
	}
	for path, text := range overrides {
		changed := s.Checkout
		err := setField(&changed, path, text)
		if !refused(path, cmp.Or(err, changed.CheckValues(s.Site.Currency))) {
			s.Checkout = changed
		}
	}
	if errs["checkout."+checkout.PathSecretKey] != nil || refused("", s.Checkout.CheckProvider()) {
		s.Checkout.Payments = checkout.NoProvider
	}
}
