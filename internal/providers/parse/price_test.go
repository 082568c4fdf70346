package parse

import (
	"strings"
	"testing"

	"github.com/bojanz/currency"

	"shelftalker/app/book"
)

func TestPricesAsPeopleWriteThem(t *testing.T) {
	for _, c := range []struct {
		text, currency string
		minor          int64
	}{
		{"12.50", "EUR", 1250}, {"12,5", "EUR", 1250}, {" 12 ", "eur", 1200}, {"0", "EUR", 0}, {"0.29", "USD", 29},
		{"12.5000", "EUR", 1250}, {"0.500", "EUR", 50}, {"1,234.50", "GBP", 123450}, {"1.234,50", "EUR", 123450},
		{"1\u202f234,50", "EUR", 123450}, {"1’234.50", "CHF", 123450}, {"1 234", "SEK", 123400}, {"1,23,456.00", "INR", 12345600},
		{"€12.50", "EUR", 1250}, {"12,50\u00a0€", "EUR", 1250}, {"EUR 12.50", "EUR", 1250}, {"$9.99", "CAD", 999},
		{"1,500", "JPY", 1500}, {"1500.00", "JPY", 1500}, {"1.250.000", "VND", 1250000}, {"4.250", "KWD", 4250},
	} {
		want := book.Money{Minor: c.minor, Currency: strings.ToUpper(c.currency)}
		if got, err := Price(c.text, c.currency); got != want || err != nil {
			t.Errorf("ParsePrice(%q, %s) = %v, %v; want %v", c.text, c.currency, got, err, want)
		}
	}
}

func TestAnInvalidPriceIsRefusedWithItsCause(t *testing.T) {
	for text, cause := range map[string]string{
		"1,234": "ambiguous", "12.500": "ambiguous", "-5": "negative", "€-5": "negative", "−5": "negative",
		"9780141439518": "too large", "99999999999999999999": "too large", "12.3456": "more decimals",
		"": "not an amount", "free": "not an amount", "£12": "not an amount", "12.": "not an amount", "1e3": "not an amount",
		"12 50": "not an amount", "1,2,3": "not an amount", "1.234.50": "not an amount", "NaN": "not an amount",
	} {
		if got, err := Price(text, "EUR"); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("ParsePrice(%q) = %v, %v; want an error with %q", text, got, err, cause)
		}
	}
	for _, code := range []string{"", "EURO", "€", "ZZZ"} {
		if _, err := Price("1", code); err == nil || !strings.Contains(err.Error(), "currency") {
			t.Errorf("the currency %q gave %v", code, err)
		}
	}
}

func TestDecimalPriceTreatsAPointAsDecimal(t *testing.T) {
	for text, minor := range map[string]int64{"12.500": 1250, "19.989999999999998": 1999, "8.4034": 840, "1.25e1": 1250, "150": 15000} {
		if got, err := DecimalPrice(text, "EUR"); got.Minor != minor || err != nil {
			t.Errorf("decimalPrice(%q) = %v, %v; want %d", text, got, err, minor)
		}
	}
}

func FuzzPrices(f *testing.F) {
	for _, text := range []string{"12.50", "1.234,50 €", "1,500", "-1", "1e99", "9999999.999", "123456789012345678901234567890"} {
		f.Add(text, "EUR")
		f.Add(text, "JPY")
		f.Add(text, "KWD")
	}
	f.Fuzz(func(t *testing.T, text, code string) {
		for _, parse := range []func(string, string) (book.Money, error){Price, DecimalPrice, MinorPrice} {
			price, err := parse(text, code)
			if err != nil {
				continue
			}
			amount, err := currency.NewAmountFromInt64(price.Minor, price.Currency)
			if err != nil || price.Minor < 0 || price.Minor > maxMinor {
				t.Fatalf("%q gave %v (%v)", text, price, err)
			}
			if again, err := Price(amount.Number(), price.Currency); again != price || err != nil {
				t.Fatalf("%q gave %v, which reads back as %v, %v", text, price, again, err)
			}
		}
	})
}
