package listings_test

import (
	"testing"
	"time"

	"pgregory.net/rapid"

	"shelftalker/internal/listings"
)

func TestParseDay(t *testing.T) {
	for want, all := range map[string][]string{
		"2027-05-04": {
			"2027-05-04", "2027/5/4", "20270504", "2027-05-04T00:00:00Z", "04/05/2027", "4.5.27", "04-05-2027 00:00", `="04/05/2027"`, "Tue, 4th May 2027",
			"May 4, 2027", "04-May-27", "mardi 4 mai 2027", "4. Mai 2027", "4 de mayo de 2027", "46511", "46511.5",
		},
		"2027-12-25": {"12/25/2027", "25/12/2027"},
		"1998-08-01": {"1/8/98", "1er août 1998"},
		"":           {"", "2027", "May 2027", "05/2027", "Spring", "TBC", "31/02/2027", "2099-12-31", "1900-01-01", "0000-00-00", "13/13/2027"},
	} {
		for _, text := range all {
			if got := listings.ParseDay(text, listings.DayFirst, 2026); got != want {
				t.Errorf("%q: got %q, want %q", text, got, want)
			}
		}
	}
	for text, want := range map[string]string{"04/05/2027": "2027-04-05", "25/12/2027": "2027-12-25", "04.05.2027": "2027-05-04"} {
		if got := listings.ParseDay(text, listings.MonthFirst, 2026); got != want {
			t.Errorf("%q with the month first: got %q, want %q", text, got, want)
		}
	}
}

func TestAnyDayIsReadAsItWasWritten(t *testing.T) {
	orders := map[string]listings.DayOrder{"1/2/2006": listings.MonthFirst, "01/02/06": listings.MonthFirst}
	layouts := []string{time.DateOnly, time.RFC3339, "20060102", "2/1/2006", "02.01.06", "1/2/2006", "01/02/06", "Mon, 2 January 2006", "Jan 2, 2006", "02-Jan-06"}
	rapid.Check(t, func(t *rapid.T) {
		day := time.Date(1950, 1, 1+rapid.IntRange(0, 80*365).Draw(t, "day"), 0, 0, 0, 0, time.UTC)
		layout := rapid.SampledFrom(layouts).Draw(t, "layout")
		if got := listings.ParseDay(day.Format(layout), orders[layout], 2026); got != day.Format(time.DateOnly) {
			t.Fatalf("%s is read as %q", day.Format(layout), got)
		}
	})
}

func FuzzParseDay(f *testing.F) {
	for _, seed := range []string{"2027-05-04", "4.5.27", "Tue, 4th May 2027", "99/99/99"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		day := listings.ParseDay(text, listings.DayFirst, 2026)
		if day != "" && (listings.ParseDay(day, listings.MonthFirst, 2026) != day || day > "2032") {
			t.Errorf("%q is read as %q", text, day)
		}
	})
}
