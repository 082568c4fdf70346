package checkout

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"shelftalker/internal/contact"
	"shelftalker/lang"
)

func TestCountriesAsPeopleTypeThem(t *testing.T) {
	for typed, want := range map[string]string{
		"IE": "IE", "ie, gb": "GB IE", "DE AT CH": "AT CH DE", "Ireland; UK": "GB IE", "Österreich, Suisse,": "AT CH", "USA": "US", "NO": "NO",
		"Northern Ireland": "", "Narnia": "", "": "", " , ": "", "XX": "", "IE and GB": "",
	} {
		codes, err := parseCountries(typed)
		if got := strings.Join(codes, " "); got != want || (err != nil) != (want == "") {
			t.Errorf("%q: %q, %v", typed, got, err)
		}
	}
}

func TestAnyCountryIsReadByItsCodeOrItsName(t *testing.T) {
	world, _ := parseCountries("world")
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.SliceOfNDistinct(rapid.SampledFrom(world), 1, 6, rapid.ID).Draw(t, "countries")
		var typed []string
		for _, code := range want {
			name := CountryName(code, rapid.SampledFrom(lang.Languages()).Draw(t, "language"))
			typed = append(typed, rapid.SampledFrom([]string{code, strings.ToLower(code), name}).Draw(t, "written"))
		}
		got, err := parseCountries(strings.Join(typed, rapid.SampledFrom([]string{",", ", ", " ; "}).Draw(t, "separator")))
		if !slices.Equal(got, slices.Sorted(slices.Values(want))) {
			t.Fatalf("%q is read as %v: %v", typed, got, err)
		}
	})
}

func FuzzCountries(f *testing.F) {
	f.Add("IE, United Kingdom; EU *")
	f.Fuzz(func(t *testing.T, typed string) {
		codes, err := parseCountries(typed)
		if (err == nil) != (len(codes) > 0) || slices.ContainsFunc(codes, func(code string) bool { return !contact.IsCountry(code) }) {
			t.Fatalf("%q: %v, %v", typed, codes, err)
		}
	})
}

func TestTaxRatesAsPeopleTypeThem(t *testing.T) {
	const refused = -1
	for typed, want := range map[string]TaxRate{
		"": 0, "0": 0, "13": 130_000, "8.875%": 88_750, "8,875 %": 88_750, "0.5%": 5000, "0.08": refused, "-5": refused, "101": refused, "NaN": refused,
	} {
		got, err := parseTaxRate(typed)
		if (err != nil) != (want == refused) || err == nil && got != want {
			t.Errorf("%q: %d, %v", typed, got, err)
		}
	}
}

func TestATaxRateIsReadExactly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		thousandths := rapid.IntRange(0, maxTaxPercent*1000).Draw(t, "thousandths of a percent")
		typed := fmt.Sprintf("%d.%03d%%", thousandths/1000, thousandths%1000)
		if rate, err := parseTaxRate(typed); rate.On(100_000) != int64(thousandths) {
			t.Fatalf("%s is read as %d: %v", typed, rate, err)
		}
	})
}

func FuzzTaxRate(f *testing.F) {
	f.Add("8,875 %")
	f.Fuzz(func(t *testing.T, typed string) {
		if rate, _ := parseTaxRate(typed); rate < 0 || rate.On(100) > maxTaxPercent {
			t.Fatalf("%q: %d", typed, rate)
		}
	})
}

func TestZonesSurviveBeingSaved(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		amount := rapid.StringMatching(`([0-9]{1,3}[.,][0-9]{2})?`)
		zone := rapid.Custom(func(t *rapid.T) TypedZone {
			countries := rapid.StringMatching(`[A-Z]{2}(, [A-Z]{2}){0,3}`).Draw(t, "countries")
			return TypedZone{Countries: []string{countries}, First: amount.Draw(t, "first"), Further: amount.Draw(t, "further"), FreeFrom: amount.Draw(t, "free")}
		})
		want := Zones(rapid.SliceOfN(zone, 1, MaxZones).Draw(t, "zones"))
		var got Zones
		got.SetText(want.Text())
		if fmt.Sprintf("%q", got) != fmt.Sprintf("%q", want) {
			t.Fatalf("%q came back as %q", want, got)
		}
	})
}

func FuzzZones(f *testing.F) {
	f.Add("IE, UK|3,50|1|60\nworld|9||")
	f.Fuzz(func(t *testing.T, text string) {
		var typed Zones
		typed.SetText(text)
		zones, _ := typed.read("EUR")
		for _, zone := range zones {
			if len(zone.Countries) == 0 || zone.For(3, 100) < 0 {
				t.Fatalf("%q: %+v", text, zone)
			}
		}
	})
}
