package config

import "testing"

func TestGoogleBooksCountryIsACountrysCode(t *testing.T) {
	for written, want := range map[string]string{"ie": "IE", "NO": "NO", "UK": "GB", "France": "", "AA": ""} {
		settings := DefaultSupplier()
		settings.GoogleBooks.Country = written
		if err := settings.prepare(SourceGoogleBooks); (err != nil) != (want == "") || err == nil && settings.GoogleBooks.Country != want {
			t.Errorf("%q gave %q, %v", written, settings.GoogleBooks.Country, err)
		}
	}
}
