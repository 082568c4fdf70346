// Package checkout has what a shop decides about selling: whether it takes payment online, what postage costs, and what tax is added.
// It makes no queries.
//
// Start at Settings, which is checkout.yaml. Settings.Rules reads it into the values that the rest of the shop uses.
package checkout

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"

	"shelftalker/internal/setting"
	"shelftalker/lang"
)

// The values of Settings.Payments and Settings.PayWhen.
const (
	NoProvider = "none"
	Stripe     = "stripe"
	WhenFound  = "found"
)

// The settings that other code needs to know, by their paths.
const (
	PathPayments     = "payments"
	PathSecretKey    = "stripe.secret_key"
	PathPostage      = "postage"
	PathInstructions = "instructions"
)

// Settings is checkout.yaml, which explains each key. Package setting explains the tags.
type Settings struct {
	Payments     string           `yaml:"payments" default:"none" choices:"none,stripe" form:"provider"`
	Stripe       StripeSettings   `yaml:"stripe"`
	PayWhen      string           `yaml:"pay_when" default:"ordered" choices:"ordered,found" form:"paying"`
	Instructions string           `yaml:"instructions" is:"prose" kind:"text" form:"paying" limit:"1000"`
	Postage      Zones            `yaml:"postage" kind:"text" form:"postage" limit:"8000"`
	TaxRate      string           `yaml:"tax_rate" form:"law,half" limit:"20"`
	KeepPaidFor  setting.Duration `yaml:"keep_paid_for" default:"400d" range:"1ms..3650d" kind:"days" form:"law,half"`
	Terms        string           `yaml:"terms" is:"prose" kind:"text" form:"law" limit:"50000"`
}

// StripeSettings is the section "stripe".
type StripeSettings struct {
	SecretKey     string `yaml:"secret_key" kind:"secret" form:"provider"`
	WebhookSecret string `yaml:"webhook_secret" kind:"secret" form:"webhook"`
	URL           string `yaml:"url" url:"base" is:"https" default:"https://api.stripe.com"`
}

// Default returns the values used for keys that checkout.yaml leaves out.
func Default() (s Settings) {
	setting.SetDefaults(&s)
	return s
}

// Expand fills in each ${NAME} of the section "stripe". While Stripe is not chosen, one that is not set is left empty.
func (s *Settings) Expand(getenv func(string) string) error {
	s.Stripe.URL = cmp.Or(s.Stripe.URL, Default().Stripe.URL)
	if s.Payments != Stripe {
		s.Stripe.SecretKey = setting.Expand(s.Stripe.SecretKey, getenv)
		s.Stripe.WebhookSecret = setting.Expand(s.Stripe.WebhookSecret, getenv)
	}
	expander := setting.Expander{Getenv: getenv}
	return expander.Prepare(s, setting.Under(s, "stripe"))
}

// CheckValues refuses any setting that is wrong by itself. Amounts are in the shop's currency.
func (s *Settings) CheckValues(currency string) error {
	_, postageErr := s.Postage.read(currency)
	_, taxErr := parseTaxRate(s.TaxRate)
	return cmp.Or(setting.Check(s, setting.Of(s)), s.Stripe.check(), postageErr, taxErr)
}

// CheckProvider refuses a provider that has no key.
func (s *Settings) CheckProvider() error {
	if s.Payments == Stripe && s.Stripe.SecretKey == "" {
		return setting.KeyError(PathSecretKey, lang.M("checkout_error.no_key"))
	}
	return nil
}

var keyCharacters = regexp.MustCompile(`^[\w-]*$`)

// check catches the keys that stand beside the right one in Stripe's dashboard, and one that was copied while it was shortened.
func (s StripeSettings) check() error {
	switch {
	case strings.HasPrefix(s.SecretKey, "pk_"):
		return setting.KeyError(PathSecretKey, lang.M("checkout_error.publishable_key"))
	case strings.HasPrefix(s.SecretKey, "whsec_"), !keyCharacters.MatchString(s.SecretKey):
		return setting.KeyError(PathSecretKey, lang.M("checkout_error.not_a_key"))
	}
	return nil
}

// IsTest reports whether the key is one with which no real money moves.
func (s StripeSettings) IsTest() bool { return strings.Contains(s.SecretKey, "_test_") }

const maxTaxPercent = 50

var percentage = regexp.MustCompile(`^(\d{1,2}(?:[.,]\d{1,4})?)[\s\p{Zs}]*(%?)$`)

// parseTaxRate reads "8.875%", "8,875" or "".
func parseTaxRate(typed string) (TaxRate, error) {
	found := percentage.FindStringSubmatch(cmp.Or(strings.TrimSpace(typed), "0"))
	if found == nil {
		return 0, setting.KeyError("tax_rate", lang.M("checkout_error.tax_rate", "Limit", maxTaxPercent))
	}
	percent, _ := strconv.ParseFloat(strings.Replace(found[1], ",", ".", 1), 64) // the pattern admits only numbers
	mayBeFraction := percent > 0 && percent < 1 && found[2] == ""                // 0.08 is more likely 8% than 0.08%
	if percent > maxTaxPercent || mayBeFraction {
		return 0, setting.KeyError("tax_rate", lang.M("checkout_error.tax_rate", "Limit", maxTaxPercent))
	}
	return TaxRate(math.Round(percent * million / 100)), nil
}
