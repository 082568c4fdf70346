package config

import "testing"

func TestGoogleBooksCountryIsACountrysCode(t *testing.T) {
	for written, want := range map[string]string{"ie": "IE", "NO": "NO", "UK": "GB", "France": "", "AA": ""} {
		settings := DefaultSupplier().GoogleBooks
		settings.Country = written
		if err := settings.prepare(&expander{}); (err != nil) != (want == "") || err == nil && settings.Country != want {
			t.Errorf("%q gave %q, %v", written, settings.Country, err)
		}
	}
}
