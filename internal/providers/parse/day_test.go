package parse

import (
	"testing"
	"time"

	"github.com/tidwall/gjson"
	"pgregory.net/rapid"
)

func releaseDayOf(written string) string {
	return ReleaseDay(gjson.Result{Type: gjson.String, Str: written})
}

func TestReleaseDay(t *testing.T) {
	for written, want := range map[string]string{
		"2027-05-04": "2027-05-04", "2027-05-04T00:00:00+02:00": "2027-05-04", "2027-05-04 23:30:00": "2027-05-04", "20270504": "2027-05-04",
		"May 4, 2027": "2027-05-04", "Dec 02, 2008": "2008-12-02", "4 October 1988": "1988-10-04", "2027-06-01": "2027-06-01",
		"": "", "2027": "", "2027-05": "", "March 2009": "", "04/05/2027": "", "2027-02-30": "", "2027-00-00": "", "9999-09-09": "",
		"2027-01-01": "", "January 1, 2027": "", "2099-12-31": "",
	} {
		if got := releaseDayOf(written); got != want {
			t.Errorf("%q gave %q; want %q", written, got, want)
		}
	}
}

func TestADayIsReadInEveryLayoutAndNeverFromItsMonth(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		day := time.Date(rapid.IntRange(1400, 2199).Draw(t, "year"), 1, rapid.IntRange(2, 364).Draw(t, "day"), 23, 0, 0, 0, time.FixedZone("", -5*3600))
		written := day.Format(rapid.SampledFrom(append([]string{time.RFC3339}, dayLayouts...)).Draw(t, "layout"))
		if got := releaseDayOf(written); got != day.Format(time.DateOnly) {
			t.Errorf("%q gave %q", written, got)
		}
		vague := day.Format(rapid.SampledFrom([]string{"2006", "2006-01", "200601", "January 2006", "Jan, 2006"}).Draw(t, "vague layout"))
		if got := releaseDayOf(vague); got != "" {
			t.Errorf("%q gave %q", vague, got)
		}
	})
}

func FuzzReleaseDay(f *testing.F) {
	f.Add("2027-05-04T00:00:00Z")
	f.Add("May 4, 2027")
	f.Fuzz(func(t *testing.T, written string) {
		if got := releaseDayOf(written); got != validDay(got) || got != releaseDayOf(got) {
			t.Errorf("%q gave %q", written, got)
		}
	})
}
